// Reads the open workbook, and posts it.
import { inExcel } from "../excel/host";
import { type Extent, readWorkbook, type Workbook } from "../excel/read";
import { listSheets, type SheetInfo } from "../excel/sheets";
import { Fault } from "../service/fault";
import { asJSON, checkSize } from "../service/session";
import type { SignedIn } from "../view/signin";
import type { Job } from "../view/job";

/** The workbook at one moment. */
export interface Reading {
  listed: SheetInfo[];
  /** The cells as JSON, which takes far less memory than they do. */
  cells: Blob;
  /** The sheets whose detail was asked for, but that are too large for it. */
  large: string[];
  dates1904: boolean;
  /** Whether Excel leaves formulas as they are until it is told to calculate. */
  manual: boolean;
}

export function read(job: Job, extent: Extent = {}): Promise<Reading> {
  return inExcel(async (context) => {
    const application = context.application.load("calculationMode");
    const listed = await listSheets(context);
    const workbook: Workbook = await readWorkbook(context, listed, job, extent);
    if (workbook.sheets.length === 0) throw new Fault("excel.empty", "This workbook is empty. Insert the input sheets or a sample first.");
    const large = workbook.sheets.flatMap(({ name, detail }) => (extent.detail && !detail ? [name] : []));
    return { listed, large, cells: asJSON(workbook), dates1904: workbook.dates_1904, manual: application.calculationMode === "Manual" };
  });
}

/** Calls one of the routes under grid/. */
export function post<T>({ session, about }: SignedIn, route: string, { cells }: Reading, more: object, signal?: AbortSignal): Promise<T> {
  const fields = JSON.stringify(more).slice(1, -1);
  const body = new Blob([`{${fields}${fields && ","}"workbook":`, cells, "}"], { type: "application/json" });
  checkSize(about, body.size);
  return session.json<T>(`grid/${route}`, body, signal);
}
