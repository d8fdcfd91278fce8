import { assumptions, scratchSheet } from "../../excel/assumptions";
import { inExcel } from "../../excel/host";
import { discard, findSheet, listSheets } from "../../excel/sheets";
import { asFault } from "../../service/fault";
import { JobButton } from "../../view/signin";
import { Notice, Sign } from "../../view/findings";
import type { Job } from "../../view/job";
import type { PaneContext, Feature } from "../feature";

async function run({ about }: PaneContext, job: Job) {
  job.commit();
  const sheet = scratchSheet();
  const tried: { claim: string; tone: "good" | "error" | "note"; said: string }[] = [];
  for (const [index, { claim, applies, check }] of assumptions.entries()) {
    job.progress("Testing", index / assumptions.length);
    try {
      if (applies && !applies()) tried.push({ claim, tone: "note", said: "This Excel does not offer it." });
      else tried.push({ claim, tone: "good", said: await inExcel((context) => check(context, sheet)).then(() => "") });
    } catch (error) {
      tried.push({ claim, tone: "error", said: asFault(error).message });
    }
  }
  await inExcel(async (context) => {
    const scratch = findSheet(await listSheets(context), sheet);
    if (scratch) discard(context, scratch);
    await context.sync();
  });
  const failures = tried.filter(({ tone }) => tone === "error").length;
  const { host, platform, version } = Office.context.diagnostics;
  const words = { good: "ok", error: "FAILED", note: "not tried" };
  const report = [`rbialm ${about.version}; ${[host, platform, version].join(" ")}`, ...tried.map(({ claim, tone, said }) => `${words[tone]}: ${claim} ${said}`.trim())];
  return (
    <>
      <Notice tone={failures > 0 ? "error" : "good"}>
        <h2>{failures > 0 ? `${failures} of ${tried.length} checks failed` : "This Excel behaves as expected"}</h2>
        <p>{failures > 0 ? "Use the browser page for now, and pass on the report below." : "The checks ran on a scratch sheet, which is gone again."}</p>
      </Notice>
      <ul class="findings">
        {tried.map(({ claim, tone, said }) => (
          <li key={claim}>
            <Sign tone={tone} />
            <span>{claim} <span class="quiet">{said}</span></span>
          </li>
        ))}
      </ul>
      <label>
        Report, to copy
        <textarea readOnly rows={4} value={report.join("\n")} />
      </label>
    </>
  );
}

export const selfTest: Feature = {
  roles: ["analyst", "validator"],
  place: "foot",
  Control: ({ pane }) => (
    <JobButton
      jobs={pane.jobs}
      kind="link"
      onClick={() => {
        pane.jobs.run("Testing", (job) => run(pane, job));
      }}
    >
      Self-test
    </JobButton>
  ),
};
