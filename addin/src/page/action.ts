import type { ComponentChildren } from "preact";
import type { SignedIn } from "../view/door";
import type { Job } from "../view/job";

/** The chosen files, and what goes with them. */
export interface Book {
  files: File[];
  /** The form that the API's routes for files take. */
  form: FormData;
}

/** Something that the page can do with the chosen files. The first that the user may use runs on a drop. */
export interface Action {
  label: string;
  roles: string[];
  run: (signedIn: SignedIn, book: Book, job: Job) => Promise<ComponentChildren>;
}
