import { useLayoutEffect, useState } from "preact/hooks";
import { select } from "../../excel/host";
import { onSelection, selected } from "../../excel/selection";
import { type Explanation, figureAt, type FigureID } from "../../service/explanation";
import { Fault } from "../../service/fault";
import { type Cell, tableSheet } from "../../service/layout";
import { errorIn, failed } from "../../service/result";
import { JobButton } from "../../view/signin";
import { ExplanationCard, listed } from "../../view/explanation";
import { Notice } from "../../view/findings";
import type { Job } from "../../view/job";
import { Results } from "../../view/results";
import { post } from "../book";
import { computeBook } from "../computed";
import type { PaneContext, Feature, Trail } from "../feature";
import { addSheets, freeName } from "../sheets";

/** The most positions that go on a sheet. The rest are one line. */
const mostOnSheet = 50_000;

/** A larger book is not sent again at each click on a figure, only when asked. */
const mostUnaskedBytes = 5 * 2 ** 20;

async function listAll(pane: PaneContext, job: Job, { reading }: Trail, cell: FigureID) {
  const explanation = await post<Explanation>(pane, "explain", reading, { cell, top: mostOnSheet }, job.signal);
  const error = errorIn(explanation.findings);
  if (error) throw new Fault(error.code, error.message);
  const { title, currency, country, row_label: row, column_label: column, value, unit, contributions } = explanation;
  const lines = contributions.map((part): Cell[] => [
    { text: part.id }, { number: part.amount }, { text: part.sheet && `${part.sheet}!${part.cell ?? ""}` }, { text: part.head }, { date: part.first_date },
    { date: part.last_date }, { text: part.rule }, { text: part.source }, { number: part.weight }, { number: part.duration }, { text: part.formula && `=${part.formula}` },
  ]);
  const captions = ["Part", `Share (${unit ?? ""})`, "Found at", "Kind", "From", "To", "Rule", "Source", "Weight", "Duration", "In Excel"];
  const whole: Cell[] = [{ text: "The figure", style: { bold: true } }, { number: value, style: { bold: true } }, { text: [title, country ?? currency, row, column].join(" · ") }];
  const name = await freeName("Explain");
  await addSheets(pane, job, [tableSheet(name, captions, [...lines, whole])]);
  return <Notice tone="good"><p>The positions are listed on the sheet {name}.</p></Notice>;
}

interface Chosen {
  figure: FigureID;
  /** What the cell shows, if it is in the figure's own unit. */
  shown?: unknown;
  asked: boolean;
}

function differs({ shown }: Chosen, { value = "" }: Explanation): boolean {
  return typeof shown === "number" && Math.abs(shown - Number(value)) > 0.51 * 10 ** -(value.split(".")[1]?.length ?? 0) + Math.abs(shown) * 1e-14;
}

function Follower({ pane, trail }: { pane: PaneContext; trail: Trail }) {
  const [chosen, choose] = useState<Chosen | null>(null);
  useLayoutEffect(() => {
    async function follow(): Promise<void> {
      const { sheet, cell, value } = await selected();
      const own = figureAt(trail.grids, sheet, cell);
      const figure = own ?? figureAt(trail.forms, sheet, cell);
      // Any other cell leaves the card as it is, so that the analyst can visit each position in turn.
      if (figure) choose({ figure, shown: own ? value : undefined, asked: trail.reading.cells.size <= mostUnaskedBytes });
    }
    choose(null);
    return onSelection(() => void follow().catch(() => undefined)); // Excel does not answer in edit mode
  }, [trail]);
  if (!chosen || pane.jobs.running) return null;
  if (!chosen.asked) return <button onClick={() => { choose({ ...chosen, asked: true }); }}>Explain the selected figure</button>;
  return (
    <ExplanationCard
      figure={chosen.figure}
      explain={(cell, signal) => post<Explanation>(pane, "explain", trail.reading, { cell, top: listed }, signal)}
      show={(figure) => { choose(figure && { figure, asked: true }); }}
      select={select}
    >
      {(explanation) => (
        <>
          {differs(chosen, explanation) && <p class="trouble" role="alert">The cell shows {String(chosen.shown)}, which is not what the book gives. Compute again.</p>}
          {explanation.positions > 0 && (
            <JobButton jobs={pane.jobs} kind="link" onClick={() => { choose(null); pane.jobs.run("Listing", (job) => listAll(pane, job, trail, chosen.figure)); }}>
              List all on a new sheet
            </JobButton>
          )}
        </>
      )}
    </ExplanationCard>
  );
}

/** Shows what is behind whichever figure is selected, once there are figures. */
export const follow: Feature = { roles: ["analyst"], place: "above", Control: ({ pane }) => pane.trail && <Follower pane={pane} trail={pane.trail} /> };

/** Picks up the trail in a workbook that was computed earlier, and writes nothing. */
async function run(pane: PaneContext, job: Job) {
  const { reading, result, grids = [], forms } = await computeBook(pane, job);
  if (failed(result)) return <Results result={result} select={select} />;
  const written = grids.filter(({ sheet }) => reading.listed.some(({ name, saved }) => saved && name.toLowerCase() === sheet.toLowerCase()));
  if (written.length === 0 && !forms?.grids.length) throw new Fault("explain.nothing", "This workbook has no returns yet. Select Compute first.");
  pane.setTrail({ reading, grids: written, forms: forms?.grids ?? [] });
  return <Notice tone="note"><p>Select a figure in any of the returns to see the positions behind it.</p></Notice>;
}

export const explain: Feature = {
  roles: ["analyst"],
  place: "tools",
  Control: ({ pane }) => <JobButton jobs={pane.jobs} kind="link" onClick={() => { pane.jobs.run("Reading", (job) => run(pane, job)); }}>Explain</JobButton>,
};
