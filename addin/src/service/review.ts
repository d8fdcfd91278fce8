// What a fill takes each part of a template for. As in internal/templating/review.go.

export interface Choice {
  value: string;
  label: string;
  group?: string;
  /** The cell that the choice is about, if it is not its item's. */
  at?: string;
}

export interface Item {
  kind: string;
  form: string;
  sheet: string;
  cell: string;
  caption: string;
  taken_for: string;
  doubtful: boolean;
  why?: string;
  likely: Choice[];
  others?: string;
}

export interface Review {
  items: Item[];
  choices: Record<string, Choice[] | undefined>;
}

/** A choice as the service takes it. */
export const said = ({ sheet, cell }: Item, { at, value }: Choice): string => `${at ?? `${sheet}!${cell}`}=${value}`;

/** Adds choices to earlier ones, in place of any of the same kind for the same cell. */
export function withChoices(earlier: string[], later: string[]): string[] {
  const about = (choice: string): string | undefined => /^.+?![A-Z]+\d+=[a-z]+/.exec(choice)?.[0];
  return [...earlier.filter((choice) => !later.some((other) => about(other) === about(choice))), ...later];
}
