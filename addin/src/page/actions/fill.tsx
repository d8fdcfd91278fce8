import { errorIn, type Finding } from "../../service/result";
import { asJSON } from "../../service/session";
import { counted } from "../../view/figures";
import { Findings, Notice } from "../../view/findings";
import { FoldedTable } from "../../view/table";
import { type Action, copyName, forBook, savedMapping } from "../action";
import { Download } from "../download";

/** As in internal/fill. It has only findings if a file could not be read. */
interface Plan {
  forms?: { form: string; currency: string; unit: string; figures: number; blocks: { sheet: string }[] }[];
  changes?: { sheet: string; cell: string; old: string; new: string }[];
  draft_mapping?: object;
  findings: Finding[];
}

const words = (...labels: string[]) => labels.map((label) => ({ id: label, label, text: true }));

function Tables({ plan: { forms = [], changes = [] } }: { plan: Plan }) {
  const found = forms.map(({ form, currency, unit, figures, blocks }) => ({
    id: form, label: blocks[0]?.sheet ?? "", cells: { Form: form, Currency: currency, Unit: unit, Figures: String(figures) },
  }));
  // Only what is written over is listed: a blank template has thousands of cells, and loses nothing.
  const replaced = changes.filter(({ old }) => old !== "").map(({ sheet, cell, old, new: now }) => ({ id: cell, label: `${sheet}!${cell}`, cells: { Was: old, Now: now } }));
  return (
    <section>
      {found.length > 0 && <FoldedTable open table={{ title: counted(found.length, "form"), columns: words("Form", "Currency", "Unit", "Figures"), rows: found }} />}
      {replaced.length > 0 && <FoldedTable table={{ title: `${counted(replaced.length, "cell")} written over`, columns: words("Was", "Now"), rows: replaced }} />}
    </section>
  );
}

export const fill: Action = {
  ...forBook,
  label: "Fill a template",
  extras: [{ field: "template", label: "The template to fill", required: true }, { field: "mapping", label: "Its mapping file, if it needs one" }, savedMapping],
  async run({ session }, { form }, job) {
    const plan = await session.json<Plan>("fill/plan", form, job.signal);
    const { findings, changes = [], draft_mapping: draft } = plan;
    const { name } = form.get("template") as File;
    return (
      <>
        {errorIn(findings) ? (
          <Notice tone="error">
            <h2>The template was not filled</h2>
            {draft && <div class="toolbar"><Download name="mapping.json" fetch={() => Promise.resolve(asJSON(draft, 2))}>Download a mapping file to complete</Download></div>}
          </Notice>
        ) : (
          <Notice tone={findings.some(({ severity }) => severity === "warning") ? "warning" : "good"}>
            <h2>Filled {counted(changes.length, "cell")} of {name}</h2>
            <div class="toolbar"><Download primary name={copyName(name, "-filled")} fetch={() => session.file("fill", form)}>Download the filled file</Download></div>
          </Notice>
        )}
        <Findings findings={findings} severity="error" open />
        <Findings findings={findings} severity="warning" open />
        <Tables plan={plan} />
        <Findings findings={findings} severity="note" />
      </>
    );
  },
};
