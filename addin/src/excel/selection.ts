// Tells where the analyst has clicked.
import { cellName } from "./box";
import { inExcel } from "./host";

export interface Selected {
  sheet: string;
  cell: string;
  value: unknown;
}

/** The first cell of the selection. Only that one is loaded, since a whole column may be selected. */
export const selected = (): Promise<Selected> =>
  inExcel(async (context) => {
    const cell = context.workbook.getActiveCell().load("rowIndex,columnIndex,values");
    const sheet = context.workbook.worksheets.getActiveWorksheet().load("name");
    await context.sync();
    return { sheet: sheet.name, cell: cellName(cell.rowIndex, cell.columnIndex), value: cell.values[0]?.[0] as unknown };
  });

/** Arrow keys pass over many cells on the way to one. */
const settleMilliseconds = 250;

let listener: (() => void) | undefined;
let timer: number | undefined;
let registered = false;

/** Calls back once the selection has come to rest, until the function that it gives is called. There is one listener at a time. */
export function onSelection(callback: () => void): () => void {
  listener = callback;
  if (!registered) {
    registered = true;
    Office.context.document.addHandlerAsync(Office.EventType.DocumentSelectionChanged, () => {
      clearTimeout(timer);
      timer = setTimeout(() => listener?.(), settleMilliseconds);
    });
  }
  return () => (listener = undefined);
}
