import { useState } from "preact/hooks";
import { drawing } from "../../excel/drawing";
import { dates1904, inExcel, select } from "../../excel/host";
import { write } from "../../excel/write";
import type { Sheet } from "../../service/layout";
import { JobButton } from "../../view/door";
import { Notice } from "../../view/findings";
import type { Job } from "../../view/job";
import type { Desk, Feature } from "../desk";

async function run({ session, offerUndo }: Desk, job: Job, regime: string, sample: boolean) {
  const { sheets } = await session.json<{ sheets: Sheet[] }>("grid/inputs", { regime, sample }, job.signal);
  job.commit();
  await inExcel(async (context) => {
    const system1904 = await dates1904(context);
    await write(context, { drawings: sheets.map((sheet) => drawing(sheet, system1904)), own: false, progress: job.progress, offerUndo });
  });
  if (sheets[0]) await select(sheets[0].name);
  return (
    <Notice tone="good">
      <h2>{sample ? "The sample is in place" : "The input sheets are in place"}</h2>
      <p>{sample ? "Its figures are made up. Select Compute to see its returns." : "Fill in Settings, list your contracts in Positions, then select Compute."}</p>
    </Notice>
  );
}

function Start({ desk }: { desk: Desk }) {
  const { regimes } = desk.about;
  const [regime, setRegime] = useState(regimes[0]?.id ?? "");
  const start = (sample: boolean) => () => {
    desk.jobs.run("Inserting", (job) => run(desk, job, regime, sample));
  };
  const choices = (
    <div class="stack">
      <label>
        Kind of institution
        <select
          value={regime}
          onChange={(event) => {
            setRegime(event.currentTarget.value);
          }}
        >
          {regimes.map(({ id, label }) => <option key={id} value={id}>{label}</option>)}
        </select>
      </label>
      <JobButton jobs={desk.jobs} kind={desk.empty ? "primary" : undefined} onClick={start(true)}>Insert a sample</JobButton>
      <JobButton jobs={desk.jobs} onClick={start(false)}>Insert the input sheets</JobButton>
    </div>
  );
  return desk.empty ? (
    <section class="card">
      <h2>This workbook is empty</h2>
      <p class="quiet">Try a made-up book, or start your own.</p>
      {choices}
    </section>
  ) : (
    <section>
      <p class="quiet">Compute reads this workbook and writes the returns on sheets of their own. Your sheets are not changed.</p>
      <details>
        <summary>No book here yet?</summary>
        {choices}
      </details>
    </section>
  );
}

export const insert: Feature = { roles: ["analyst"], place: "start", Control: Start };
