// Adds sheets that are the analyst's from then on.
import { drawing } from "../excel/drawing";
import { dates1904, inExcel, select } from "../excel/host";
import { findSheet, listSheets } from "../excel/sheets";
import { write } from "../excel/write";
import type { Sheet } from "../service/layout";
import type { Job } from "../view/job";
import type { PaneContext } from "./feature";

/** Writes the sheets and shows the first. It refuses a name that is taken. */
export async function addSheets({ offerUndo }: PaneContext, job: Job, sheets: Sheet[]): Promise<void> {
  job.commit();
  await inExcel(async (context) => {
    const system1904 = await dates1904(context);
    await write(context, { drawings: sheets.map((sheet) => drawing(sheet, system1904)), own: false, progress: job.progress, offerUndo });
  });
  if (sheets[0]) await select(sheets[0].name);
}

/** Numbers a name until no sheet has it, nor one that is about to be added. Excel allows 31 characters. */
export async function freeName(usual: string, coming: string[] = []): Promise<string> {
  const sheets = await inExcel(listSheets);
  let name = usual;
  for (let n = 2; findSheet(sheets, name) ?? coming.includes(name); n++) name = `${usual.slice(0, 27)} ${n}`;
  return name;
}
