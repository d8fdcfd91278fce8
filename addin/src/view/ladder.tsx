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

function rungs(statement: Statement) {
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

export function Ladder({ statements }: { statements: Statement[] }) {
  const [chosen, choose] = useState(0);
  const drawable = statements.filter((statement) => rungs(statement).length > 0);
  const statement = drawable[chosen];
  if (!statement) return null;
  const ladder = rungs(statement);
  const figures = [0, ...ladder.flatMap((rung) => [Number(rung.gap), Number(rung.cumulative)])];
  const [least, span] = [Math.min(...figures), Math.max(...figures) - Math.min(...figures) || 1];
  const percent = (length: number): string => `${(100 * length) / span}%`;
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
        {drawable.map(({ title, currency }, index) => (
          <option key={index} value={index}>
            {currency === "INR" ? title : `${currency} · ${title}`}
          </option>
        ))}
      </select>
      <p class="legend">
        <span><i class="bar" /> Gap, {unitOf(statement)}</span>
        <span><i class="dot" /> Cumulative</span>
      </p>
      <ol>
        {ladder.map(({ label, short, gap, cumulative }) => (
          <li key={label} title={`${label}: gap ${grouped(gap)}, cumulative ${grouped(cumulative)}`}>
            <span>{short}</span>
            <span class="track">
              <i class="axis" style={{ left: percent(-least) }} />
              <i class={Number(gap) < 0 ? "bar short" : "bar"} style={{ left: percent(Math.min(Number(gap), 0) - least), width: percent(Math.abs(Number(gap))) }} />
              <i class="dot" style={{ left: percent(Number(cumulative) - least) }} />
            </span>
            <span class="figure">{grouped(gap)}</span>
          </li>
        ))}
      </ol>
    </section>
  );
}
