// The offer to fill the forms that the analyst keeps in the workbook. Nothing is written until it is taken.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { inExcel, select } from "../../excel/host";
import { type Edit, editsFor, type Entry, held, patch } from "../../excel/patch";
import { Fault } from "../../service/fault";
import { errorIn, type Finding } from "../../service/result";
import { JobButton } from "../../view/signin";
import { counted, grouped } from "../../view/figures";
import { Findings, Place } from "../../view/findings";
import type { Job } from "../../view/job";
import type { Forms } from "../computed";
import type { PaneContext } from "../feature";

/** Makes the edits, and gives a warning for each sheet whose own formulas do not then come to the returns' figures. */
export async function fillForms({ offerUndo }: PaneContext, job: Job, { checks, writes }: Pick<Forms, "checks" | "writes">, edits: Edit[]): Promise<Finding[]> {
  job.commit();
  const results = await inExcel(async (context) => {
    // A cell that was right when the changes were listed may have been typed in since.
    const listed = new Set(edits.map(({ sheet, cell }) => `${sheet}!${cell}`));
    const unlisted = (await editsFor(context, writes)).find(({ sheet, cell }) => !listed.has(`${sheet}!${cell}`));
    if (unlisted) throw new Fault("excel.changed", "This cell has been changed in the meantime, so nothing was written. Start again.", unlisted);
    await patch(context, edits, offerUndo);
    return held(context, checks);
  });
  const wrong = results.filter(([{ value: figure, tolerance }, , value]) => !(Math.abs(Number(value) - Number(figure)) <= tolerance));
  return wrong
    .filter(([{ sheet }], index) => wrong.findIndex(([other]) => other.sheet === sheet) === index)
    .map(([{ sheet, cell, value: figure }, , value]) => ({
      severity: "warning", code: "excel.differs", sheet, cell,
      message: `The form's own formula gives ${String(value)} here, where the figure should be ${figure}. Mend the formula, and do not file the sheet while they differ.`,
    }));
}

const shown = (entry: Entry): string => (entry === "" ? "empty" : typeof entry === "number" ? grouped(String(entry)) : String(entry).replace(/^'/, ""));

/** A form has a thousand cells, so they are drawn only once they are asked for. */
function Changes({ edits }: { edits: Edit[] }) {
  const [open, setOpen] = useState(false);
  const replaced = edits.filter(({ before }) => before !== "").length;
  if (edits.length === 0) return <p class="quiet">Up to date</p>;
  return (
    <details onToggle={({ currentTarget }) => { setOpen(currentTarget.open); }}>
      <summary>{counted(edits.length, "cell")}{replaced > 0 && `, ${grouped(String(replaced))} not empty`}</summary>
      <ul class="changes">
        {open && edits.map(({ sheet, cell, before, after, date }) => (
          <li key={cell}>
            <button class="link" onClick={() => void select(sheet, cell).catch(() => undefined)}>{cell}</button>
            <span><span class="quiet">{shown(before)} →</span> {date ?? shown(after)}</span>
          </li>
        ))}
      </ul>
    </details>
  );
}

interface Props {
  pane: PaneContext;
  forms: Forms;
  edits: Edit[];
  fill: (job: Job, sheets: string[]) => Promise<ComponentChildren>;
  /** Another course to take. */
  children?: ComponentChildren;
}

export function FillOffer({ pane, forms: { found, findings }, edits, fill, children }: Props) {
  const [spared, setSpared] = useState<string[]>([]);
  const sheets = [...new Set(found.map(({ sheet }) => sheet))];
  const chosen = sheets.filter((sheet) => !spared.includes(sheet));
  const count = edits.filter(({ sheet }) => chosen.includes(sheet)).length;
  const stopped = errorIn(findings) !== undefined;
  return (
    <section class="card stack offer">
      <h2>{stopped ? "Your forms cannot be filled" : `This workbook has ${counted(found.length, "RBI form")}`}</h2>
      <p class="quiet">{stopped ? "They still hold whatever they held. Mend the errors below and compute again." : "Filling changes only the cells listed here, and can be undone."}</p>
      <Findings findings={findings} severity="error" select={select} open />
      <Findings findings={findings} severity="warning" select={select} />
      {!stopped && (
        <ul class="findings">
          {sheets.map((sheet) => (
            <li key={sheet}>
              <input
                type="checkbox"
                aria-label={`Fill ${sheet}`}
                checked={chosen.includes(sheet)}
                onChange={({ currentTarget }) => { setSpared(currentTarget.checked ? spared.filter((name) => name !== sheet) : [...spared, sheet]); }}
              />
              <div>
                <Place sheet={sheet} select={select} />
                {found.map((form, index) => form.sheet === sheet && <p key={index} class="quiet">{[form.title, form.currency].filter(Boolean).join(" · ")}</p>)}
                <Changes edits={edits.filter((edit) => edit.sheet === sheet)} />
              </div>
            </li>
          ))}
        </ul>
      )}
      {!stopped && count > 0 && (
        <JobButton jobs={pane.jobs} kind="primary pinned" onClick={() => { pane.jobs.run("Filling", (job) => fill(job, chosen)); }}>Fill {counted(count, "cell")}</JobButton>
      )}
      {children}
    </section>
  );
}
