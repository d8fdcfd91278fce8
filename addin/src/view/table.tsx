import type { Statement, Table } from "../service/result";
import { grouped } from "./figures";

export const unitOf = ({ unit, currency }: Statement): string => (unit === "crore" ? "₹ crore" : `${currency} ${unit}`);

/** Any statement or report, folded away under its title. */
export function FoldedTable({ table, title = table.title, caption, notes }: { table: Table; title?: string; caption?: string; notes?: string[] }) {
  return (
    <details>
      <summary>{title}</summary>
      {caption && <p class="quiet">{caption}</p>}
      <div class="scroller" tabIndex={0} role="region" aria-label={title}>
        <table>
          <thead>
            <tr>
              <td />
              {table.columns.map(({ id, label, text }) => (
                <th key={id} scope="col" class={text ? "words" : "figure"}>{label}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {table.rows?.map(({ label, cells, total }, index) => (
              <tr key={index} class={total ? "total" : undefined}>
                <th scope="row">{label}</th>
                {table.columns.map(({ id, text }) => (
                  <td key={id} class={text ? "words" : "figure"}>{text ? cells?.[id] : grouped(cells?.[id] ?? "")}</td>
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
