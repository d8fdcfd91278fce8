// What the pane takes for granted about Excel, as checks that run the pane's own reading and writing on one sheet.
import { Fault } from "../service/fault";
import type { Cell, Sheet } from "../service/layout";
import { type Box, cellsPerBlock, grid } from "./box";
import { drawing } from "./drawing";
import { type Context, dates1904, rangeAt, sheetNamed } from "./host";
import { readBlock } from "./read";
import { findSheet, listSheets } from "./sheets";
import { write } from "./write";

interface Assumption {
  claim: string;
  applies?: () => boolean;
  check: (context: Context, sheet: string) => Promise<void>;
}

export const scratchSheet = (): string => `Self-test ${Date.now().toString(36)}`;

function expect(got: unknown, want: unknown): void {
  const [a, b] = [JSON.stringify(got), JSON.stringify(want)];
  if (a !== b) throw new Fault("selftest", `Expected ${b}, but got ${a}.`);
}

/** Writes rows as Compute would, and gives the way to undo that. */
async function put(context: Context, name: string, rows: Cell[][], more: Partial<Sheet> = {}): Promise<() => Promise<void>> {
  const sheet: Sheet = { name, widths: [14, 14], rows: rows.map((cells) => ({ cells })), ...more };
  let undo = (): Promise<void> => Promise.resolve();
  const drawings = [drawing(sheet, await dates1904(context))];
  expect(await write(context, { drawings, own: true, progress: () => undefined, offerUndo: (offered) => (undo = offered) }), []);
  return undo;
}

async function get(context: Context, sheet: string, box: Box) {
  const formats = new Map<string, number>();
  const block = await readBlock(context, sheet, box, formats);
  if (!block) throw new Fault("selftest", "Excel would not hand over the cells.");
  return { ...block, formatNames: [...formats.keys()] };
}

const number = (value: number): Cell => ({ number: String(value) });

export const assumptions: Assumption[] = [
  {
    claim: "The pane knows a sheet of its own again.",
    async check(context, sheet) {
      await put(context, sheet, [[number(1), number(2)]]);
      expect(findSheet(await listSheets(context), sheet)?.saved?.painted, true);
    },
  },
  {
    claim: "Text stays text, whatever it starts with.",
    async check(context, sheet) {
      const texts = ["=1+1", "-5", "+91", "007", "1/2", "'a", "#N/A"];
      await put(context, sheet, [texts.map((text) => ({ text }))]);
      expect((await get(context, sheet, [0, 0, 1, texts.length])).values, [texts]);
    },
  },
  {
    claim: "Empty cells, errors and percentages can be told apart.",
    async check(context, sheet) {
      await put(context, sheet, [[{ number: "0.07", style: { format: "0.00%" } }, {}, { formula: "1/0" }]]);
      const { values, formatNames } = await get(context, sheet, [0, 0, 1, 3]);
      expect([values, formatNames[0]], [[[0.07, null, { error: "#DIV/0!" }]], "0.00%"]);
    },
  },
  {
    claim: "A date lands on its day in this workbook's date system.",
    async check(context, sheet) {
      await put(context, sheet, [[{ date: "2026-04-05" }, { formula: "A1-DATE(2026,4,1)", number: "4", style: { format: "0" } }]]);
    },
  },
  {
    claim: "A second write leaves no old figure, spares your cells, and can be undone.",
    async check(context, sheet) {
      await put(context, sheet, [[number(1), {}, number(3)], [number(4)]]);
      rangeAt(context, sheet, [0, 1, 1, 1]).formulas = [["mine"]];
      const undo = await put(context, sheet, [[number(5), {}, number(6)]]);
      expect((await get(context, sheet, [0, 0, 2, 3])).values.flat(), [5, "mine", 6, null, null, null]);
      await undo();
      expect((await get(context, sheet, [0, 0, 2, 3])).values.flat(), [1, "mine", 3, 4, null, null]);
      rangeAt(context, sheet, [0, 1, 1, 1]).clear("Contents");
      await context.sync();
    },
  },
  {
    claim: "Styles, merged cells and a chart can be drawn and taken off.",
    async check(context, sheet) {
      const style = { bold: true, fill: "DDEBF7", border: true, wrap: true, indent: 1 };
      const series = [2, 3].map((row) => ({ name: `A${row}`, values: `B${row}:C${row}`, colour: "1F3A5F", line: row === 3 }));
      const rows = [[{ text: "Title", style }, { text: "a" }, { text: "b" }], [{ text: "Bars" }, number(1), number(-2)], [{ text: "Line" }, number(3), number(4)]];
      const charts = [{ title: "Chart", anchor: "E2", width: 320, height: 200, categories: "B1:C1", series }];
      await put(context, sheet, rows, { charts, merges: ["A4:C4"], frozen_rows: 1, frozen_columns: 1, page_breaks: [3] });
      const drawn = sheetNamed(context, sheet).charts.getCount();
      await put(context, sheet, rows);
      const left = sheetNamed(context, sheet).charts.getCount();
      await context.sync();
      expect([drawn.value, left.value], [1, 0]);
    },
  },
  {
    claim: "Hidden rows are read, and known to be hidden.",
    async check(context, sheet) {
      await put(context, sheet, [[number(1)], [number(2)], [number(3)]]);
      rangeAt(context, sheet, [1, 0, 1, 1]).rowHidden = true;
      const { values, hidden_rows } = await get(context, sheet, [0, 0, 3, 1]);
      rangeAt(context, sheet, [1, 0, 1, 1]).rowHidden = false;
      await context.sync();
      expect([values.flat(), hidden_rows], [[1, 2, 3], [2]]);
    },
  },
  {
    claim: "A protected sheet is noticed before anything is written.",
    async check(context, sheet) {
      sheetNamed(context, sheet).protection.protect();
      const refusal = await put(context, sheet, [[number(9)]]).catch((error: unknown) => error instanceof Fault && error.code);
      sheetNamed(context, sheet).protection.unprotect();
      await context.sync();
      expect(refusal, "excel.protected");
    },
  },
  {
    claim: "A block of 50,000 cells goes out and comes back whole.",
    async check(context, sheet) {
      const rows = cellsPerBlock / 10;
      await put(context, sheet, grid(rows, 10, (row, column) => number(row * 10 + column + 0.25)));
      const values = (await get(context, sheet, [0, 0, rows, 10])).values.flat();
      expect([values.length, values.findIndex((value, index) => value !== index + 0.25)], [cellsPerBlock, -1]);
    },
  },
  {
    claim: "Custom functions answer.",
    applies: () => Office.context.requirements.isSetSupported("SharedRuntime", "1.1"),
    async check(context, sheet) {
      await put(context, sheet, [[{ formula: 'ALM.BUCKET("bank","liquidity","2026-03-31","2026-04-05")' }]]);
      const read = async () => (await get(context, sheet, [0, 0, 1, 1])).values[0]?.[0];
      for (let tries = 0; tries < 20 && (await read()) !== "7d"; tries++) await new Promise((resume) => setTimeout(resume, 500));
      expect(await read(), "7d");
    },
  },
];
