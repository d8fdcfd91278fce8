// Tells the pane's own sheets from the analyst's.
//
// A sheet that the pane writes gets a hidden name over its cells, and the workbook gets a record under the sheet's
// name. The two carry one stamp. A sheet that was copied or renamed has no matching record, and in one that had rows
// or columns put in or taken out the name has moved. Either is the analyst's from then on, and is never written again.
import { randomText } from "../service/pkce";
import { parseBox } from "./box";
import { extent, type Look } from "./drawing";
import { type Context, rangeAt, sheetNamed } from "./host";

const markName = "rbialm_output";
const recordKey = (sheet: string): string => `rbialm.sheet.${sheet}`;

export interface Saved {
  stamp: string;
  look: Look;
  /** False until the look is wholly on the sheet, so that a write that broke off is done again. */
  painted: boolean;
  /** A checksum of each row as it was written, once it has been. */
  sums?: number[];
}

export interface SheetInfo {
  name: string;
  hidden: boolean;
  locked: boolean;
  /** It holds returns, now or from some earlier run, and so is no part of the book. */
  output: boolean;
  /** The pane wrote it under this name, but its cells have been moved since. */
  rearranged: boolean;
  /** Present if the pane may write the sheet again. */
  saved?: Saved;
}

export async function listSheets(context: Context): Promise<SheetInfo[]> {
  const sheets = context.workbook.worksheets.load("items/name,items/visibility");
  await context.sync();
  const loading = sheets.items.map((sheet) => ({
    sheet,
    protection: sheet.protection.load("protected"),
    mark: sheet.names.getItemOrNullObject(markName).load("comment,formula"),
    record: context.workbook.settings.getItemOrNullObject(recordKey(sheet.name)).load("value"),
  }));
  await context.sync();
  return loading.map(({ sheet, protection, mark, record }) => {
    const saved = mark.isNullObject || record.isNullObject ? undefined : (JSON.parse(String(record.value)) as Saved);
    const ours = saved !== undefined && saved.stamp === mark.comment;
    const rearranged = ours && String(parseBox(String(mark.formula))) !== String(extent(saved.look));
    const state = { hidden: sheet.visibility !== "Visible", locked: protection.protected, output: !mark.isNullObject };
    return { name: sheet.name, ...state, rearranged, saved: ours && !rearranged ? saved : undefined };
  });
}

/** Excel's sheet names are the same in any letter case. */
export const findSheet = (sheets: SheetInfo[], name: string): SheetInfo | undefined =>
  sheets.find((sheet) => sheet.name.toLowerCase() === name.toLowerCase());

export function save(context: Context, sheet: string, saved: Saved): void {
  context.workbook.settings.add(recordKey(sheet), JSON.stringify(saved));
}

/** Queues the mark and the record that make a sheet the pane's own. */
export function claim(context: Context, sheet: string, look: Look, marked: boolean): Saved {
  const saved = { stamp: randomText(), look, painted: false };
  const { names } = sheetNamed(context, sheet);
  if (marked) names.getItem(markName).delete();
  names.add(markName, rangeAt(context, sheet, extent(look)), saved.stamp).visible = false;
  save(context, sheet, saved);
  return saved;
}

/** Deletes a sheet that the pane added, and its record. */
export function discard(context: Context, sheet: SheetInfo): void {
  sheetNamed(context, sheet.name).delete();
  if (sheet.saved) context.workbook.settings.getItem(recordKey(sheet.name)).delete();
}
