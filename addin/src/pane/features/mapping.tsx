import type { ComponentChildren } from "preact";
import { parseBox } from "../../excel/box";
import { inExcel, select, worded } from "../../excel/host";
import { editsFor, patch } from "../../excel/patch";
import { findSheet } from "../../excel/sheets";
import { asFault, Fault } from "../../service/fault";
import { type Cell, tableSheet, type Write } from "../../service/layout";
import type { Choice, Draft } from "../../service/mapping";
import { errorIn } from "../../service/result";
import { JobButton } from "../../view/signin";
import type { Job } from "../../view/job";
import { ReadingView } from "../../view/reading";
import { post, read, type Reading } from "../book";
import type { PaneContext, Feature } from "../feature";
import { addSheets } from "../sheets";

function newTable(name: string, writes: Write[]) {
  const lines: (Cell | undefined)[][] = [];
  for (const { cell, text } of writes) {
    const [row, column] = parseBox(cell) ?? [0, 0];
    (lines[row] ??= [])[column] = { text };
  }
  const [header = [], ...rows] = lines.map((line) => Array.from(line, (cell) => cell ?? {}));
  return tableSheet(name, header.map(({ text = "" }) => text), rows);
}

/** The workbook is read again, since the analyst may have worked on it while choosing. It gives the words for what was done. */
async function keep(pane: PaneContext, job: Job, corrections: Choice[]): Promise<string> {
  const reading = await read(job);
  const { writes = [], findings } = await post<Draft>(pane, "map", reading, { corrections, keep: true }, job.signal);
  const [first, error] = [writes[0], errorIn(findings)];
  if (!first && error) throw new Fault("mapping.unsaved", error.message);
  if (!first) return "Mapping holds all of this reading already.";
  if (findSheet(reading.listed, first.sheet)) {
    job.commit();
    await inExcel(async (context) => {
      const edits = await editsFor(context, writes);
      const formula = edits.find(({ before }) => String(before).startsWith("="));
      if (formula) throw new Fault("excel.occupied", `Mapping needs the cell ${formula.cell}, which holds a formula.`, formula);
      await patch(context, edits, pane.offerUndo);
    });
  } else {
    await addSheets(pane, job, [newTable(first.sheet, writes)]);
  }
  return `Saved on the sheet ${first.sheet}. Select Compute for the returns.`;
}

async function show(pane: PaneContext, job: Job, cells: Reading, made: Choice[] = [], said?: ComponentChildren) {
  const reread = (corrections: Choice[], signal: AbortSignal) => post<Draft>(pane, "map", cells, { corrections }, signal);
  async function save(saving: Job, corrections: Choice[]): Promise<ComponentChildren> {
    let words: string;
    try {
      words = await keep(pane, saving, corrections);
    } catch (error) {
      // The corrections stay on show, so that they need not be made again.
      return show(pane, saving, cells, corrections, <p class="trouble" role="alert">Not saved. {asFault(worded(error)).message}</p>);
    }
    return show(pane, saving, await read(saving), [], <p>{words}</p>);
  }
  const button = (corrections: Choice[]) => (
    <>
      <JobButton jobs={pane.jobs} kind="primary" onClick={() => { pane.jobs.run("Saving", (saving) => save(saving, corrections)); }}>Save as Mapping</JobButton>
      {corrections.length > 0 && <span class="why">Not saved yet</span>}
    </>
  );
  return <ReadingView first={await reread(made, job.signal)} made={made} reread={reread} save={button} select={select}>{said}</ReadingView>;
}

export function MapButton({ pane, kind }: { pane: PaneContext; kind: string }) {
  const start = (): void => {
    pane.jobs.run("Reading", async (job) => show(pane, job, await read(job)));
  };
  return <JobButton jobs={pane.jobs} kind={kind} onClick={start}>{kind === "link" ? "Mapping" : "Map columns and codes"}</JobButton>;
}

export const mapping: Feature = { roles: ["analyst"], place: "tools", Control: ({ pane }) => <MapButton pane={pane} kind="link" /> };
