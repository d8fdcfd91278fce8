import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { parseBox } from "../../excel/box";
import { inExcel, select } from "../../excel/host";
import { editsFor, patch } from "../../excel/patch";
import { findSheet } from "../../excel/sheets";
import { Fault } from "../../service/fault";
import { type Cell, tableSheet, type Write } from "../../service/layout";
import type { Choice, Code, Draft } from "../../service/mapping";
import { errorIn } from "../../service/result";
import { JobButton } from "../../view/signin";
import { counted, grouped } from "../../view/figures";
import { Findings, Notice } from "../../view/findings";
import type { Job } from "../../view/job";
import { post, read } from "../book";
import type { PaneContext, Feature } from "../feature";
import { addSheets } from "../sheets";

/** How many codes are shown at a time. Each has a list of all the heads. */
const codesAtOnce = 50;

function newTable(name: string, writes: Write[]) {
  const lines: (Cell | undefined)[][] = [];
  for (const { cell, text } of writes) {
    const [row, column] = parseBox(cell) ?? [0, 0];
    (lines[row] ??= [])[column] = { text };
  }
  const [header = [], ...rows] = lines.map((line) => Array.from(line, (cell) => cell ?? {}));
  return tableSheet(name, header.map(({ text = "" }) => text), rows);
}

/** The workbook is read again, since the analyst may have worked on it while choosing. */
async function save(pane: PaneContext, job: Job, choices: Choice[]) {
  const reading = await read(job);
  const { writes = [], findings } = await post<Draft>(pane, "map", reading, { choices }, job.signal);
  const [first] = writes;
  if (!first) throw new Fault("mapping.unsaved", errorIn(findings)?.message ?? "There is nothing to save.");
  if (findSheet(reading.listed, first.sheet)) {
    job.commit();
    await inExcel(async (context) => {
      const edits = await editsFor(context, writes);
      const formula = edits.find(({ before }) => String(before).startsWith("="));
      if (formula) throw new Fault("excel.occupied", "Mapping needs this cell, which holds a formula. Nothing was saved.", formula);
      await patch(context, edits, pane.offerUndo);
    });
  } else {
    await addSheets(pane, job, [newTable(first.sheet, writes)]);
  }
  return draftMapping(pane, job, <p>Saved {counted(choices.length, "choice")} on the sheet {first.sheet}.</p>);
}

function Picker({ label, value, blank, options, onPick }: { label: ComponentChildren; value: string; blank?: string; options: { id: string; label: string }[]; onPick: (id: string) => void }) {
  return (
    <label>
      {label}
      <select value={value} onChange={({ currentTarget }) => { onPick(currentTarget.value); }}>
        {blank && <option value="">{blank}</option>}
        {options.map(({ id, label: words }) => <option key={id} value={id}>{words}</option>)}
      </select>
    </label>
  );
}

function CodeLabel({ code: { sheet, column, code, name, rows, amount }, suggested }: { code: Code; suggested: boolean }) {
  return (
    <span>
      <b>{code || `All of ${sheet}`}</b> {name}
      <br />
      <span class="quiet">₹{grouped(amount.replace(/\.\d*$/, ""))} in {counted(rows, "row")} · {column ? `${sheet}, ${column}` : sheet}{suggested && " · suggested from its name"}</span>
    </span>
  );
}

function Chooser({ pane, draft: { codes = [], sheets = [], heads = [], fields = [] } }: { pane: PaneContext; draft: Draft }) {
  const [picked, setPicked] = useState<Record<string, string | undefined>>({});
  const [shown, setShown] = useState(codesAtOnce);
  const pick = (key: string) => (id: string) => { setPicked({ ...picked, [key]: id }); };
  const headOf = (code: Code, index: number): string => picked[index] ?? code.suggested ?? "";
  // A suggestion that the analyst has not seen is not saved.
  const choices: Choice[] = [
    ...sheets.flatMap(({ name, columns }, s) =>
      columns.flatMap(({ caption, field }, c) => ((picked[`${s} ${c}`] ?? field) === field ? [] : [{ sheet: name, column: caption, field: picked[`${s} ${c}`] }]))),
    ...codes.slice(0, shown).flatMap((one, index) => (headOf(one, index) ? [{ sheet: one.sheet, column: one.column, code: one.code, head: headOf(one, index) }] : [])),
  ];
  const fieldOptions = fields.map((id) => ({ id, label: id }));
  return (
    <>
      {codes.length > 0 && (
        <section class="stack">
          <h2>Codes, the largest first</h2>
          {codes.slice(0, shown).map((code, index) => (
            <Picker key={index} label={<CodeLabel code={code} suggested={headOf(code, index) === code.suggested} />} value={headOf(code, index)} blank="Choose a head" options={heads} onPick={pick(String(index))} />
          ))}
          {codes.length > shown && <button onClick={() => { setShown(shown + codesAtOnce); }}>Show more codes</button>}
        </section>
      )}
      <section>
        <h2>Columns</h2>
        {sheets.map(({ name, columns }, s) => (
          <details key={s}>
            <summary>{name} <span class="quiet">({columns.filter(({ field }) => field).length} of {columns.length} are read)</span></summary>
            <div class="stack">
              {columns.map(({ caption, field }, c) => (
                <Picker key={c} label={caption} value={picked[`${s} ${c}`] ?? field} blank={field ? undefined : "Not read"} options={fieldOptions} onPick={pick(`${s} ${c}`)} />
              ))}
            </div>
          </details>
        ))}
      </section>
      {choices.length > 0 && (
        <JobButton jobs={pane.jobs} kind="primary pinned" onClick={() => { pane.jobs.run("Saving", (job) => save(pane, job, choices)); }}>
          Save {counted(choices.length, "choice")} in Mapping
        </JobButton>
      )}
    </>
  );
}

async function draftMapping(pane: PaneContext, job: Job, saved?: ComponentChildren) {
  const draft = await post<Draft>(pane, "map", await read(job), {}, job.signal);
  const [open, faulty] = [draft.codes?.length ?? 0, errorIn(draft.findings)];
  return (
    <>
      <Notice tone={open > 0 || faulty ? "warning" : "good"}>
        <h2>{open > 0 ? `${counted(open, "code")} with no head` : faulty ? "The tables cannot be read yet" : "Every code has a head"}</h2>
        {saved}
        {open === 0 && !faulty && <p>Select Compute for the returns.</p>}
      </Notice>
      <Findings findings={draft.findings} severity="error" select={select} open />
      {draft.sheets && <Chooser pane={pane} draft={draft} />}
    </>
  );
}

export function MapButton({ pane, kind }: { pane: PaneContext; kind: string }) {
  return <JobButton jobs={pane.jobs} kind={kind} onClick={() => { pane.jobs.run("Reading", (job) => draftMapping(pane, job)); }}>Map codes</JobButton>;
}

export const mapping: Feature = { roles: ["analyst"], place: "tools", Control: ({ pane }) => <MapButton pane={pane} kind="link" /> };
