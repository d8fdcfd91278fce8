import { select } from "../../excel/host";
import type { Sheet } from "../../service/layout";
import { JobButton } from "../../view/signin";
import { counted } from "../../view/figures";
import type { Job } from "../../view/job";
import { type Studies, StudiesView } from "../../view/studies";
import { post, read } from "../book";
import type { PaneContext, Feature } from "../feature";
import { addSheets, freeName } from "../sheets";

/** An earlier study may bear the ALCO's approval, so it is never replaced. */
async function keep(pane: PaneContext, job: Job, result: Studies) {
  const sheets: Sheet[] = [];
  for (const sheet of result.sheets ?? []) sheets.push({ ...sheet, name: await freeName(sheet.name, sheets.map(({ name }) => name)) });
  await addSheets(pane, job, sheets);
  return <StudiesView result={result} select={select}><p>Wrote {counted(sheets.length, "sheet")}.</p></StudiesView>;
}

async function run(pane: PaneContext, job: Job) {
  const reading = await read(job);
  job.progress("Studying");
  const result = await post<Studies>(pane, "study", reading, {}, job.signal);
  return (
    <StudiesView result={result} select={select}>
      <JobButton jobs={pane.jobs} kind="link" onClick={() => { pane.jobs.run("Writing", (next) => keep(pane, next, result)); }}>Write the note and charts</JobButton>
    </StudiesView>
  );
}

export const study: Feature = {
  roles: ["analyst"],
  place: "tools",
  Control: ({ pane }) => <JobButton jobs={pane.jobs} kind="link" onClick={() => { pane.jobs.run("Studying", (job) => run(pane, job)); }}>Study</JobButton>,
};
