// A result as the pane and the page show it. Limits, key figures and reports are drawn as they come, whatever they are.
import type { ComponentChildren } from "preact";
import { failed, type KeyFigure, type Limit, type Result } from "../service/result";
import { counted, longDate, withUnit } from "./figures";
import { Findings, Notice, type Select } from "./findings";
import { Ladder } from "./ladder";
import { FoldedTable, unitOf } from "./table";

/** Where on a meter its limit stands, in per cent. The style sheet draws the mark there. */
const limitMark = 75;

function Meter({ limit: { label, limit, value, unit, breached, shortfall, source } }: { limit: Limit }) {
  const used = Number(limit) > 0 ? Math.max(0, Number(value)) / Number(limit) : Number(breached) * 2;
  return (
    <li class={breached ? "breached" : undefined} title={source}>
      <span>{label}</span>
      <span class="figure">
        <b>{withUnit(value, unit)}</b> <span class="quiet">of {withUnit(limit, unit)}</span>
      </span>
      <span class="meter">
        <i style={{ width: `${Math.min(100, used * limitMark)}%` }} />
      </span>
      {breached && <span class="trouble">Breached{shortfall && `: ${withUnit(shortfall, "crore")} short`}</span>}
    </li>
  );
}

function KeyFigures({ figures }: { figures: KeyFigure[] }) {
  return (
    <section>
      <h2>Key figures</h2>
      <dl class="tiles">
        {figures.map(({ id, label, value, unit }) => (
          <div key={id}>
            <dt>{label}</dt>
            <dd>{withUnit(value, unit)}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

interface Props {
  result: Result;
  select?: Select;
  /** The pane leaves the statements to the sheets. */
  withStatements?: boolean;
  /** What the door did with the result, shown under the verdict. */
  children?: ComponentChildren;
}

export function Results({ result, select, withStatements, children }: Props) {
  const { findings, key_figures: figures = [], reports = [], assumptions = [] } = result;
  const [limits, statements] = [result.limits ?? [], result.statements ?? []];
  if (failed(result)) {
    return (
      <>
        <Notice tone="error">
          <h2>The book has errors</h2>
          {children}
        </Notice>
        <Findings findings={findings} severity="error" select={select} open />
        <Findings findings={findings} severity="warning" select={select} />
      </>
    );
  }
  const breaches = limits.filter((limit) => limit.breached).length;
  return (
    <>
      <Notice tone={breaches > 0 ? "warning" : "good"}>
        <h2>{breaches > 0 ? `${counted(breaches, "limit")} breached` : limits.length > 0 ? "Computed, and within all limits" : "Computed"}</h2>
        <p>{[result.institution, longDate(result.as_of), counted(result.input.positions, "position")].filter(Boolean).join(" · ")}</p>
        {children}
      </Notice>
      <Findings findings={findings} severity="warning" select={select} open />
      <div class="panels">
        {limits.length > 0 && (
          <section>
            <h2>Limits</h2>
            <ul class="limits">
              {limits.map((limit) => <Meter key={limit.id} limit={limit} />)}
            </ul>
          </section>
        )}
        {figures.length > 0 && <KeyFigures figures={figures} />}
        <Ladder statements={statements} />
      </div>
      {withStatements && (
        <section>
          <h2>Returns</h2>
          {statements.map((s) => <FoldedTable key={s.form + s.currency} table={s} title={`${s.title} · ${s.currency}`} caption={unitOf(s)} />)}
        </section>
      )}
      <section>
        <h2>Behind the figures</h2>
        {reports.map((report, index) => <FoldedTable key={index} table={report} caption={report.caption} notes={report.notes} />)}
        <details>
          <summary>{counted(assumptions.length, "assumption")}</summary>
          <dl class="assumptions">
            {assumptions.map((assumption, index) => (
              <div key={index}>
                <dt>{assumption.key}: <b>{assumption.value}</b> {assumption.default && <span class="quiet">(default)</span>}</dt>
                <dd class="quiet">{assumption.meaning}</dd>
              </div>
            ))}
          </dl>
        </details>
        <Findings findings={findings} severity="note" select={select} />
      </section>
    </>
  );
}
