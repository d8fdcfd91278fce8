// Where a book is handed over: the drop zone, the options, and a button for each action.
import { useEffect, useRef, useState } from "preact/hooks";
import { Fault } from "../service/fault";
import { checkSize } from "../service/session";
import { JobButton, mayUse, type SignedIn } from "../view/door";
import { Notice } from "../view/findings";
import { Outcome } from "../view/job";
import type { Action } from "./action";
import { actions } from "./actions";

/** Copies the files, so that a download is made from the very bytes whose results are on show. */
async function formOf(files: File[], options: HTMLFormElement | null): Promise<FormData> {
  const form = new FormData();
  for (const [key, value] of new FormData(options ?? undefined)) {
    if (value !== "") form.append(key === "password" ? key : "settings", key === "password" ? value : `${key}=${value as string}`);
  }
  for (const file of files) {
    const content = await file.arrayBuffer().catch(() => {
      throw new Fault("file.changed", `${file.name} has been saved again or moved, or is a folder. Choose the file again.`);
    });
    form.append("book", new Blob([content]), file.name);
  }
  return form;
}

export function Counter(signedIn: SignedIn) {
  const { jobs, user, about } = signedIn;
  const [files, setFiles] = useState<File[]>([]);
  const [dragging, setDragging] = useState(false);
  const options = useRef<HTMLFormElement>(null);
  const allowed = actions.filter((action) => mayUse(user, action.roles));

  function start(action: Action | undefined, chosen: File[]): void {
    if (!action || chosen.length === 0 || jobs.running) return;
    setFiles(chosen);
    jobs.run("Working", async (job) => {
      checkSize(about, chosen.reduce((bytes, file) => bytes + file.size, 0));
      return action.run(signedIn, { files: chosen, form: await formOf(chosen, options.current) }, job);
    });
  }

  // A file dropped anywhere counts. Left to itself, the browser would leave the page to open it.
  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      event.preventDefault();
      setDragging(event.type === "dragover");
      if (event.type === "drop") start(allowed[0], [...(event.dataTransfer?.files ?? [])]);
    };
    const listening = new AbortController();
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, onDrag, { signal: listening.signal });
    return () => {
      listening.abort();
    };
  });

  if (allowed.length === 0) return <main><Notice tone="note"><p>Computing needs the role analyst, which you have not been given.</p></Notice></main>;
  return (
    <>
      <main>
        <label class={`drop ${dragging ? "dragging" : ""} ${files.length > 0 ? "filled" : ""}`}>
          <b>{files.length > 0 ? files.map((file) => file.name).join(", ") : "Drop your ALM workbook here"}</b>
          <span class="quiet">{files.length > 0 ? "Drop or choose another file" : "or select to choose it. A book can also be several files, such as Positions.csv and Settings.csv."}</span>
          <input
            type="file"
            multiple
            onChange={({ currentTarget: input }) => {
              start(allowed[0], [...(input.files ?? [])]);
              input.value = ""; // so that the same file can be chosen again once it is mended
            }}
          />
        </label>
        <form
          class="options"
          ref={options}
          onSubmit={(event) => {
            event.preventDefault();
          }}
        >
          <label>
            Kind of institution
            <select name="regime">
              <option value="">As the book says</option>
              {about.regimes.map(({ id, label }) => <option key={id} value={id}>{label}</option>)}
            </select>
          </label>
          <label>Reporting date, if not the book's<input type="date" name="as_of" /></label>
          <label>Password, if the file has one<input type="password" name="password" autocomplete="off" /></label>
          {files.length > 0 &&
            allowed.map((action) => (
              <JobButton
                key={action.label}
                jobs={jobs}
                onClick={() => {
                  start(action, files);
                }}
              >
                {action.label}
              </JobButton>
            ))}
        </form>
        <Outcome jobs={jobs} />
      </main>
      <footer>
        <a href="manifest.xml" download="rbialm.xml">Excel add-in</a>
        <a href="api/v1/openapi.json">API</a>
        <span class="quiet">rbialm {about.version}</span>
      </footer>
    </>
  );
}
