// Reports of any kind, under the names of their groups: scenarios, stress tests, transfer pricing and so on.
import type { ComponentChildren } from "preact";
import type { Report } from "../service/result";
import { Bars } from "./ladder";
import { FoldedTable } from "./table";

/** Plots the last of the rows that the report marks, which is the one that the others lead up to. */
function Plot({ report: { chart = [], rows, columns } }: { report: Report }) {
  const row = rows?.find(({ id }) => id === chart[chart.length - 1]);
  const rungs = columns.flatMap(({ id, label, text }) => {
    const gap = row?.cells?.[id];
    return text || id === "total" || !gap || Number.isNaN(Number(gap)) ? [] : [{ label, short: /^\d+[dmy]$/.test(id) ? id : label, gap }];
  });
  if (!row || rungs.length < 2) return null;
  return (
    <div class="plot">
      <p class="legend">{row.label}</p>
      <Bars rungs={rungs} />
    </div>
  );
}

/** after holds what to show below a group, by the id of one of its reports. */
export function Reports({ reports, open, after }: { reports: Report[]; open?: boolean; after?: Record<string, ComponentChildren> }) {
  return (
    <>
      {[...new Set(reports.map(({ group }) => group))].map((group) => (
        <section key={group}>
          <h2>{group}</h2>
          {reports.map((report, index) => report.group === group && (
            <FoldedTable key={index} table={report} caption={report.caption} notes={report.notes} open={open && index === 0}>
              <Plot report={report} />
            </FoldedTable>
          ))}
          {reports.map((report) => report.group === group && after?.[report.id])}
        </section>
      ))}
    </>
  );
}
