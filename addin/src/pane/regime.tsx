import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { About } from "../service/session";

/** Asks for the kind of institution, above the buttons that need it. */
export function RegimePicker({ about: { regimes }, children }: { about: About; children: (regime: string) => ComponentChildren }) {
  const [regime, setRegime] = useState(regimes[0]?.id ?? "");
  return (
    <div class="stack">
      <label>
        Kind of institution
        <select value={regime} onChange={({ currentTarget }) => { setRegime(currentTarget.value); }}>
          {regimes.map(({ id, label }) => <option key={id} value={id}>{label}</option>)}
        </select>
      </label>
      {children(regime)}
    </div>
  );
}
