import { useState } from "preact/hooks";
import type { Explanation, FigureID } from "../../service/explanation";
import { failed, type Result } from "../../service/result";
import { asJSON, type Session } from "../../service/session";
import { ExplanationCard, listed } from "../../view/explanation";
import { Results } from "../../view/results";
import { type Action, amended, type Book, forBook, savedMapping } from "../action";
import { Download } from "../download";

function Computed({ session, book: { files, form }, result }: { session: Session; book: Book; result: Result }) {
  const [figure, show] = useState<FigureID | null>(null);
  const name = `${files.length === 1 ? (files[0]?.name.replace(/\.[^.]*$/, "") ?? "") : "book"}-returns`;
  const about = (chosen: FigureID) => amended(form, { ...chosen, country: chosen.country ?? null, top: String(listed), deals: null });
  const rates = (
    <div class="toolbar">
      <Download name="transfer-rates.csv" fetch={() => session.file("price/csv", amended(form, { deals: null }))}>Download every position's transfer rate</Download>
    </div>
  );
  return (
    <>
      <Results result={result} rates={rates} onFigure={({ form: id, currency, country }, row, column) => { show({ form: id, currency, country, row, column }); }}>
        {failed(result) ? (
          <p>Mend them, save the file and choose it again.</p>
        ) : (
          <div class="toolbar">
            <Download primary name={`${name}.xlsx`} fetch={() => session.file("compute/workbook", form)}>Download the returns</Download>
            <Download name={`${name}.json`} fetch={() => Promise.resolve(asJSON(result, 2))}>JSON</Download>
          </div>
        )}
      </Results>
      {figure && (
        <ExplanationCard figure={figure} show={show} explain={(chosen, signal) => session.json<Explanation>("explain", about(chosen), signal)}>
          {() => <Download name="explain.csv" fetch={() => session.file("explain/csv", about(figure))}>Download all as CSV</Download>}
        </ExplanationCard>
      )}
    </>
  );
}

export const compute: Action = {
  ...forBook,
  label: "Compute",
  someForms: true,
  extras: [{ field: "deals", label: "Proposed deals, for a what-if" }, savedMapping],
  run: async ({ session }, book, job) => <Computed session={session} book={book} result={await session.json<Result>("compute", book.form, job.signal)} />,
};
