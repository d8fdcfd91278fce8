import { Fault } from "../../service/fault";
import { type Cell, tableSheet } from "../../service/layout";
import { errorIn, type Finding } from "../../service/result";
import { JobButton } from "../../view/signin";
import { counted } from "../../view/figures";
import { Notice } from "../../view/findings";
import type { Job } from "../../view/job";
import { post, read } from "../book";
import type { PaneContext } from "../feature";
import { addSheets, freeName } from "../sheets";

type Rate = Record<"id" | "sheet" | "cell" | "head" | "business_unit" | "currency" | "balance" | "rate" | "transfer_rate" | "spread", string>;

/** None is a caption of a Positions table, so the list is never taken for part of the book. */
const captions = ["Priced", "Found at", "Kind", "Priced for", "Priced in", "Sum priced", "Own rate (% a year)", "Transfer rate (% a year)", "Spread (₹ a year)"];

async function run(pane: PaneContext, job: Job) {
  const reading = await read(job);
  job.progress("Pricing");
  const { rates, findings } = await post<{ rates: Rate[]; findings: Finding[] }>(pane, "price", reading, {}, job.signal);
  const error = errorIn(findings);
  if (error) throw new Fault(error.code, error.message, error.sheet ? { sheet: error.sheet, cell: error.cell } : undefined);
  const [amount, percent] = [{ format: "#,##0.00" }, { format: "0.0000" }];
  const lines = rates.map((one): Cell[] => [
    { text: one.id }, { text: `${one.sheet}!${one.cell}` }, { text: one.head }, { text: one.business_unit }, { text: one.currency },
    { number: one.balance, style: amount }, { number: one.rate, style: percent }, { number: one.transfer_rate, style: percent }, { number: one.spread, style: amount },
  ]);
  const name = await freeName("Transfer rates");
  await addSheets(pane, job, [tableSheet(name, captions, lines)]);
  return <Notice tone="good"><p>Listed {counted(rates.length, "position")} on the sheet {name}. The sheet is yours: Compute does not update it.</p></Notice>;
}

export function PriceButton({ pane }: { pane: PaneContext }) {
  return <JobButton jobs={pane.jobs} kind="link" onClick={() => { pane.jobs.run("Pricing", (job) => run(pane, job)); }}>List every position's transfer rate</JobButton>;
}
