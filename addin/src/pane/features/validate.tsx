import { select } from "../../excel/host";
import type { Finding } from "../../service/result";
import type { Verdict } from "../../service/verdict";
import { JobButton } from "../../view/signin";
import type { Job } from "../../view/job";
import { VerdictView } from "../../view/verdict";
import { post, read } from "../book";
import type { PaneContext, Feature } from "../feature";

async function run(pane: PaneContext, job: Job, againstBook: boolean) {
  const reading = await read(job, { detail: true, returns: true });
  job.progress("Validating");
  const verdict = await post<Verdict>(pane, "validate", reading, { against_book: againstBook }, job.signal);
  const unsearched = reading.large.map((sheet): Finding => ({
    severity: "note", code: "excel.large", sheet, message: "This sheet is too large for the pane to search for forms. If it holds any, use the browser page.",
  }));
  return (
    <VerdictView verdict={{ ...verdict, findings: [...verdict.findings, ...unsearched] }} select={select}>
      {!againstBook && Boolean(verdict.forms?.length) && <Start pane={pane} kind="link" againstBook>Also compare with the book</Start>}
    </VerdictView>
  );
}

function Start({ pane, kind, againstBook = false, children }: { pane: PaneContext; kind?: string; againstBook?: boolean; children: string }) {
  return <JobButton jobs={pane.jobs} kind={kind} onClick={() => { pane.jobs.run("Validating", (job) => run(pane, job, againstBook)); }}>{children}</JobButton>;
}

export const validate: Feature = {
  roles: ["analyst", "validator"],
  place: "toolbar",
  Control: ({ pane }) => <Start pane={pane} kind={pane.user.roles.includes("analyst") ? undefined : "primary wide"}>Validate</Start>,
};
