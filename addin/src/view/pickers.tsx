// The drop-downs that correct how a book is read.
import type { ComponentChildren } from "preact";
import type { Choice, Code, Column, Entry, Field, SheetReading } from "../service/mapping";
import { counted, grouped } from "./figures";

/** What every drop-down needs. */
export interface Choosing {
  heads: Entry[];
  fields: Field[];
  /** The choice that was made about the same thing, which the reading may not show yet. */
  chosen: (subject: Choice) => Choice | undefined;
  choose: (...choices: Choice[]) => void;
}

const plain = (id: string, label = id): Entry => ({ id, label, group: "" });

export const rupees = (amount: string): string => `₹${grouped(amount.replace(/\.\d*$/, ""))}`;

function Picker({ name, value, entries, onPick }: { name: string; value: string; entries: Entry[]; onPick: (id: string) => void }) {
  const options = (group: string) => entries.flatMap((entry) => (entry.group === group ? [<option key={entry.id} value={entry.id}>{entry.label}</option>] : []));
  return (
    <select aria-label={name} class={value ? undefined : "unset"} value={value} onChange={({ currentTarget }) => { onPick(currentTarget.value); }}>
      {[...new Set(entries.map(({ group }) => group))].map((group) => (group ? <optgroup key={group} label={group}>{options(group)}</optgroup> : options(group)))}
    </select>
  );
}

/** The fields that suit a column's values come first, and keep their groups. A date may be stored as a bare number. */
function fieldsFor({ holds, field, likely }: Column, fields: Field[]): Entry[] {
  const suits = (one: Field): boolean =>
    !holds || one.id === field || one.holds === holds || (holds !== "date" && (one.holds === "period" || ["id", "code", "frequency"].includes(one.id)));
  const others = fields.filter(({ id }) => id !== likely);
  const hinted = fields.flatMap((one) => (one.id === likely ? [{ ...one, group: "By its caption" }] : []));
  const rest = others.filter((one) => !suits(one)).map((one) => ({ ...one, group: "Less likely for these values" }));
  return [...hinted, ...others.filter(suits), ...rest.sort((a, b) => a.label.localeCompare(b.label))];
}

const periods = ["Days", "Weeks", "Months", "Years"].map((unit) => plain(unit.toLowerCase(), unit));
const orders = [plain("(dmy)", "Day first"), plain("(mdy)", "Month first")];

function Line({ title, detail, doubt, children }: { title: ComponentChildren; detail: ComponentChildren; doubt?: string; children: ComponentChildren }) {
  return (
    <li class={doubt ? "doubt" : undefined}>
      <span>{title}</span>
      <span class="quiet">{detail}</span>
      <div class="pickers">{children}</div>
      {doubt && <span class="why">{doubt}</span>}
    </li>
  );
}

/** With named, it stands apart from its sheet, and says which that is. */
export function ColumnLine({ sheet, column, named, choosing }: { sheet: SheetReading; column: Column; named?: boolean; choosing: Choosing }) {
  const { fields, chosen, choose } = choosing;
  const about = ({ caption }: Column): Choice => ({ sheet: sheet.name, column: caption });
  const fieldOf = (one: Column): string[] => (chosen(about(one))?.field ?? one.field).split(" ");
  const [field = "", manner = column.period ?? (column.order ? `(${column.order})` : "")] = fieldOf(column);
  const known = fields.find(({ id }) => id === field);
  function pick(id: string): void {
    // A field has one column, so the one that had it gives way.
    const rivals = ["code", "ignore"].includes(id) ? [] : sheet.columns.filter((other) => other.caption !== column.caption && fieldOf(other)[0] === id);
    choose(...rivals.map((other) => ({ ...about(other), field: "ignore" })), { ...about(column), field: id });
  }
  function qualify(words: string): void {
    choose({ ...about(column), field: `${field} ${words}` });
  }
  const first = [...(field ? [] : [plain("", column.fixed ? `Read as a ${column.fixed}` : "Not read")]), plain("ignore", "Ignore this column")];
  const values = column.values.map((value, index) => <bdi key={index} class="value">{value}</bdi>);
  const title = <><b>{column.caption || "No caption"}</b> <span class="quiet">{named && `${sheet.name}, `}column {column.letter}</span></>;
  return (
    <Line title={title} detail={values.length > 0 ? values : "Empty"} doubt={column.doubt}>
      {column.caption ? <Picker name={`Field of ${column.caption}`} value={field} entries={[...first, ...fieldsFor(column, fields)]} onPick={pick} /> : "Give it a caption to read it."}
      {known?.holds === "period" && <Picker name={`Unit of ${column.caption}`} value={manner} entries={[...(manner ? [] : [plain("", "Unit?")]), ...periods]} onPick={qualify} />}
      {known?.holds === "date" && column.order && <Picker name={`Order of ${column.caption}`} value={manner} entries={orders} onPick={qualify} />}
      {known && column.doubt && !column.from && <button aria-label={`Confirm ${column.caption}`} onClick={() => { pick(field); }}>Confirm</button>}
      {known && chosen(about(column)) && <span class="quiet help">{known.help}</span>}
    </Line>
  );
}

