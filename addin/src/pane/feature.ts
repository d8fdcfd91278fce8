import type { ComponentType } from "preact";
import type { Grid } from "../service/explanation";
import type { SignedIn } from "../view/signin";
import type { Reading } from "./book";

/** The book from which the figures on show were computed, and where those figures stand. */
export interface Trail {
  reading: Reading;
  /** On the pane's own sheets. */
  grids: Grid[];
  /** On the analyst's forms, where they may be in another unit. */
  forms: Grid[];
}

/** What a feature of the pane works with. */
export interface PaneContext extends SignedIn {
  /** Whether the workbook held no value when last looked at. */
  empty: boolean;
  /** Makes this the write that the Undo button takes back. */
  offerUndo: (undo: () => Promise<void>) => void;
  trail: Trail | null;
  setTrail: (trail: Trail | null) => void;
}

/** Something that the pane can do. Its control starts a job, and the job gives the view to show. */
export interface Feature {
  roles: string[];
  /** Among the buttons at the top, the links under them, above the last outcome, in the body while there is nothing else to show, or at the foot. */
  place: "toolbar" | "tools" | "above" | "start" | "foot";
  Control: ComponentType<{ pane: PaneContext }>;
}
