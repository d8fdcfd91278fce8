/** A rectangle of cells. Rows and columns count from 0, as in office.js. */
export type Box = readonly [row: number, column: number, rows: number, columns: number];

const [sheetRows, lastColumn] = [2 ** 20, "XFD"];

export function columnName(column: number): string {
  return (column >= 26 ? columnName(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));
}

export const cellName = (row: number, column: number): string => `${columnName(column)}${row + 1}`;

const columnIndex = (letters: string): number => letters.split("").reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;

/** Reads B2, $B$2:$D$9, B:D or 2:9, after any sheet name. Anything else, such as #REF!, gives null. */
export function parseBox(address: string): Box | null {
  const plain = address.slice(address.lastIndexOf("!") + 1).replace(/\$/g, "").replace(/^(\d+):(\d+)$/, `A$1:${lastColumn}$2`);
  const match = /^([A-Z]{1,3})(\d*)(?::([A-Z]{1,3})(\d*))?$/.exec(plain);
  if (!match) return null;
  const [, left = "", top = "", right = left, bottom = top] = match;
  const [row, column] = [top ? Number(top) - 1 : 0, columnIndex(left)];
  return [row, column, (bottom ? Number(bottom) : sheetRows) - row, columnIndex(right) - column + 1];
}

export function* cellsOf([row, column, rows, columns]: Box): Generator<[row: number, column: number]> {
  for (let r = row; r < row + rows; r++) for (let c = column; c < column + columns; c++) yield [r, c];
}

export const grid = <T>(rows: number, columns: number, at: (row: number, column: number) => T): T[][] =>
  Array.from({ length: rows }, (_, row) => Array.from({ length: columns }, (_, column) => at(row, column)));

/** Covers the cells that share a key with few rectangles: runs along a row, joined to the same run above. */
export function boxesByKey(keys: (string | null)[][]): Map<string, Box[]> {
  const boxes = new Map<string, Box[]>();
  const latest = new Map<string, [number, number, number, number]>();
  keys.forEach((line, row) => {
    for (let column = 0, end = 1; column < line.length; column = end++) {
      const key = line[column] ?? null;
      while (end < line.length && line[end] === key) end++;
      if (key === null) continue;
      const run = `${column} ${end} ${key}`;
      const above = latest.get(run);
      if (above && above[0] + above[2] === row) {
        above[2]++;
        continue;
      }
      const box: [number, number, number, number] = [row, column, 1, end - column];
      latest.set(run, box);
      if (!boxes.get(key)?.push(box)) boxes.set(key, [box]);
    }
  });
  return boxes;
}

/** Excel on the web takes 5 MB a request, and gives null past five million cells. */
export const cellsPerBlock = 50_000;

/** Cuts a box into blocks of whole rows. */
export function* blocksOf([row, column, rows, columns]: Box): Generator<Box> {
  const step = Math.max(1, Math.floor(cellsPerBlock / columns));
  for (let done = 0; done < rows; done += step) yield [row + done, column, Math.min(step, rows - done), columns];
}
