import { drawing } from "../../excel/drawing";
import { inExcel, select } from "../../excel/host";
import { readWorkbook } from "../../excel/read";
import { survey, type Surveyed } from "../../excel/survey";
import { write } from "../../excel/write";
import { Fault } from "../../service/fault";
import type { Sheet } from "../../service/layout";
import { failed, type Finding, type Result } from "../../service/result";
import { asJSON, checkSize } from "../../service/session";
import { JobButton } from "../../view/door";
import { counted } from "../../view/figures";
import { Place } from "../../view/findings";
import type { Job } from "../../view/job";
import { Results } from "../../view/results";
import type { Desk, Feature } from "../desk";

/** A sheet from an earlier run that this one has no use for is emptied. Deleting it would break formulas that refer to it. */
function retired(name: string): Sheet {
  const text = "The latest returns do not include this sheet, so its figures were cleared. You can delete it.";
  return { name, widths: null, rows: [{ cells: [{ text, style: { italic: true } }] }] };
}

function cautions(sheets: Surveyed[], manual: boolean): Finding[] {
  const found: Finding[] = sheets
    .filter((sheet) => sheet.rearranged)
    .map(({ name }) => ({
      severity: "warning",
      code: "excel.rearranged",
      sheet: name,
      message: "Rows or columns were put in or taken out here, so the sheet was left alone and still holds an earlier run's figures. Rename or delete it.",
    }));
  if (manual) {
    found.push({ severity: "warning", code: "excel.manual", message: "The workbook calculates by hand, so its formulas may be out of date. Press F9 and compute again." });
  }
  return found;
}

async function run({ session, about, offerUndo }: Desk, job: Job) {
  const { surveyed, workbook, manual } = await inExcel(async (context) => {
    const application = context.application.load("calculationMode");
    const sheets = await survey(context);
    return { surveyed: sheets, workbook: await readWorkbook(context, sheets, job), manual: application.calculationMode === "Manual" };
  });
  if (workbook.sheets.length === 0) throw new Fault("excel.empty", "This workbook is empty. Insert the input sheets or a sample first.");

  job.progress("Computing");
  const body = asJSON({ workbook, taken: surveyed.filter((sheet) => !sheet.saved).map((sheet) => sheet.name) });
  checkSize(about, body.size);
  const { result, sheets } = await session.json<{ result: Result; sheets: Sheet[] }>("grid/compute", body, job.signal);
  const earlier = surveyed.filter((sheet) => sheet.saved);
  if (failed(result)) {
    return (
      <Results result={result} select={select}>
        <p>Nothing was written{earlier.length > 0 && ", so the returns in this workbook are from an earlier run"}. Select an error to go to its cell.</p>
      </Results>
    );
  }

  job.commit();
  const unused = earlier.filter(({ name }) => !sheets.some((sheet) => sheet.name.toLowerCase() === name.toLowerCase()));
  const drawings = [...sheets, ...unused.map(({ name }) => retired(name))].map((sheet) => drawing(sheet, workbook.dates_1904));
  const differences = await inExcel((context) => write(context, { drawings, own: true, progress: job.progress, offerUndo }));
  if (sheets[0] && earlier.length === 0) await select(sheets[0].name).catch(() => undefined); // only a courtesy
  return (
    <Results result={{ ...result, findings: [...differences, ...cautions(surveyed, manual), ...result.findings] }} select={select}>
      <details class="written">
        <summary>Wrote {counted(sheets.length, "sheet")}{unused.length > 0 && `; ${unused.length} no longer needed`}</summary>
        {drawings.map(({ name }) => <Place key={name} sheet={name} select={select} />)}
      </details>
    </Results>
  );
}

export const compute: Feature = {
  roles: ["analyst"],
  place: "toolbar",
  Control: ({ desk }) => (
    <JobButton
      jobs={desk.jobs}
      kind={desk.empty ? "wide" : "primary wide"}
      onClick={() => {
        desk.jobs.run("Computing", (job) => run(desk, job));
      }}
    >
      Compute
    </JobButton>
  ),
};
