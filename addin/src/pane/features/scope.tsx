// What Compute offers when a book lacks something: fewer returns, which need less, and a sheet for the settings.
import { useState } from "preact/hooks";
import type { Sheet } from "../../service/layout";
import { JobButton } from "../../view/signin";
import { Notice } from "../../view/findings";
import type { Job, Work } from "../../view/job";
import type { PaneContext } from "../feature";
import { RegimePicker } from "../regime";
import { addSheets } from "../sheets";

/** Choosing none means all that apply. */
export function FormChooser({ pane, regime, forms, compute }: { pane: PaneContext; regime: string; forms: string[]; compute: (forms: string[]) => Work }) {
  const offered = pane.about.regimes.find(({ id }) => id === regime)?.forms ?? [];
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
        <JobButton jobs={pane.jobs} onClick={() => { pane.jobs.run("Computing", compute(chosen)); }}>{chosen.length > 0 ? "Compute these" : "Compute all"}</JobButton>
      </div>
    </details>
  );
}

async function addSettings(pane: PaneContext, job: Job, regime: string) {
  const { sheets } = await pane.session.json<{ sheets: Sheet[] }>("grid/inputs", { regime }, job.signal);
  await addSheets(pane, job, sheets.filter(({ name }) => name === "Settings"));
  return <Notice tone="good"><p>Fill in the sheet Settings, then select Compute.</p></Notice>;
}

export function SettingsOffer({ pane }: { pane: PaneContext }) {
  return (
    <RegimePicker about={pane.about}>
      {(regime) => <JobButton jobs={pane.jobs} kind="primary" onClick={() => { pane.jobs.run("Inserting", (job) => addSettings(pane, job, regime)); }}>Add a Settings sheet</JobButton>}
    </RegimePicker>
  );
}
