// Works out the few kinds of formula that the returns hold, so that tests compare real results, not stored ones.
import { cellsOf, parseBox } from "../../src/excel/box";
import { type Book, fail, named, type Sheet, type Value } from "./model";

type Term = () => Value | Value[];

class CellError extends Error {}

const token = /(?:'(?:[^']|'')+'!|[\w.]+!)?\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?|[A-Z.]+\(|\d+\.?\d*|"[^"]*"|\S/g;

function number(value: Value | Value[]): number {
  if (typeof value === "object") throw new CellError("error" in value ? value.error : "#VALUE!");
  if (typeof value === "string" && value !== "") throw new CellError("#VALUE!");
  return Number(value);
}

function divide(a: number, b: number): number {
  if (b === 0) throw new CellError("#DIV/0!");
  return a / b;
}

/** From the loosest binding to the tightest. */
const operators: Record<string, ((a: number, b: number) => Value) | undefined>[] = [
  { ">": (a, b) => a > b, "<": (a, b) => a < b, "=": (a, b) => a === b },
  // Excel takes a difference that is lost in its 15 digits as nil.
  { "+": (a, b) => a + b, "-": (a, b) => (Math.abs(a - b) < Math.abs(a) * 1e-15 ? 0 : a - b) },
  { "*": (a, b) => a * b, "/": divide },
];

export function serialOf(book: Book, year: number, month: number, day: number): number {
  return Date.UTC(year, month - 1, day) / 86_400_000 + 25569 - (book.dates1904 ? 1462 : 0); // 1 January 1970 is day 25569
}

function call(book: Book, name: string, args: Term[]): Term {
  const arg = (index: number) => (args[index] ?? fail("InvalidArgument", `${name}) lacks an argument`))();
  switch (name) {
    case "SUM(":
      return () => args.flatMap((term) => term()).reduce<number>((sum, value) => sum + (typeof value === "string" ? 0 : number(value)), 0);
    case "IF(":
      return () => arg(number(arg(0)) ? 1 : 2);
    case "ROUND(":
      return () => {
        const [figure, scale] = [number(arg(0)), 10 ** number(arg(1))];
        return (Math.sign(figure) * Math.round(Number((Math.abs(figure) * scale).toPrecision(15)))) / scale;
      };
    case "DATE(":
      return () => serialOf(book, number(arg(0)), number(arg(1)), number(arg(2)));
    default:
      return fail("StandInUnknown", `function ${name})`);
  }
}

/** Fails, as Excel's write does, on a formula that is malformed or names a sheet that is not there. */
export function compile(book: Book, home: Sheet, formula: string, known = new Map<object, Value>()): Term {
  const tokens = [...(formula.slice(1).match(token) ?? [])];
  const bad = (): never => fail("InvalidArgument", `cannot read ${formula}`);
  const take = (text: string): boolean => tokens[0] === text && tokens.shift() !== undefined;

  function operand(): Term {
    const next = tokens.shift() ?? bad();
    if (next === "-") return ((inner) => () => -number(inner()))(operand());
    if (/^\d/.test(next)) return () => Number(next);
    if (next.startsWith('"')) return () => next.slice(1, -1);
    if (next.endsWith("(")) {
      const args = [binary(0)];
      while (take(",")) args.push(binary(0));
      return take(")") ? (next === "(" ? (args[0] ?? bad()) : call(book, next, args)) : bad();
    }
    const title = next.slice(0, Math.max(0, next.lastIndexOf("!"))).replace(/^'|'$/g, "").replaceAll("''", "'");
    const [sheet, box] = [title ? (named(book.sheets, title) ?? bad()) : home, parseBox(next) ?? bad()];
    return () => (next.includes(":") ? Array.from(cellsOf(box), (at) => valueAt(book, sheet, ...at, known)) : valueAt(book, sheet, box[0], box[1], known));
  }

  function binary(level: number): Term {
    const table = operators[level];
    if (!table) return operand();
    let left = binary(level + 1);
    for (let apply; (apply = table[tokens[0] ?? ""]); ) {
      tokens.shift();
      const [a, b, operate] = [left, binary(level + 1), apply];
      left = () => operate(number(a()), number(b()));
    }
    return left;
  }

  const term = binary(0);
  return tokens.length === 0 ? term : bad();
}

export function valueAt(book: Book, sheet: Sheet, row: number, column: number, known: Map<object, Value>): Value {
  const cell = sheet.rows[row]?.[column];
  if (!cell?.formula) return cell?.value ?? "";
  let value = known.get(cell);
  if (value === undefined) {
    try {
      const result = compile(book, sheet, cell.formula, known)();
      value = result === "" || Array.isArray(result) ? number(result) : result;
    } catch (error) {
      if (!(error instanceof CellError)) throw error;
      value = { error: error.message };
    }
    known.set(cell, value);
  }
  return value;
}
