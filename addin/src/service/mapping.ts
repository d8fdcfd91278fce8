// What a book still needs in its Mapping table, as in internal/book/draft.go.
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
}

export interface Draft {
  codes?: Code[];
  sheets?: { name: string; columns: { caption: string; field: string }[] }[];
  heads?: { id: string; label: string }[];
  fields?: string[];
  findings: Finding[];
  /** The cells that put the choices in the table, if any were sent. */
  writes?: Write[];
}

/** A head for a code, or a field for a column. */
export interface Choice {
  sheet: string;
  column?: string;
  code?: string;
  head?: string;
  field?: string;
}
