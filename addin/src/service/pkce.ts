// The authorization code flow with PKCE (RFC 7636).
import { Fault } from "./fault";
import type { Session } from "./session";

/** What the one who starts a sign-in remembers until the provider sends the browser back. */
export interface Attempt {
  state: string;
  verifier: string;
  challenge: string;
  redirect: string;
}

const base64url = (bytes: Uint8Array): string =>
  btoa(String.fromCharCode(...bytes))
    .replace(/\+/g, "-")
    .replace(/\//g, "_")
    .replace(/=/g, "");

export const randomText = (): string => base64url(crypto.getRandomValues(new Uint8Array(32)));

export async function begin(returnTo: string): Promise<Attempt> {
  const verifier = randomText();
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(verifier));
  return { state: randomText(), verifier, challenge: base64url(new Uint8Array(digest)), redirect: new URL(returnTo, location.href).href };
}

export function providerURL(authorizeURL: string, attempt: Omit<Attempt, "verifier">): string {
  const url = new URL(authorizeURL);
  url.searchParams.set("redirect_uri", attempt.redirect);
  url.searchParams.set("state", attempt.state);
  url.searchParams.set("code_challenge", attempt.challenge);
  return url.href;
}

/** Turns the query with which the provider sent the browser back into a token. */
export async function finish(session: Session, attempt: Attempt | null, query: string): Promise<string> {
  const answer = new URLSearchParams(query);
  if (!attempt || answer.get("state") !== attempt.state) throw new Fault("signin.state", "That sign-in was not started here. Try again.");
  const code = answer.get("code");
  if (!code) throw new Fault("signin.denied", `Sign-in failed: ${answer.get("error_description") ?? answer.get("error") ?? "no reason was given"}`);
  return (await session.json<{ token: string }>("signin", { code, code_verifier: attempt.verifier, redirect_uri: attempt.redirect })).token;
}
