import type { ComponentChildren } from "preact";
import type { Sheet } from "../service/layout";
import { errorIn, type Finding } from "../service/result";
import { counted, longDate, withUnit } from "./figures";
import { Findings, Notice, type Select, Sign } from "./findings";
import { FoldedTable } from "./table";

interface Study {
  title: string;
  method: string;
  from: string;
  to: string;
  estimates: { id: string; label: string; percent: string }[];
  back_test: { passed: boolean; summary: string };
  notes?: string[];
}

/** As in internal/study/result.go. It has only findings if a file could not be read. */
export interface Studies {
  studies?: Study[];
  behaviour?: { head: string; statement: string; bucket: string; percent: string }[];
  sheets?: Sheet[];
  findings: Finding[];
}

function One({ study: { title, method, from, to, estimates, back_test: test, notes = [] } }: { study: Study }) {
  return (
    <section class="stack">
      <h2>{title}</h2>
      <dl class="tiles">
        {estimates.map(({ id, label, percent }) => <div key={id}><dt>{label}</dt><dd>{withUnit(percent)}</dd></div>)}
      </dl>
      <details>
        <summary><Sign tone={test.passed ? "good" : "warning"} /> Back-test {test.passed ? "passed" : "failed"}</summary>
        {[test.summary, `${longDate(from)} to ${longDate(to)}. ${method}`, ...notes].map((text) => <p key={text} class="quiet">{text}</p>)}
      </details>
    </section>
  );
}

export function StudiesView({ result: { studies = [], behaviour = [], findings }, select, children }: { result: Studies; select?: Select; children: ComponentChildren }) {
  const failed = errorIn(findings) !== undefined;
  const doubtful = studies.filter(({ back_test: test }) => !test.passed).length;
  const columns = [{ id: "statement", label: "Statement", text: true }, { id: "bucket", label: "Bucket", text: true }, { id: "percent", label: "Per cent" }];
  return (
    <>
      <Notice tone={failed ? "error" : doubtful > 0 ? "warning" : "good"}>
        <h2>{failed ? "The history cannot be studied" : `${counted(studies.length, "behaviour")} estimated`}</h2>
        {!failed && <p>The returns do not change until the ALCO approves the rows and they are put in Behaviour.</p>}
        {!failed && children}
      </Notice>
      <Findings findings={findings} severity="error" select={select} open />
      <Findings findings={findings} severity="warning" select={select} open />
      <div class="panels">{studies.map((study, index) => <One key={index} study={study} />)}</div>
      {behaviour.length > 0 && <FoldedTable table={{ title: "Rows for Behaviour", columns, rows: behaviour.map((cells) => ({ id: cells.head, label: cells.head, cells })) }} />}
    </>
  );
}
