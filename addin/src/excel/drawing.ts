// Turns a sheet's description into what Excel takes: two arrays, and rectangles that share a style.
import type { Cell, SheetSetup, Sheet, Style } from "../service/layout";
import { type Box, boxesByKey, cellsOf, grid, parseBox } from "./box";
import { serial } from "./host";

/** A value, or a formula with its equals sign. "" clears a cell, and null leaves one that is not ours. */
export type Content = string | number | boolean | null;

/** A sheet without its figures. It is saved in the workbook, so that a later run knows which cells are its own. */
export interface Look extends SheetSetup {
  rows: number;
  columns: number;
  owned: Box[];
  styles: { style: Style; boxes: Box[] }[];
  heights: [row: number, points: number][];
}

export interface Drawing {
  name: string;
  look: Look;
  contents: Content[][];
  formats: (string | null)[][];
  /** What the service says each formula comes to. */
  results: { row: number; column: number; figure: string }[];
  /** In a drawing that puts a sheet back, the checksums that its record had. */
  sums?: number[];
}

export const extent = (look: Look): Box => [0, 0, look.rows, look.columns];

function content(cell: Cell, system1904: boolean): Content {
  if (cell.formula) return `=${cell.formula}`;
  if (cell.date) return serial(cell.date, system1904);
  return cell.number ? Number(cell.number) : (cell.text ?? "");
}

/** Excel reads what it is given as if it were typed, unless the cell is formatted as text first. */
function format(cell: Cell): string {
  const stated = cell.style?.format;
  if (cell.formula) return stated && stated !== "@" ? stated : "General";
  if (cell.text) return "@";
  return stated ?? (cell.date ? "dd-mmm-yyyy" : "General");
}

function styleKey(cell: Cell | null): string | null {
  const key = JSON.stringify({ ...cell?.style, format: undefined });
  return key === "{}" ? null : key;
}

/** The cells that the sheet claims, with null for the rest. */
function claimed({ rows: lines, merges }: Sheet): (Cell | null)[][] {
  const merged = (merges ?? []).map(parseBox).filter((box) => box !== null);
  const rows = merged.reduce((most, box) => Math.max(most, box[0] + box[2]), Math.max(1, lines?.length ?? 0));
  const widest = (lines ?? []).reduce((most, line) => Math.max(most, line.cells?.length ?? 0), 1);
  const columns = merged.reduce((most, box) => Math.max(most, box[1] + box[3]), widest);
  const inMerge = new Set(merged.flatMap((box) => Array.from(cellsOf(box), String)));
  return grid(rows, columns, (row, column) => {
    const cell = lines?.[row]?.cells?.[column] ?? {};
    return Object.keys(cell).length > 0 || inMerge.has(String([row, column])) ? cell : null;
  });
}

export function drawing(sheet: Sheet, system1904: boolean): Drawing {
  const { name, rows: lines, ...setup } = sheet;
  const cells = claimed(sheet);
  const each = <T>(of: (cell: Cell) => T): (T | null)[][] => cells.map((line) => line.map((cell) => cell && of(cell)));
  const textAt = (address: string): string => {
    const [row, column] = parseBox(address) ?? [0, 0];
    return cells[row]?.[column]?.text ?? "";
  };
  return {
    name,
    contents: each((cell) => content(cell, system1904)),
    formats: each(format),
    results: cells.flatMap((line, row) => line.flatMap((cell, column) => (cell?.formula && cell.number ? [{ row, column, figure: cell.number }] : []))),
    look: {
      ...setup,
      // office.js names a series by its text, not by a cell.
      charts: setup.charts?.map((chart) => ({ ...chart, series: chart.series.map((series) => ({ ...series, name: textAt(series.name) })) })),
      rows: cells.length,
      columns: cells[0]?.length ?? 1,
      owned: boxesByKey(each(() => "ours")).get("ours") ?? [],
      styles: Array.from(boxesByKey(each(styleKey)), ([key, boxes]) => ({ style: JSON.parse(key) as Style, boxes })),
      heights: (lines ?? []).flatMap((line, row): Look["heights"] => (line.height ? [[row, line.height]] : [])),
    },
  };
}
