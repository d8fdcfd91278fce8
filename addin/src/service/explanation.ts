// What is behind a figure, as in engine/explain.go.
import type { Finding } from "./result";

export interface FigureID {
  form: string;
  currency: string;
  country?: string;
  row: string;
  column: string;
}

export interface Figure extends FigureID {
  row_label?: string;
  column_label?: string;
  value?: string;
  unit?: string;
}

export interface Contribution {
  kind: string;
  id: string;
  amount: string;
  sheet?: string;
  cell?: string;
  head?: string;
  first_date?: string;
  last_date?: string;
  rule: string;
  source?: string;
  weight?: string;
  duration?: string;
  formula?: string;
}

export interface Explanation extends Figure {
  title?: string;
  formula?: string;
  operands?: Figure[];
  positions: number;
  contributions: Contribution[];
  findings: Finding[];
}

/** Which figure stands where on a sheet: row ids by row number, and column ids by column letters. */
export interface Grid {
  sheet: string;
  form: string;
  currency: string;
  country?: string;
  rows: Record<string, string | undefined>;
  columns: Record<string, string | undefined>;
}

export function figureAt(grids: Grid[], sheet: string, cell: string): FigureID | null {
  for (const { sheet: name, form, currency, country, rows, columns } of grids) {
    const [row, column] = [rows[cell.replace(/\D/g, "")], columns[cell.replace(/\d/g, "")]];
    if (name.toLowerCase() === sheet.toLowerCase() && row && column) return { form, currency, country, row, column };
  }
  return null;
}
