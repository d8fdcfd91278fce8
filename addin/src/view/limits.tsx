import type { Finding, Limit, Unjudged } from "../service/result";
import { counted, withUnit } from "./figures";
import { Findings, type Select } from "./findings";

/** Where on a meter its limit stands, in per cent. The style sheet draws the mark there. */
const limitMark = 75;

/** How many limits that are in order stand in view. The rest are folded away. */
const inView = 4;

function remark({ breached, warning, shortfall, headroom, amber, unit }: Limit): string {
  const distance = headroom && withUnit(headroom.replace("-", ""), unit ?? "points");
  if (breached) return shortfall ? `Breached: ${withUnit(shortfall, "crore")} short` : distance ? `Breached by ${distance}` : "Breached";
  if (warning) return `Amber: past ${withUnit(amber ?? "", unit)}${distance ? `, ${distance} to spare` : ""}`;
  return amber && distance ? `${distance} to spare; amber at ${withUnit(amber, unit)}` : "";
}

function Meter({ limit }: { limit: Limit }) {
  const { label, value, unit, floor, breached, warning, source } = limit;
  const used = Number(limit.limit) > 0 ? Math.max(0, Number(value)) / Number(limit.limit) : Number(breached !== Boolean(floor)) * 2;
  return (
    <li class={breached ? "breached" : warning ? "amber" : undefined} title={source}>
      <span>{label}</span>
      <span class="figure">
        <b>{withUnit(value, unit)}</b> <span class="quiet">{floor ? "min." : "of"} {withUnit(limit.limit, unit)}</span>
      </span>
      <span class="meter">
        <i style={{ width: `${Math.min(100, used * limitMark)}%` }} />
      </span>
      {remark(limit) && <span class="remark quiet">{remark(limit)}</span>}
    </li>
  );
}

/** Breaches come first, then those at amber. The findings say the same at length, so they are folded away here. */
export function Limits({ limits, unjudged, findings, select }: { limits: Limit[]; unjudged: Unjudged[]; findings: Finding[]; select?: Select }) {
  const urgent = [...limits.filter(({ breached }) => breached), ...limits.filter(({ breached, warning }) => warning && !breached)];
  const all = [...urgent, ...limits.filter((limit) => !urgent.includes(limit))];
  const shown = all.length <= inView + 2 ? all.length : Math.max(urgent.length, inView);
  const list = (some: Limit[]) => <ul class="limits">{some.map((limit, index) => <Meter key={index} limit={limit} />)}</ul>;
  return (
    <section>
      <h2>Limits</h2>
      {list(all.slice(0, shown))}
      {unjudged.length > 0 && (
        <details class="unjudged" open={unjudged.length <= inView}>
          <summary>{counted(unjudged.length, "limit")} not judged</summary>
          <ul class="findings">
            {unjudged.map(({ label, reason }, index) => <li key={index}><div><b>{label}</b><p class="quiet">{reason.message}</p></div></li>)}
          </ul>
        </details>
      )}
      {shown < all.length && (
        <details>
          <summary>{counted(all.length - shown, "more limit")}, all met</summary>
          {list(all.slice(shown))}
        </details>
      )}
      <Findings findings={findings} severity="warning" select={select} />
    </section>
  );
}
