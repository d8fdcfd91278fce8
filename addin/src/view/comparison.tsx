import { errorIn, type Finding, type Report } from "../service/result";
import { longDate } from "./figures";
import { Findings, Notice } from "./findings";
import { Reports } from "./reports";

/** What moved between two books, as in engine/compare.go. It has only findings if a file could not be read. */
export interface Comparison {
  old?: { as_of: string };
  new?: { as_of: string };
  reports?: Report[];
  findings: Finding[];
}

/** A finding may be about either book, so none leads to a cell. */
export function ComparisonView({ comparison: { old, new: current, reports = [], findings } }: { comparison: Comparison }) {
  const compared = old && current && !errorIn(findings);
  return (
    <>
      <Notice tone={compared ? "good" : "error"}>
        <h2>{compared ? "What moved" : "The books cannot be compared"}</h2>
        {compared && <p>From {longDate(old.as_of)} to {longDate(current.as_of)}</p>}
      </Notice>
      <Findings findings={findings} severity="error" open />
      <Findings findings={findings} severity="warning" open />
      <Reports reports={reports} open />
    </>
  );
}
