// What Compute offers when a book lacks something: fewer returns, which need less, and a sheet for the settings.
import { useState } from "preact/hooks";
import type { Sheet } from "../../service/layout";
import { JobButton } from "../../view/door";
import { Notice } from "../../view/findings";
import type { Job, Work } from "../../view/job";
import type { Desk } from "../desk";
import { RegimePicker } from "../regime";
import { addSheets } from "../sheets";

/** Choosing none means all that apply. */
export function FormChooser({ desk, regime, forms, compute }: { desk: Desk; regime: string; forms: string[]; compute: (forms: string[]) => Work }) {
  const offered = desk.about.regimes.find(({ id }) => id === regime)?.forms ?? [];
  const [chosen, choose] = useState(forms.filter((id) => offered.some((form) => form.id === id)));
  if (offered.length === 0) return null;
  return (
    <details>
      <summary>{forms.length > 0 ? `Only ${forms.join(", ")}` : "Compute only some returns"}</summary>
      <div class="stack">
        <p class="quiet">Only what they need is asked of the book. Liquidity statements need no yields.</p>
        {offered.map(({ id, label }) => (
          <label key={id} class="tick">
            <input type="checkbox" checked={chosen.includes(id)} onChange={({ currentTarget }) => { choose(currentTarget.checked ? [...chosen, id] : chosen.filter((other) => other !== id)); }} />
            {label}
          </label>
        ))}
        <JobButton jobs={desk.jobs} onClick={() => { desk.jobs.run("Computing", compute(chosen)); }}>{chosen.length > 0 ? "Compute these" : "Compute all"}</JobButton>
      </div>
    </details>
  );
}

async function addSettings(desk: Desk, job: Job, regime: string) {
  const { sheets } = await desk.session.json<{ sheets: Sheet[] }>("grid/inputs", { regime }, job.signal);
  await addSheets(desk, job, sheets.filter(({ name }) => name === "Settings"));
  return <Notice tone="good"><p>Fill in the sheet Settings, then select Compute.</p></Notice>;
}

export function SettingsOffer({ desk }: { desk: Desk }) {
  return (
    <RegimePicker about={desk.about}>
      {(regime) => <JobButton jobs={desk.jobs} kind="primary" onClick={() => { desk.jobs.run("Inserting", (job) => addSettings(desk, job, regime)); }}>Add a Settings sheet</JobButton>}
    </RegimePicker>
  );
}
