// The answers of the API, as in engine/result.go. Figures are decimal strings.

export interface Finding {
  severity: "error" | "warning" | "note";
  code: string;
  sheet?: string;
  cell?: string;
  message: string;
}

export interface Table {
  title: string;
  columns: { id: string; label: string; text?: boolean }[];
  rows: { id: string; label: string; cells: Record<string, string | undefined> | null; total?: boolean }[] | null;
}

export interface Statement extends Table {
  form: string;
  currency: string;
  unit: string;
}

export interface Report extends Table {
  id: string;
  caption?: string;
  notes?: string[];
}

export interface Limit {
  id: string;
  label: string;
  limit: string;
  value: string;
  unit?: string;
  breached: boolean;
  shortfall?: string;
  source: string;
}

export interface KeyFigure {
  id: string;
  label: string;
  value: string;
  unit: string;
}

export interface Result {
  institution?: string;
  as_of: string;
  input: { name: string; positions: number };
  statements: Statement[] | null;
  limits: Limit[] | null;
  key_figures?: KeyFigure[];
  reports?: Report[];
  assumptions?: { key: string; value: string; default: boolean; meaning: string }[];
  findings: Finding[];
}

export const failed = (result: Result): boolean => result.findings.some((finding) => finding.severity === "error");
