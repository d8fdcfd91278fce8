import { select } from "../../excel/host";
import type { Finding } from "../../service/result";
import type { Verdict } from "../../service/verdict";
import { JobButton } from "../../view/door";
import type { Job } from "../../view/job";
import { VerdictView } from "../../view/verdict";
import { post, read } from "../book";
import type { Desk, Feature } from "../desk";

async function run(desk: Desk, job: Job, againstBook: boolean) {
  const reading = await read(job, { detail: true, returns: true });
  job.progress("Validating");
  const verdict = await post<Verdict>(desk, "validate", reading, { against_book: againstBook }, job.signal);
  const unsearched = reading.large.map((sheet): Finding => ({
    severity: "note", code: "excel.large", sheet, message: "This sheet is too large for the pane to search for forms. If it holds any, use the browser page.",
  }));
  return (
    <VerdictView verdict={{ ...verdict, findings: [...verdict.findings, ...unsearched] }} select={select}>
      {!againstBook && Boolean(verdict.forms?.length) && <Start desk={desk} kind="link" againstBook>Also compare with the book</Start>}
    </VerdictView>
  );
}

function Start({ desk, kind, againstBook = false, children }: { desk: Desk; kind?: string; againstBook?: boolean; children: string }) {
  return <JobButton jobs={desk.jobs} kind={kind} onClick={() => { desk.jobs.run("Validating", (job) => run(desk, job, againstBook)); }}>{children}</JobButton>;
}

export const validate: Feature = {
  roles: ["analyst", "validator"],
  place: "toolbar",
  Control: ({ desk }) => <Start desk={desk} kind={desk.user.roles.includes("analyst") ? undefined : "primary wide"}>Validate</Start>,
};
