// How a book is read, and what its Mapping table still needs, as in internal/loader/draft.go and reading.go.
import type { Write } from "./layout";
import type { Finding } from "./result";

export interface Code {
  sheet: string;
  column?: string;
  code: string;
  name?: string;
  rows: number;
  amount: string;
  suggested?: string;
  head?: string;
  from?: "mapping" | "name" | "sheet";
}

export interface Column {
  letter: string;
  caption: string;
  field: string;
  fixed?: string;
  from?: "mapping";
  period?: string;
  order?: string;
  values: string[];
  holds?: "date" | "number" | "text";
  doubt?: string;
  likely?: string;
}

export interface SheetReading {
  name: string;
  use: "positions" | "buckets" | "ledger" | "left_out";
  reason?: string;
  doubtful?: boolean;
  header_row?: number;
  head?: string;
  head_from?: "mapping" | "name";
  unit?: string;
  columns: Column[];
  gone?: string[];
  counted: number;
  skipped: { kind: string; reason: string; rows: number; first_row: number; amount?: string }[];
  heads: { head: string; currency: string; statement?: string; rows: number; amount: string }[];
  codes: Code[];
  findings: Finding[];
}

/** An entry of a drop-down. */
export interface Entry {
  id: string;
  label: string;
  group: string;
}

export interface Field extends Entry {
  holds: "date" | "number" | "period" | "text";
  help: string;
}

export interface Draft {
  codes?: Code[];
  heads?: Entry[];
  field_choices?: Field[];
  reading?: SheetReading[];
  not_kept?: Finding[];
  findings: Finding[];
  /** The cells that put the reading in the table, if it was to be kept. */
  writes?: Write[];
}

/** A field for a column, a head for a code, or a head or unit for a sheet. With none of them, it turns a suggestion down. */
export interface Choice {
  sheet: string;
  column?: string;
  code?: string;
  head?: string;
  field?: string;
  unit?: string;
}

/** What a choice is about. */
export const subjectOf = ({ sheet, column = "", code = "" }: Choice): string => JSON.stringify([sheet, column, code]);

/** Adds choices to a list that has one for each subject. */
export function withChoices(made: Choice[], more: Choice[]): Choice[] {
  const all = new Map(made.map((choice) => [subjectOf(choice), choice]));
  for (const choice of more) all.set(subjectOf(choice), { ...all.get(subjectOf(choice)), ...choice });
  return [...all.values()];
}