/** A column that Mapping names and the sheet lacks. */
export function GoneLine({ sheet, caption, choosing }: { sheet: string; caption: string; choosing: Choosing }) {
  return (
    <Line title={<><b>{caption}</b> <span class="quiet">{sheet}</span></>} detail="" doubt="Mapping names this column, but the sheet no longer has it.">
      <button onClick={() => { choosing.choose({ sheet, column: caption, field: "gone" }); }}>Do without {caption}</button>
    </Line>
  );
}

const origins = { mapping: "", name: " · by its name", sheet: " · the sheet's head" };

export function CodeLine({ code, choosing: { heads, chosen, choose } }: { code: Code; choosing: Choosing }) {
  const { sheet, column, name, rows, amount, suggested, from } = code;
  const about = { sheet, column, code: code.code };
  const made = chosen(about);
  const head = made?.head ?? (code.head === "" ? undefined : code.head) ?? suggested ?? "";
  const origin = made ? "" : from ? origins[from] : suggested ? " · suggested from its name" : "";
  const title = code.code || `All of ${sheet}`;
  return (
    <Line title={<><b>{title}</b> {name}</>} detail={`${rupees(amount)} in ${counted(rows, "row")} · ${column ? `${sheet}, ${column}` : sheet}${origin}`}>
      <Picker name={`Head of ${title}`} value={head} entries={[...(code.head ? [] : [plain("", "Choose a head")]), ...heads]} onPick={(id) => { choose({ ...about, head: id }); }} />
    </Line>
  );
}

const units = ["rupees", "thousand", "lakh", "million", "crore"].map((unit) => plain(unit, unit === "rupees" ? "In rupees or whole units" : `In ${unit}`));

/** Whether a sheet is counted, the head of its rows and their unit. */
export function SheetPickers({ sheet, choosing: { heads, chosen, choose } }: { sheet: SheetReading; choosing: Choosing }) {
  const about = { sheet: sheet.name };
  const made = chosen(about);
  const head = made?.head ?? sheet.head ?? (sheet.use === "left_out" ? "" : "by_row");
  const entries = [
    ...(head ? [] : [plain("", "Not counted")]),
    ...(sheet.head_from === "name" && !made?.head ? [] : [plain("by_row", sheet.use === "left_out" ? "Count the sheet" : "Each row has its own")]),
    plain("ignore", "Leave the sheet out"),
    ...heads.filter(({ id }) => id !== "ignore"),
  ];
  return (
    <div class="sheet-pickers">
      <label>Head<Picker name={`Head of the sheet ${sheet.name}`} value={head} entries={entries} onPick={(id) => { choose({ ...about, head: id }); }} /></label>
      {sheet.unit && (
        <label>Amounts<Picker name={`Unit of the sheet ${sheet.name}`} value={made?.unit ?? sheet.unit} entries={units} onPick={(unit) => { choose({ ...about, unit }); }} /></label>
      )}
    </div>
  );
}
