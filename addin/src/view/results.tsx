// A result as the pane and the page show it. Limits, key figures and reports are drawn as they come, whatever they are.
import type { ComponentChildren } from "preact";
import { failed, type KeyFigure, type Report, type Result, type Statement } from "../service/result";
import { counted, longDate, withUnit } from "./figures";
import { Findings, Notice, type Select } from "./findings";
import { Ladder } from "./ladder";
import { Limits } from "./limits";
import { Reports } from "./reports";
import { FoldedTable, unitOf } from "./table";

function KeyFigures({ figures }: { figures: KeyFigure[] }) {
  return (
    <section>
      <h2>Key figures</h2>
      <dl class="tiles">
        {figures.map(({ id, label, value, unit }) => (
          <div key={id}>
            <dt>{label}</dt>
            <dd>{withUnit(value, unit ?? "")}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

function WhatIf({ deals, limits, unjudged_limits: unjudged = [] }: NonNullable<Result["what_if"]>) {
  const breaches = limits.filter(({ after }) => after?.breached).length;
  return <p>With {counted(deals, "proposed deal")}: {breaches > 0 ? `${counted(breaches, "limit")} breached` : "no breach"}{unjudged.length > 0 && ` (${unjudged.length} not judged)`}.</p>;
}

const isWorking = ({ group }: Report): boolean => ["Tie-out", "Assumptions"].includes(group ?? "");

interface Props {
  result: Result;
  select?: Select;
  /** Shows the statements too, and hears which figure is chosen. The pane leaves that to the sheets. */
  onFigure?: (statement: Statement, row: string, column: string) => void;
  /** What the user may do next, shown before the findings. */
  next?: ComponentChildren;
  /** The way to each position's transfer rate, shown if the book is priced. */
  rates?: ComponentChildren;
  /** What the door did with the result, shown under the verdict. */
  children?: ComponentChildren;
}

export function Results({ result, select, onFigure, next, rates, children }: Props) {
  const { findings, key_figures: figures = [], reports = [], assumptions = [], unjudged_limits: unjudged = [] } = result;
  const [limits, statements] = [result.limits ?? [], result.statements ?? []];
  if (failed(result)) {
    return (
      <>
        <Notice tone="error">
          <h2>The book has errors</h2>
          {children}
        </Notice>
        {next}
        <Findings findings={findings} severity="error" select={select} open />
        <Findings findings={findings} severity="warning" select={select} />
      </>
    );
  }
  const breaches = limits.filter((limit) => limit.breached).length;
  const ambers = limits.filter((limit) => limit.warning).length;
  const allMet = ambers > 0 ? `Within all limits, with ${ambers} at amber` : limits.length > 0 ? "Computed, and within all limits" : "Computed";
  const within = unjudged.length > 0 ? `Computed, with ${counted(unjudged.length, "limit")} not judged${ambers > 0 ? ` and ${ambers} at amber` : ""}` : allMet;
  return (
    <>
      <Notice tone={breaches + ambers + unjudged.length > 0 ? "warning" : "good"}>
        <h2>{breaches > 0 ? `${counted(breaches, "limit")} breached` : within}</h2>
        {result.institution && <p>{result.institution}</p>}
        <p>{longDate(result.as_of)} · {counted(result.input.positions, "position")}</p>
        {result.what_if && <WhatIf {...result.what_if} />}
        {children}
      </Notice>
      {next}
      <Findings findings={findings.filter(({ code }) => !code.startsWith("limit."))} severity="warning" select={select} open />
      <div class="panels">
        {limits.length + unjudged.length > 0 && <Limits limits={limits} unjudged={unjudged} findings={findings.filter(({ code }) => code.startsWith("limit."))} select={select} />}
        {figures.length > 0 && <KeyFigures figures={figures} />}
        <Ladder statements={statements} />
      </div>
      {onFigure && (
        <section>
          <h2>Returns</h2>
          {statements.map((s) => (
            <FoldedTable
              key={s.form + (s.country ?? s.currency)}
              table={s}
              title={`${s.title} · ${s.country ?? s.currency}`}
              caption={`${unitOf(s)}. Select a figure to see what is behind it.`}
              onFigure={(row, column) => { onFigure(s, row, column); }}
            />
          ))}
        </section>
      )}
      <Reports reports={reports.filter((report) => !isWorking(report))} after={{ transfer_pricing: rates }} />
      <section>
        <h2>Behind the figures</h2>
        {reports.filter(isWorking).map((report, index) => <FoldedTable key={index} table={report} caption={report.caption} notes={report.notes} />)}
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
