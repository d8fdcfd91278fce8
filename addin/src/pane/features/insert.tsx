import type { Sheet } from "../../service/layout";
import { JobButton } from "../../view/signin";
import { Notice } from "../../view/findings";
import type { Job } from "../../view/job";
import type { PaneContext, Feature } from "../feature";
import { RegimePicker } from "../regime";
import { addSheets } from "../sheets";

async function run(pane: PaneContext, job: Job, regime: string, sample: boolean) {
  const { sheets } = await pane.session.json<{ sheets: Sheet[] }>("grid/inputs", { regime, sample }, job.signal);
  await addSheets(pane, job, sheets);
  return (
    <Notice tone="good">
      <h2>{sample ? "The sample is in place" : "The input sheets are in place"}</h2>
      <p>{sample ? "Its figures are made up. Select Compute to see its returns." : "Fill in Settings, list your contracts in Positions, then select Compute."}</p>
    </Notice>
  );
}

function Start({ pane }: { pane: PaneContext }) {
  const start = (regime: string, sample: boolean) => () => {
    pane.jobs.run("Inserting", (job) => run(pane, job, regime, sample));
  };
  const choices = (
    <RegimePicker about={pane.about}>
      {(regime) => (
        <>
          <JobButton jobs={pane.jobs} kind={pane.empty ? "primary" : undefined} onClick={start(regime, true)}>Insert a sample</JobButton>
          <JobButton jobs={pane.jobs} onClick={start(regime, false)}>Insert the input sheets</JobButton>
        </>
      )}
    </RegimePicker>
  );
  return pane.empty ? (
    <section class="card">
      <h2>This workbook is empty</h2>
      <p class="quiet">Try a made-up book, or start your own.</p>
      {choices}
    </section>
  ) : (
    <section>
      <p class="quiet">Compute reads this workbook and writes the returns on sheets of their own. If you keep RBI's forms here, it offers to fill them.</p>
      <details>
        <summary>No book here yet?</summary>
        {choices}
      </details>
    </section>
  );
}

export const insert: Feature = { roles: ["analyst"], place: "start", Control: Start };
