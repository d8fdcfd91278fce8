// Changes single cells of the analyst's own sheets, and nothing about their look. What each cell held is kept, to show
// before the change and to put back after it.
import { asFault, Fault } from "../service/fault";
import type { Write } from "../service/layout";
import { type Box, boxesByKey, parseBox } from "./box";
import { isFormula } from "./detail";
import { type Context, dates1904, inExcel, rangeAt, serial, sheetNamed, worded } from "./host";

/** What a cell holds, as it would be typed: text has an apostrophe before it, so that it stays text. */
export type Entry = string | number | boolean;

export interface Edit {
  sheet: string;
  cell: string;
  before: Entry;
  after: Entry;
  /** The ISO date that after stands for, if it is one. */
  date?: string;
}

const runsPerSync = 200;

/** Cells side by side in one row. Excel can misplace a write that spans filtered rows. */
interface Run<T> {
  sheet: string;
  box: Box;
  items: T[];
}

function runsOf<T extends { sheet: string; cell: string }>(items: T[]): Run<T>[] {
  const lines = new Map<string, { sheet: string; row: number; cells: T[] }>();
  for (const item of items) {
    const [row, column] = parseBox(item.cell) ?? [0, 0];
    const line = lines.get(`${row} ${item.sheet}`) ?? { sheet: item.sheet, row, cells: [] };
    line.cells[column] = item;
    lines.set(`${row} ${item.sheet}`, line);
  }
  return [...lines.values()].flatMap(({ sheet, row, cells }) =>
    (boxesByKey([Array.from(cells, (item?: T) => (item ? "run" : null))]).get("run") ?? []).map(
      ([, column, , columns]): Run<T> => ({ sheet, box: [row, column, 1, columns], items: cells.slice(column, column + columns) }),
    ),
  );
}

/** Queues something for each run, and gives what was queued once Excel has done it all. */
async function eachRun<T extends { sheet: string; cell: string }, R>(context: Context, items: T[], queue: (range: Excel.Range, run: Run<T>) => R): Promise<[Run<T>, R][]> {
  const queued: [Run<T>, R][] = [];
  for (const run of runsOf(items)) {
    if (queued.push([run, queue(rangeAt(context, run.sheet, run.box), run)]) % runsPerSync === 0) await context.sync();
  }
  await context.sync();
  return queued;
}

/** Pairs each item with what its cell holds now, and with the value that this comes to. */
export async function held<T extends { sheet: string; cell: string }>(context: Context, items: T[]): Promise<[item: T, entry: Entry, value: unknown][]> {
  const loaded = await eachRun(context, items, (range) => range.load("formulas,values,valueTypes"));
  return loaded.flatMap(([run, { formulas, values, valueTypes }]) =>
    run.items.map((item, i): [T, Entry, unknown] => {
      const [content, value] = [formulas[0]?.[i] as Entry, values[0]?.[i] as unknown];
      const isText = valueTypes[0]?.[i] === Excel.RangeValueType.string && content !== "" && !isFormula(content, value);
      return [item, isText ? `'${String(value)}` : content, value];
    }),
  );
}

/** Lists the writes that would change something. */
export async function editsFor(context: Context, writes: Write[]): Promise<Edit[]> {
  const system1904 = await dates1904(context);
  const entry = ({ number, date, text }: Write): Entry => (number ? Number(number) : date ? serial(date, system1904) : text ? `'${text}` : "");
  const edits = (await held(context, writes)).map(([write, before]) => ({ sheet: write.sheet, cell: write.cell, before, after: entry(write), date: write.date }));
  return edits.filter(({ before, after }) => before !== after);
}

/** A protected sheet takes the change if the cells are among those that it leaves open, as a template's usually are. */
async function requireOpen(context: Context, edits: Edit[]): Promise<void> {
  const sheets = [...new Set(edits.map(({ sheet }) => sheet))].map((name) => ({ name, protection: sheetNamed(context, name).protection.load("protected") }));
  await context.sync();
  const guarded = edits.filter(({ sheet }) => sheets.some(({ name, protection }) => name === sheet && protection.protected));
  for (const [{ sheet, items }, protection] of await eachRun(context, guarded, (range) => range.format.protection.load("locked"))) {
    if ((protection.locked as boolean | null) === false) continue;
    const message = "The sheet is protected and this row has locked cells, so nothing was written. Choose Review > Unprotect Sheet and try again.";
    throw new Fault("excel.protected", message, { sheet, cell: items[0]?.cell });
  }
}

/** Excel keeps 15 digits of what it is given. */
const same = (a: Entry, b: Entry): boolean => a === b || (typeof a === "number" && typeof b === "number" && a.toPrecision(15) === b.toPrecision(15));

/** Checks that each cell holds what it did or what it should, so that a change that broke off can be repeated or undone. */
async function check(context: Context, edits: Edit[], outcome: string): Promise<void> {
  const changed = (await held(context, edits)).find(([{ before, after }, now]) => !same(now, before) && !same(now, after));
  if (changed) throw new Fault("excel.changed", `This cell has been changed in the meantime, so ${outcome}.`, changed[0]);
  await requireOpen(context, edits);
}

async function put(context: Context, edits: Edit[]): Promise<void> {
  await eachRun(context, edits, (range, { items }) => (range.formulas = [items.map(({ after }) => after)]));
  const sheets = [...new Set(edits.map(({ sheet }) => sheet))];
  for (const sheet of [...sheets, ...sheets]) sheetNamed(context, sheet).calculate(true); // twice: a sheet may refer to a later one
  await context.sync();
}

/** Makes the edits and reads them back. */
export async function patch(context: Context, edits: Edit[], offerUndo: (undo: () => Promise<void>) => void): Promise<void> {
  await check(context, edits, "nothing was written. Start again");
  const back = edits.map((edit) => ({ ...edit, before: edit.after, after: edit.before }));
  offerUndo(() =>
    inExcel(async (later) => {
      await check(later, back, "nothing was undone");
      await put(later, back);
    }),
  );
  try {
    await put(context, edits);
  } catch (error) {
    const { code, message } = asFault(worded(error));
    throw new Fault(code, `${message} The write broke off, so do not use its sheets until you have run it again or undone it.`);
  }
  const astray = (await held(context, edits)).filter(([{ after }, now]) => !same(now, after));
  for (const [edit, now] of astray) Object.assign(back[edits.indexOf(edit)] ?? {}, { before: now }); // so that it can be undone
  if (astray[0]) {
    const message = "Excel did not keep what was written here. If the cell is formatted as text or merged, choose Undo, mend that and try again.";
    throw new Fault("excel.differs", message, astray[0][0]);
  }
}
