import { useRef } from "preact/hooks";
import { Fault } from "../../service/fault";
import { checkSize } from "../../service/session";
import { type Comparison, ComparisonView } from "../../view/comparison";
import { JobButton } from "../../view/signin";
import type { Job } from "../../view/job";
import { post, read } from "../book";
import type { PaneContext, Feature } from "../feature";

function enclosed(file: File): Promise<{ name: string; content: string }> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => { resolve({ name: file.name, content: (reader.result as string).replace(/^[^,]*,?/, "") }); };
    reader.onerror = () => { reject(new Fault("file.changed", `${file.name} could not be read. Choose it again.`)); };
    reader.readAsDataURL(file);
  });
}

async function run(pane: PaneContext, job: Job, files: File[], password: string) {
  checkSize(pane.about, files.reduce((bytes, file) => bytes + file.size, 0));
  const [reading, previous] = [await read(job), await Promise.all(files.map(enclosed))];
  job.progress("Comparing");
  return <ComparisonView comparison={await post<Comparison>(pane, "compare", reading, { previous, password }, job.signal)} />;
}

function Chooser({ pane }: { pane: PaneContext }) {
  const password = useRef<HTMLInputElement>(null);
  const start = (files: File[]): void => {
    if (files.length > 0) pane.jobs.run("Comparing", (job) => run(pane, job, files, password.current?.value ?? ""));
  };
  return (
    <section class="card stack">
      <h2>Compare with an earlier date</h2>
      <label>Password, if its file has one<input type="password" autocomplete="off" ref={password} /></label>
      <label>The earlier book<input type="file" multiple onChange={({ currentTarget }) => { start([...(currentTarget.files ?? [])]); }} /></label>
    </section>
  );
}

export const compare: Feature = {
  roles: ["analyst"],
  place: "tools",
  Control: ({ pane }) => <JobButton jobs={pane.jobs} kind="link" onClick={() => { pane.jobs.run("Opening", () => Promise.resolve(<Chooser pane={pane} />)); }}>Compare</JobButton>,
};
