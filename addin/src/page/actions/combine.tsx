import type { Finding, Limit, Table } from "../../service/result";
import { asJSON } from "../../service/session";
import { counted, longDate } from "../../view/figures";
import { Findings, Notice } from "../../view/findings";
import type { Job } from "../../view/job";
import { Limits } from "../../view/limits";
import type { SignedIn } from "../../view/signin";
import { FoldedTable } from "../../view/table";
import { type Action, amended } from "../action";
import { Download } from "../download";

/** As in internal/templating/combine.go. It has no figures unless it passed. */
interface Combination {
  passed?: boolean;
  institution?: string;
  as_of?: string;
  branches?: { file: string; name?: string; regime?: string; as_of?: string; forms: unknown[] }[];
  limits?: Limit[];
  shares?: (Table & { caption?: string })[];
  findings: (Finding & { file?: string })[];
}

/** What only the head office knows. */
const settings = [
  { key: "institution", label: "The institution's name" },
  { key: "net_worth", label: "Its net worth, ₹ crore" },
  { key: "financing_note", label: "How a breach will be financed" },
  { key: "decimals", label: "Round to decimal places" },
];

type Typed = Record<string, string>;

function Files({ branches = [] }: Combination) {
  const columns = ["Branch", "Regime", "As on", "Forms"].map((label) => ({ id: label, label, text: true }));
  const rows = branches.map(({ file, name = "", regime = "", as_of: asOf, forms }) => ({
    id: file, label: file, cells: { Branch: name, Regime: regime, "As on": asOf ? longDate(asOf) : "", Forms: String(forms.length) },
  }));
  return rows.length > 0 ? <FoldedTable open table={{ title: counted(rows.length, "file"), columns, rows }} /> : null;
}

function Settings({ typed, apply }: { typed: Typed; apply: (typed: Typed) => void }) {
  const submit = (event: Event): void => {
    event.preventDefault();
    const fields = new FormData(event.currentTarget as HTMLFormElement);
    apply(Object.fromEntries(settings.map(({ key }) => [key, (fields.get(key) as string).trim()])));
  };
  return (
    <form class="options" onSubmit={submit}>
      {settings.map(({ key, label }) => <label key={key}>{label}<input name={key} defaultValue={typed[key]} autocomplete="off" /></label>)}
      <button>Apply</button>
    </form>
  );
}

async function addUp(signedIn: SignedIn, files: FormData, typed: Typed, job: Job) {
  const { session, jobs } = signedIn;
  const form = amended(files, {});
  for (const [key, value] of Object.entries(typed)) if (value) form.append("settings", `${key}=${value}`);
  const sum = await session.json<Combination>("combine", form, job.signal);
  const { passed, institution, as_of: asOf, branches = [], limits = [], shares = [] } = sum;
  const findings = sum.findings.map(({ file, sheet, ...rest }) => ({ ...rest, sheet: [file, sheet].filter(Boolean).join(" · ") }));
  const apply = (next: Typed): void => {
    jobs.run("Working", (again) => addUp(signedIn, files, next, again));
  };
  return (
    <>
      {passed ? (
        <Notice tone={findings.length > 0 ? "warning" : "good"}>
          <h2>Added up {counted(branches.length, "return")}</h2>
          <p>{institution} · {asOf && longDate(asOf)}</p>
          <div class="toolbar">
            <Download primary name="combined-returns.xlsx" fetch={() => session.file("combine/workbook", form)}>Download the combined returns</Download>
            <Download name="combined-returns.json" fetch={() => Promise.resolve(asJSON(sum, 2))}>JSON</Download>
          </div>
        </Notice>
      ) : (
        <Notice tone="error"><h2>The returns were not added up</h2></Notice>
      )}
      <Findings findings={findings} severity="error" open />
      <Findings findings={findings} severity="warning" open={passed} />
      {(Boolean(passed) || Object.values(typed).some(Boolean)) && <Settings typed={typed} apply={apply} />}
      {limits.length > 0 && <Limits limits={limits} unjudged={[]} findings={[]} />}
      <section>
        {shares.map((table, index) => <FoldedTable key={index} table={table} caption={table.caption} open={index === 0} />)}
        <Files {...sum} />
      </section>
    </>
  );
}

export const combine: Action = {
  label: "Add up branches",
  roles: ["analyst"],
  field: "file",
  settings: [],
  someForms: true,
  prompt: "Drop every branch's filled returns here",
  hint: "Choose them all at once. They may be in any layout and unit.",
  extras: [{ field: "mapping", label: "A mapping file, if they need one" }],
  run: async (signedIn, { files, form }, job) =>
    files.length < 2 ? <Notice tone="note"><p>Choose the files of two or more branches at once.</p></Notice> : addUp(signedIn, form, {}, job),
};
