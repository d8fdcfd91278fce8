import { select } from "../../excel/host";
import type { Sheet } from "../../service/layout";
import { JobButton } from "../../view/door";
import { counted } from "../../view/figures";
import type { Job } from "../../view/job";
import { type Studies, StudiesView } from "../../view/studies";
import { post, read } from "../book";
import type { Desk, Feature } from "../desk";
import { addSheets, freeName } from "../sheets";

/** An earlier study may bear the ALCO's approval, so it is never replaced. */
async function keep(desk: Desk, job: Job, result: Studies) {
  const sheets: Sheet[] = [];
  for (const sheet of result.sheets ?? []) sheets.push({ ...sheet, name: await freeName(sheet.name, sheets.map(({ name }) => name)) });
  await addSheets(desk, job, sheets);
  return <StudiesView result={result} select={select}><p>Wrote {counted(sheets.length, "sheet")}.</p></StudiesView>;
}

async function run(desk: Desk, job: Job) {
  const reading = await read(job);
  job.progress("Studying");
  const result = await post<Studies>(desk, "study", reading, {}, job.signal);
  return (
    <StudiesView result={result} select={select}>
      <JobButton jobs={desk.jobs} kind="link" onClick={() => { desk.jobs.run("Writing", (next) => keep(desk, next, result)); }}>Write the note and charts</JobButton>
    </StudiesView>
  );
}

export const study: Feature = {
  roles: ["analyst"],
  place: "tools",
  Control: ({ desk }) => <JobButton jobs={desk.jobs} kind="link" onClick={() => { desk.jobs.run("Studying", (job) => run(desk, job)); }}>Study</JobButton>,
};
