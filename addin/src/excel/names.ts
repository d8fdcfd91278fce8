// Changes the workbook's defined names, in which it keeps what its forms' lines are taken for.
import { type Context, inExcel, sheetNamed } from "./host";

/** A name with no sheet is the workbook's. */
interface Held {
  name: string;
  formula: string;
  sheet?: string;
}

const scope = (context: Context, sheet?: string): Excel.NamedItemCollection => (sheet ? sheetNamed(context, sheet).names : context.workbook.names);

async function replace(context: Context, removed: Held[], added: Held[]): Promise<void> {
  // New names are added first, so that a refusal loses nothing. None has the name of one that goes.
  for (const { name, formula, sheet } of added) scope(context, sheet).add(name, formula);
  await context.sync();
  for (const { name, sheet } of removed) scope(context, sheet).getItem(name).delete();
  await context.sync();
}

/** names has the formula of each name to add, and nothing for each to remove. */
export async function setNames(context: Context, sheets: string[], names: Record<string, string>, offerUndo: (undo: () => Promise<void>) => void): Promise<void> {
  const scopes = [undefined, ...sheets].map((sheet) => ({ sheet, loaded: scope(context, sheet).load("items/name,items/formula") }));
  await context.sync();
  const removed = scopes.flatMap(({ sheet, loaded }) => loaded.items.filter(({ name }) => names[name] === "").map(({ name, formula }) => ({ name, formula: String(formula), sheet })));
  const added = Object.entries(names).flatMap(([name, formula]) => (formula ? [{ name, formula: `=${formula}` }] : []));
  await replace(context, removed, added);
  offerUndo(() => inExcel((later) => replace(later, added, removed)));
}
