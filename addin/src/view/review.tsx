// A template's lines beside what each is taken for, the doubtful ones first, with a drop-down for each.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { type Choice, type Item, type Review, said } from "../service/review";
import { counted } from "./figures";
import { Place, type Select } from "./findings";

interface LineProps {
  item: Item;
  all: Choice[];
  picked: string;
  pick: (choice: string) => void;
  select?: Select;
}

const questions: Record<string, string | undefined> = { figure: "Which line takes it?", undated: "Which column takes them?", unit: "Which unit?" };

function Line({ item, all, picked, pick, select }: LineProps) {
  const options = (choices: Choice[]) => choices.map((choice) => <option key={said(item, choice)} value={said(item, choice)}>{choice.label}</option>);
  const groups = [...new Set(all.map(({ group }) => group))];
  const isCaption = item.kind === "row" || item.kind === "column";
  return (
    <li>
      <Place sheet={item.sheet} cell={isCaption ? item.cell : undefined} select={select}><span>{item.caption}</span></Place>
      <select class={item.doubtful && !picked ? "open" : undefined} aria-label={item.caption} value={picked} onChange={({ currentTarget }) => { pick(currentTarget.value); }}>
        <option value="">{item.taken_for ? `${item.taken_for}${item.doubtful ? "?" : ""}` : (questions[item.kind] ?? (item.doubtful ? "What is it?" : "Nothing"))}</option>
        {item.likely.length > 0 && (all.length > 0 ? <optgroup label="Most likely">{options(item.likely)}</optgroup> : options(item.likely))}
        {groups.map((group) => {
          const choices = options(all.filter((choice) => choice.group === group));
          return group ? <optgroup key={group} label={group}>{choices}</optgroup> : choices;
        })}
      </select>
    </li>
  );
}

/** A form has many lines and each many choices, so they are drawn only once they are asked for. */
function Folded({ summary, children }: { summary: string; children: () => ComponentChildren }) {
  const [open, setOpen] = useState(false);
  return (
    <details onToggle={({ currentTarget }) => { setOpen(currentTarget.open); }}>
      <summary>{summary}</summary>
      {open && children()}
    </details>
  );
}

/** use gives the button that acts on the choices. It is shown once there is one. */
export function ReviewView({ review: { items, choices }, select, use }: { review: Review; select?: Select; use: (choices: string[]) => ComponentChildren }) {
  const [picks, setPicks] = useState<Record<number, string>>({});
  const list = (wanted: (item: Item) => boolean) => (
    <ul class="review">
      {items.map((item, index) => wanted(item) && (
        <Line
          key={index}
          item={item}
          all={choices[item.others ?? ""] ?? []}
          picked={picks[index] ?? ""}
          pick={(choice) => { setPicks((before) => ({ ...before, [index]: choice })); }}
          select={select}
        />
      ))}
    </ul>
  );
  const [doubts, made] = [items.filter(({ doubtful }) => doubtful).length, Object.values(picks).filter(Boolean)];
  const sheets = [...new Set(items.filter(({ doubtful }) => !doubtful).map(({ sheet }) => sheet))];
  return (
    <section class="stack">
      {doubts > 0 && <div><h3>{counted(doubts, "doubt")} to settle</h3>{list(({ doubtful }) => doubtful)}</div>}
      {sheets.map((name) => <Folded key={name} summary={`How ${name} is read`}>{() => list(({ doubtful, sheet }) => !doubtful && sheet === name)}</Folded>)}
      {made.length > 0 && <div class="toolbar">{use(made)}</div>}
    </section>
  );
}
