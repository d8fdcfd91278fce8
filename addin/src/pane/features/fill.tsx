// The offer to fill the forms that the analyst keeps in the workbook. Nothing is written until it is taken.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { inExcel, select } from "../../excel/host";
import { setNames } from "../../excel/names";
import { type Edit, editsFor, type Entry, held, patch } from "../../excel/patch";
import { Fault } from "../../service/fault";
import { errorIn, type Finding } from "../../service/result";
import type { Review } from "../../service/review";
import { JobButton } from "../../view/signin";
import { counted, grouped } from "../../view/figures";
import { Findings, Place } from "../../view/findings";
import type { Job, Work } from "../../view/job";
import { ReviewView } from "../../view/review";
import { post } from "../book";
import { computeBook, type Forms } from "../computed";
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

/** Keeps choices in the workbook as defined names. Each names a cell, so the forms must stand where they did. */
async function keepChoices(pane: PaneContext, job: Job, before: Review, choices: string[]): Promise<void> {
  const { reading, forms } = await computeBook(pane, job);
  const places = (review?: Review): string => JSON.stringify(review?.items.map(({ sheet, cell, caption }) => [sheet, cell, caption]));
  if (places(forms?.review) !== places(before)) throw new Fault("excel.changed", "The book or its forms have been changed in the meantime, so nothing was kept. Select Compute again.");
  const { names, findings } = await post<{ names: Record<string, string>; findings: Finding[] }>(pane, "settle", reading, { choices }, job.signal);
  const error = errorIn(findings);
  if (error) throw new Fault(error.code, error.message);
  job.commit();
  await inExcel((context) => setNames(context, reading.listed.map(({ name }) => name), names, pane.offerUndo));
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
  /** Computes the book again, once the workbook has changed. */
  again: Work;
  /** Another course to take. */
  children?: ComponentChildren;
}

export function FillOffer({ pane, forms: { found, findings, review }, edits, fill, again, children }: Props) {
  const [spared, setSpared] = useState<string[]>([]);
  const sheets = [...new Set(found.map(({ sheet }) => sheet))];
  const chosen = sheets.filter((sheet) => !spared.includes(sheet));
  const count = edits.filter(({ sheet }) => chosen.includes(sheet)).length;
  const stopped = errorIn(findings) !== undefined;
  const doubts = review.items.some(({ doubtful }) => doubtful);
  function keep(choices: string[]) {
    const work: Work = async (job) => {
      await keepChoices(pane, job, review, choices);
      return again(job);
    };
    return <JobButton jobs={pane.jobs} kind="primary" onClick={() => { pane.jobs.run("Saving", work); }}>Keep these choices</JobButton>;
  }
  return (
    <section class="card stack offer">
      <h2>{stopped ? "Your forms cannot be filled" : `This workbook has ${counted(found.length, "RBI form")}`}</h2>
      <p class="quiet">{stopped ? `They still hold whatever they held. ${doubts ? "Settle the doubts below." : "Mend the errors below and compute again."}` : "Filling changes only the cells listed here, and can be undone."}</p>
      <ReviewView review={review} select={select} use={keep} />
      <Findings findings={findings} severity="error" select={select} open={!doubts} />
      <Findings findings={findings} severity="warning" select={select} />
      <Findings findings={findings.filter(({ code }) => code === "cell.replaced")} severity="note" select={select} />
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
                {found.map((form, index) => form.sheet === sheet && <p key={index} class="quiet">{[form.title, form.country ?? form.currency].filter(Boolean).join(" · ")}</p>)}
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
