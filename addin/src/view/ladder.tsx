// The gap in each time bucket as bars on either side of zero. It runs downwards so that it can be read at 320 px.
import { useState } from "preact/hooks";
import type { Statement } from "../service/result";
import { grouped } from "./figures";
import { unitOf } from "./table";

/** The ids of a statement's gap and its running total, which the API promises. */
const gapRows = [
  ["mismatch", "cumulative_mismatch"],
  ["net_gap", "cumulative_gap"],
];

const bucketID = /^(\d+[dmy]|over)$/;

function rungsOf(statement: Statement) {
  const cells = (id?: string) => statement.rows?.find((row) => row.id === id)?.cells;
  const [gap, cumulative] = gapRows.map((ids) => ids.map(cells)).find(([row]) => row) ?? [];
  if (!gap) return [];
  const buckets = statement.columns.filter(({ id }) => bucketID.test(id));
  return buckets.map(({ id, label }, index) => ({
    label,
    short: id === "over" ? `> ${buckets[index - 1]?.id ?? ""}` : id,
    gap: gap[id] ?? "0",
    cumulative: cumulative?.[id] ?? "0",
  }));
}

/** Bars on either side of zero, with a dot for each that has a running total. */
export function Bars({ rungs }: { rungs: { label: string; short: string; gap: string; cumulative?: string }[] }) {
  const figures = [0, ...rungs.flatMap((rung) => [Number(rung.gap), Number(rung.cumulative ?? 0)])];
  const [least, span] = [Math.min(...figures), Math.max(...figures) - Math.min(...figures) || 1];
  const percent = (length: number): string => `${(100 * length) / span}%`;
  return (
    <ol class="bars">
      {rungs.map(({ label, short, gap, cumulative }, index) => (
        <li key={index} title={`${label}: ${grouped(gap)}${cumulative ? `, cumulative ${grouped(cumulative)}` : ""}`}>
          <span>{short}</span>
          <span class="track">
            <i class="axis" style={{ left: percent(-least) }} />
            <i class={Number(gap) < 0 ? "bar short" : "bar"} style={{ left: percent(Math.min(Number(gap), 0) - least), width: percent(Math.abs(Number(gap))) }} />
            {cumulative && <i class="dot" style={{ left: percent(Number(cumulative) - least) }} />}
          </span>
          <span class="figure">{grouped(gap)}</span>
        </li>
      ))}
    </ol>
  );
}

export function Ladder({ statements }: { statements: Statement[] }) {
  const [chosen, choose] = useState(0);
  const drawable = statements.filter((statement) => rungsOf(statement).length > 0);
  const statement = drawable[chosen];
  if (!statement) return null;
  return (
    <section class="ladder">
      <h2>Ladder</h2>
      <select
        aria-label="Statement to chart"
        value={chosen}
        onChange={(event) => {
          choose(event.currentTarget.selectedIndex);
        }}
      >
        {drawable.map(({ title, currency, country }, index) => (
          <option key={index} value={index}>
            {currency === "INR" ? title : `${country ?? currency} · ${title}`}
          </option>
        ))}
      </select>
      <p class="legend">
        <span><i class="bar" /> Gap, {unitOf(statement)}</span>
        <span><i class="dot" /> Cumulative</span>
      </p>
      <Bars rungs={rungsOf(statement)} />
    </section>
  );
}
