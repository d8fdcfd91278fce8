import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { asFault } from "../service/fault";

/** A button that fetches a file with the user's token, which a plain link could not send, and saves it. */
export function Download({ name, fetch, primary, children }: { name: string; fetch: () => Promise<Blob>; primary?: boolean; children: ComponentChildren }) {
  const [busy, setBusy] = useState(false);
  const [trouble, setTrouble] = useState("");
  async function save(): Promise<void> {
    setBusy(true);
    setTrouble("");
    try {
      const href = URL.createObjectURL(await fetch());
      Object.assign(document.createElement("a"), { href, download: name }).click();
      setTimeout(() => {
        URL.revokeObjectURL(href);
      }, 60_000);
    } catch (error) {
      setTrouble(asFault(error).message);
    }
    setBusy(false);
  }
  return (
    <>
      <button class={primary ? "primary" : undefined} aria-disabled={busy} onClick={busy ? undefined : () => void save()}>{children}</button>
      {trouble && <span class="trouble" role="alert">{trouble}</span>}
    </>
  );
}
