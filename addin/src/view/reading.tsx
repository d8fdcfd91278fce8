// How each sheet of a book was read, in the pane and on the page. Each correction has the book read again.
import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { asFault } from "../service/fault";
import { type Choice, type Code, type Draft, type SheetReading, subjectOf, withChoices } from "../service/mapping";
import { counted, grouped } from "./figures";
import { Findings, Notice, type Select } from "./findings";
import { type Choosing, CodeLine, ColumnLine, GoneLine, rupees, SheetPickers } from "./pickers";

/** How many codes are shown at a time. Each has a list of all the heads. */
const codesAtOnce = 50;

function CodeList({ codes, shown, setShown, choosing }: { codes: Code[]; shown: number; setShown: (count: number) => void; choosing: Choosing }) {
  return (
    <>
      <ul class="lines">{codes.slice(0, shown).map((code) => <CodeLine key={subjectOf(code)} code={code} choosing={choosing} />)}</ul>
      {codes.length > shown && <button onClick={() => { setShown(shown + codesAtOnce); }}>Show more codes</button>}
    </>
  );
}

/** Its content is made only once it is opened: a book may have thousands of drop-downs. */
function Fold({ title, open = false, kind, children }: { title: ComponentChildren; open?: boolean; kind?: string; children: ComponentChildren }) {
  const [shown, show] = useState(open);
  return (
    <details class={kind} open={shown} onToggle={({ currentTarget }) => { show(currentTarget.open); }}>
      <summary>{title}</summary>
      {shown && children}
    </details>
  );
}

function Sums({ sheet: { heads, skipped, counted: rows }, choosing }: { sheet: SheetReading; choosing: Choosing }) {
  const line = (what: string, detail: string, amount: string) => <li key={what + amount}><span>{what} <span class="quiet">{detail}</span></span><span class="figure">{amount}</span></li>;
  return (
    <div class="panels">
      <div>
        <h3>{counted(rows, "row")} counted</h3>
        <ul class="sums">
          {heads.map(({ head, currency, statement, rows: count, amount }) =>
            line(choosing.heads.find(({ id }) => id === head)?.label ?? head, counted(count, "row") + (statement ? `, ${statement} statement` : ""), `${currency === "INR" ? "₹" : `${currency} `}${grouped(amount)}`))}
        </ul>
      </div>
      {skipped.length > 0 && (
        <div>
          <h3>{counted(skipped.reduce((sum, one) => sum + one.rows, 0), "row")} skipped</h3>
          <ul class="sums">
            {skipped.map(({ reason, rows: count, first_row: first, amount }) => line(reason, count === 1 ? `row ${first}` : `${counted(count, "row")}, from row ${first}`, amount ? rupees(amount) : ""))}
          </ul>
        </div>
      )}
    </div>
  );
}

function Sheet({ sheet, open, choosing, select }: { sheet: SheetReading; open: boolean; choosing: Choosing; select?: Select }) {
  const [shown, setShown] = useState(codesAtOnce);
  const { name, use, columns, codes, findings } = sheet;
  const read = columns.filter(({ field, fixed }) => fixed ?? (field !== "" && field !== "ignore")).length;
  const skipped = sheet.skipped.reduce((sum, { rows }) => sum + rows, 0);
  const state = use === "left_out" ? "left out" : `${counted(sheet.counted, "row")} counted${skipped > 0 ? `, ${grouped(String(skipped))} skipped` : ""}${use === "ledger" ? " as the ledger" : ""}`;
  // The sheet's own order, so that a column stays where it is once it is settled.
  const ordered = [...columns].sort((a, b) => a.letter.length - b.letter.length || a.letter.localeCompare(b.letter));
  return (
    <Fold kind="sheet" open={open} title={<><b>{name}</b> <span class={sheet.doubtful ? "why" : "quiet"}>{state}</span></>}>
      <div class="stack">
        {sheet.reason && <p class="quiet">{sheet.reason}</p>}
        <SheetPickers sheet={sheet} choosing={choosing} />
        {use !== "left_out" && <Sums sheet={sheet} choosing={choosing} />}
        <div>
          <Findings findings={findings} severity="error" select={select} />
          <Findings findings={findings} severity="warning" select={select} />
          {columns.length > 0 && (
            <Fold open={use !== "left_out" || !columns.some(({ field }) => field === "amount")} title={`${read} of ${counted(columns.length, "column")} ${use === "left_out" ? "known" : "read"}, from row ${sheet.header_row ?? 1}`}>
              <ul class="lines">{ordered.map((column) => <ColumnLine key={column.letter} sheet={sheet} column={column} choosing={choosing} />)}</ul>
            </Fold>
          )}
          {codes.length > 0 && <Fold title={`${counted(codes.length, "code")} that give the heads`}><CodeList codes={codes} shown={shown} setShown={setShown} choosing={choosing} /></Fold>}
        </div>
      </div>
    </Fold>
  );
}

