import { cancelled, Fault } from "./fault";
import type { Finding } from "./result";

export interface About {
  version: string;
  regimes: { id: string; label: string; forms: { id: string; label: string }[] }[];
  max_upload_bytes: number;
  authorize_url?: string;
}

export interface User {
  name: string;
  roles: string[];
}

const tokenKey = "rbialm.token";

/** The service, as seen by one user. Addresses are relative, so that it can sit under a proxy's path. */
export class Session {
  private token: string | null = null;

  /** A browser may forbid storage in a frame, and then the token lasts as long as the page. */
  constructor(private readonly storage: () => Storage) {
    try {
      this.token = storage().getItem(tokenKey);
    } catch {
      this.token = null;
    }
  }

  get hasToken(): boolean {
    return this.token !== null;
  }

  /** Keeps the token if the service accepts it. Mail and terminals break long lines, so white space is dropped. */
  async signIn(pasted = this.token ?? ""): Promise<User> {
    const token = pasted.replace(/^\s*Bearer\s/i, "").replace(/[\s"']/g, "");
    if (!/^[\w.-]+$/.test(token)) throw new Fault("signin.invalid", "That is not a token. Paste the whole line that you were given.");
    this.token = token;
    const user = await this.json<User>("me");
    this.keep(token);
    return user;
  }

  signOut(): void {
    this.keep(null);
  }

  private keep(token: string | null): void {
    this.token = token;
    try {
      if (token === null) this.storage().removeItem(tokenKey);
      else this.storage().setItem(tokenKey, token);
    } catch {
      // It is still held in memory.
    }
  }

  /** Calls a route with no body, a form or JSON. A 422 is an answer, since it carries the input's findings. */
  async json<T>(route: string, body?: object, signal?: AbortSignal): Promise<T> {
    return JSON.parse(await (await this.send(route, body, signal, [422])).text()) as T;
  }

  async file(route: string, body: object, signal?: AbortSignal): Promise<Blob> {
    return this.send(route, body, signal, []);
  }

  private async send(route: string, body: object | undefined, signal: AbortSignal | undefined, answers: number[]): Promise<Blob> {
    const headers: Record<string, string> = this.token === null ? {} : { Authorization: `Bearer ${this.token}` };
    const request: RequestInit = { headers, signal, method: body ? "POST" : "GET" };
    if (body instanceof FormData || body instanceof Blob) request.body = body;
    else if (body) request.body = asJSON(body);
    let response: Response, content: Blob;
    try {
      response = await fetch(`api/v1/${route}`, request);
      content = await response.blob();
    } catch {
      throw signal?.aborted
        ? cancelled()
        : new Fault("service.unreachable", "The service did not answer, and nothing was changed. Check that it is running, then try again.");
    }
    if (response.ok || answers.includes(response.status)) return content;
    if (response.status === 401) this.signOut();
    throw await refusal(response.status, content);
  }
}

export const asJSON = (body: object, indent = 0): Blob => new Blob([JSON.stringify(body, null, indent)], { type: "application/json" });

async function refusal(status: number, content: Blob): Promise<Fault> {
  try {
    const [finding] = (JSON.parse(await content.text()) as { findings: Finding[] }).findings;
    if (finding) return new Fault(finding.code, finding.message);
  } catch {
    // A proxy answered, in its own words.
  }
  const advice = status === 413 ? "The book is too large for it." : "Try again, and tell your administrator if it goes on.";
  return new Fault("service.proxy", `Something between you and the service answered with status ${status}. ${advice}`);
}

/** Browsers report a refused upload as a broken connection, so the size is checked before it is sent. */
export function checkSize(about: About, bytes: number): void {
  if (bytes <= about.max_upload_bytes) return;
  const limit = about.max_upload_bytes / 2 ** 20;
  throw new Fault("limit.upload", `The book is larger than this service's limit of ${limit} MB. Use the command line, or ask for the limit to be raised.`);
}
