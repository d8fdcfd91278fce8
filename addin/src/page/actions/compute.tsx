import { failed, type Result } from "../../service/result";
import { Results } from "../../view/results";
import type { Action } from "../action";
import { Download } from "../download";

export const compute: Action = {
  label: "Compute",
  roles: ["analyst"],
  async run({ session }, { files, form }, job) {
    const result = await session.json<Result>("compute", form, job.signal);
    const name = `${files.length === 1 ? (files[0]?.name.replace(/\.[^.]*$/, "") ?? "") : "book"}-returns`;
    const asFile = () => Promise.resolve(new Blob([JSON.stringify(result, null, 2)], { type: "application/json" }));
    return (
      <Results result={result} withStatements>
        {failed(result) ? (
          <p>Mend them, save the file and choose it again.</p>
        ) : (
          <div class="toolbar">
            <Download primary name={`${name}.xlsx`} fetch={() => session.file("compute/workbook", form)}>Download the returns</Download>
            <Download name={`${name}.json`} fetch={asFile}>JSON</Download>
          </div>
        )}
      </Results>
    );
  },
};