/** The reading with the corrections made so far. Only the answer to the latest is shown. */
function useCorrections(first: Draft, made: Choice[], reread: Props["reread"]) {
  const [state, setState] = useState({ draft: first, corrections: made, applied: made, trouble: "" });
  const request = useRef<AbortController | null>(null);
  useEffect(() => () => request.current?.abort(), []);
  function choose(...choices: Choice[]): void {
    const corrections = withChoices(state.corrections, choices);
    request.current?.abort();
    const { signal } = (request.current = new AbortController());
    setState({ ...state, corrections, trouble: "" });
    reread(corrections, signal).then(
      (draft) => {
        if (signal.aborted) return;
        setState(draft.reading ? { draft, corrections, applied: corrections, trouble: "" } : { ...state, corrections: state.applied, trouble: draft.findings[0]?.message ?? "" });
      },
      (error: unknown) => {
        if (!signal.aborted) setState({ ...state, corrections: state.applied, trouble: asFault(error).message });
      },
    );
  }
  return { ...state, busy: state.corrections !== state.applied, choose };
}

/** What has needed a look at any time. It stays in its list once it is settled, so that nothing moves under the pointer. */
function useOpenPoints({ reading = [], codes = [] }: Draft) {
  const seen = useRef({ columns: new Set<string>(), codes: new Map<string, Code>() }).current;
  const columns = reading.flatMap((sheet) =>
    sheet.columns.flatMap((column) => {
      const key = JSON.stringify([sheet.name, column.letter]);
      if (column.doubt) seen.columns.add(key);
      return seen.columns.has(key) ? [{ key, sheet, column }] : [];
    }));
  for (const code of codes) seen.codes.set(subjectOf(code), code);
  const whole = reading.flatMap(({ name, head }) => {
    const code = seen.codes.get(subjectOf({ sheet: name }));
    return code && head ? [{ ...code, head }] : [];
  });
  const now = new Map([...reading.flatMap((sheet) => sheet.codes), ...whole, ...codes].map((code) => [subjectOf(code), code]));
  return { columns, codes: [...seen.codes.keys()].flatMap((key) => now.get(key) ?? []) };
}

function Verdict({ draft: { reading = [], codes = [], findings }, children }: { draft: Draft; children?: ComponentChildren }) {
  const doubts = reading.flatMap(({ columns }) => columns).filter(({ doubt }) => doubt).length;
  const sheets = reading.filter(({ doubtful }) => doubtful).length;
  const errors = [findings, ...reading.map((sheet) => sheet.findings)].flat().filter(({ severity }) => severity === "error").length;
  const open = [
    doubts > 0 && `${counted(doubts, "column")} to check`,
    codes.length > 0 && `${counted(codes.length, "code")} with no head`,
    sheets > 0 && `${counted(sheets, "sheet")} left out in doubt`,
    errors > 0 && counted(errors, "error"),
  ].filter(Boolean);
  return (
    <Notice tone={open.length > 0 ? "warning" : "good"}>
      <h2>{open.length > 0 ? open.join(", ") : "Every code has a head"}</h2>
      {children}
      {reading.length > 0 && <p>{counted(reading.reduce((sum, sheet) => sum + (sheet.use === "ledger" ? 0 : sheet.counted), 0), "row")} counted.</p>}
    </Notice>
  );
}

