import type { ComponentType } from "preact";
import type { SignedIn } from "../view/door";

/** What a feature of the pane works with. */
export interface Desk extends SignedIn {
  /** Whether the workbook held no value when last looked at. */
  empty: boolean;
  /** Makes this the write that the Undo button takes back. */
  offerUndo: (undo: () => Promise<void>) => void;
}

/** Something that the pane can do. Its control starts a job, and the job gives the view to show. */
export interface Feature {
  roles: string[];
  /** Among the buttons at the top, in the body while there is nothing else to show, or at the foot. */
  place: "toolbar" | "start" | "foot";
  Control: ComponentType<{ desk: Desk }>;
}
