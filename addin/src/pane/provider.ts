// The pane's half of a sign-in at the bank's provider, whose pages refuse to be framed and so open in a dialog.
// The verifier never leaves the pane, so what the dialog sends back is of no use to anyone else.
import { cancelled, Fault } from "../service/fault";
import { begin, finish } from "../service/pkce";
import type { Session } from "../service/session";

const closedByUser = 12006;

function ask(url: string, signal: AbortSignal): Promise<string> {
  return new Promise((resolve, reject) => {
    Office.context.ui.displayDialogAsync(url, { height: 60, width: 35 }, ({ status, value: dialog, error }) => {
      if (status === Office.AsyncResultStatus.Failed) {
        reject(new Fault("signin.dialog", `The sign-in window did not open: ${error.message} Allow pop-ups, or use a token.`));
        return;
      }
      signal.addEventListener("abort", () => {
        dialog.close();
        reject(cancelled());
      });
      dialog.addEventHandler(Office.EventType.DialogMessageReceived, (event) => {
        if (!("message" in event) || (event.origin && event.origin !== location.origin)) return;
        dialog.close();
        resolve(event.message);
      });
      dialog.addEventHandler(Office.EventType.DialogEventReceived, (event) => {
        const code = "error" in event ? event.error : 0;
        reject(code === closedByUser ? cancelled() : new Fault("signin.dialog", `The sign-in window could not load its page (Office error ${code}).`));
      });
    });
  });
}

export async function signInByDialog(session: Session, signal: AbortSignal): Promise<string> {
  const attempt = await begin("signin.html");
  const start = new URLSearchParams({ state: attempt.state, challenge: attempt.challenge });
  return finish(session, attempt, await ask(`${attempt.redirect}?${start.toString()}`, signal));
}
