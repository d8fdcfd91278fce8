import type { ComponentChildren } from "preact";
import type { Statement, Table } from "../service/result";
import { grouped } from "./figures";

export const unitOf = ({ unit, currency }: Statement): string => (unit === "crore" ? "₹ crore" : `${currency} ${unit}`);

/** In a narrow pane, a table of up to so many columns puts each row's figures under its caption. */
const mostStacked = 9;

interface Props {
  table: Table;
  title?: string;
  caption?: string;
  notes?: string[];
  open?: boolean;
  onFigure?: (row: string, column: string) => void;
  /** Stands above the table. */
  children?: ComponentChildren;
}

/** Any statement or report, folded away under its title. */
export function FoldedTable({ table, title = table.title, caption, notes, open, onFigure, children }: Props) {
  const figure = (row: string, column: string, value = "") =>
    onFigure && value ? <button class="link" onClick={() => { onFigure(row, column); }}>{grouped(value)}</button> : grouped(value);
  return (
    <details open={open}>
      <summary>{title}</summary>
      {caption && <p class="quiet">{caption}</p>}
      {children}
      <div class="scroller" tabIndex={0} role="region" aria-label={title}>
        <table class={table.columns.length <= mostStacked ? "stackable" : undefined}>
          <thead>
            <tr>
              <td />
              {table.columns.map(({ id, label, text }) => (
                <th key={id} scope="col" class={text ? "words" : "figure"}>{label}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {table.rows?.map(({ id: row, label, cells, total }, index) => (
              <tr key={index} class={total ? "total" : undefined}>
                <th scope="row">{label}</th>
                {table.columns.map(({ id, label: heading, text }) => (
                  <td key={id} data-heading={cells?.[id] ? heading : undefined} class={text ? "words" : "figure"}>{text ? cells?.[id] : figure(row, id, cells?.[id])}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {notes?.map((note) => <p key={note} class="quiet">{note}</p>)}
    </details>
  );
}
