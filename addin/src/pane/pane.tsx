import { useEffect, useState } from "preact/hooks";
import { inExcel, select } from "../excel/host";
import { JobButton, mayUse, type SignedIn } from "../view/signin";
import { Notice } from "../view/findings";
import { Outcome } from "../view/job";
import type { PaneContext, Feature, Trail } from "./feature";
import { features } from "./features";

/** The way to take back the last write. It outlives a sign-in. */
let undo: (() => Promise<void>) | null = null;

const isEmpty = (): Promise<boolean> =>
  inExcel(async (context) => {
    const sheets = context.workbook.worksheets.load("items/name");
    await context.sync();
    const used = sheets.items.map((sheet) => sheet.getUsedRangeOrNullObject(true).load("rowCount"));
    await context.sync();
    return used.every((range) => range.isNullObject);
  });

export function Pane(signedIn: SignedIn) {
  const { jobs, user, about } = signedIn;
  const [empty, setEmpty] = useState(false);
  const [trail, setTrail] = useState<Trail | null>(null);
  const idle = jobs.running === null;
  useEffect(() => {
    if (idle) isEmpty().then(setEmpty, () => undefined); // in edit mode, the last answer stands
  }, [idle]);

  const offerUndo: PaneContext["offerUndo"] = (offered) => {
    undo = offered;
    setEmpty(false);
  };
  const pane: PaneContext = { ...signedIn, empty, trail, setTrail, offerUndo };
  const at = (place: Feature["place"]) =>
    features.map(({ Control, ...feature }, index) => feature.place === place && mayUse(user, feature.roles) && <Control key={index} pane={pane} />);
  const takeBack = (): void => {
    jobs.run("Undoing", async (job) => {
      job.commit();
      await undo?.();
      undo = null;
      setTrail(null);
      return <Notice tone="good"><p>The last write was undone.</p></Notice>;
    });
  };
  return (
    <>
      <main>
        <div class="toolbar">
          {at("toolbar")}
          {undo && <JobButton jobs={jobs} onClick={takeBack}>Undo</JobButton>}
        </div>
        {!empty && <nav class="tools" aria-label="More">{at("tools")}</nav>}
        {at("above")}
        <Outcome jobs={jobs} select={select} />
        {idle && (empty || !(jobs.outcome.view ?? jobs.outcome.fault)) && at("start")}
      </main>
      <footer>
        {at("foot")}
        <span class="quiet">rbialm {about.version}</span>
      </footer>
    </>
  );
}