interface Props {
  first: Draft;
  /** The corrections that first was read with. */
  made?: Choice[];
  reread: (corrections: Choice[], signal: AbortSignal) => Promise<Draft>;
  /** Gives the button that saves the reading with these corrections. */
  save: (corrections: Choice[]) => ComponentChildren;
  select?: Select;
  /** Stands in the notice. */
  children?: ComponentChildren;
}

export function ReadingView({ first, made = [], reread, save, select, children }: Props) {
  const { draft, corrections, trouble, busy, choose } = useCorrections(first, made, reread);
  const { reading = [], heads = [], field_choices: fields = [] } = draft;
  const { columns, codes } = useOpenPoints(draft);
  const [shown, setShown] = useState(codesAtOnce);
  const bySubject = new Map(corrections.map((choice) => [subjectOf(choice), choice]));
  const choosing: Choosing = { heads, fields, choose, chosen: (subject) => bySubject.get(subjectOf(subject)) };
  // A suggestion that the analyst has not seen is not taken.
  const suggestions = codes.slice(0, shown).flatMap(({ sheet, column, code, head, suggested }) =>
    (suggested && !head && !choosing.chosen({ sheet, column, code }) ? [{ sheet, column, code, head: suggested }] : []));
  const said = new Set(reading.flatMap((sheet) => [sheet.reason, ...sheet.columns.map(({ doubt }) => doubt)]));
  const gone = reading.flatMap(({ name, gone: captions = [] }) => captions.map((caption) => <GoneLine key={name + caption} sheet={name} caption={caption} choosing={choosing} />));
  const findings = draft.findings.filter(({ code, message }) => !said.has(message) && !["column.unused", "column.rival"].includes(code) && (code !== "mapping.no_column" || gone.length === 0));
  const unsettled = columns.filter(({ column }) => column.doubt && column.field === "").length;
  return (
    <div class="reading stack" aria-busy={busy}>
      <Verdict draft={draft}>{corrections === made && children}</Verdict>
      <Findings findings={findings} severity="error" select={select} open />
      <Findings findings={findings} severity="warning" select={select} />
      {columns.length + gone.length > 0 && (
        <section>
          <h2>Columns that may change a figure</h2>
          <ul class="lines">{columns.map(({ key, sheet, column }) => <ColumnLine key={key} sheet={sheet} column={column} named choosing={choosing} />)}{gone}</ul>
        </section>
      )}
      {codes.length > 0 && (
        <section>
          <h2>Codes that need a head</h2>
          <CodeList codes={codes} shown={shown} setShown={setShown} choosing={choosing} />
          {suggestions.length > 0 && <button class="link" onClick={() => { choose(...suggestions); }}>Accept {counted(suggestions.length, "suggested head")}</button>}
        </section>
      )}
      {reading.length > 0 && (
        <>
          <section>
            <h2>How each sheet is read</h2>
            {reading.map((sheet, index) => <Sheet key={sheet.name} sheet={sheet} open={index === 0 || sheet.doubtful === true} choosing={choosing} select={select} />)}
          </section>
          {draft.not_kept && (
            <section>
              <h2>Still to mend before reading is set to mapped</h2>
              <Findings findings={draft.not_kept} severity="error" select={select} open />
            </section>
          )}
          <div class="keep">
            {save(withChoices(corrections, suggestions))}
            <span class={trouble ? "trouble" : "quiet"} role={trouble ? "alert" : "status"}>
              {trouble ? `The last change was not made. ${trouble}` : busy ? "Reading again…" : unsettled > 0 && `Saving ignores ${counted(unsettled, "column")} in doubt.`}
            </span>
          </div>
        </>
      )}
    </div>
  );
}
