/** A failure that is worded for the analyst: what happened, then what to do. */
export class Fault extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly place?: { sheet: string; cell?: string },
  ) {
    super(message);
  }
}

export const cancelled = (): Fault => new Fault("cancelled", "Cancelled. Nothing was changed.");

export function asFault(error: unknown): Fault {
  if (error instanceof Fault) return error;
  return new Fault("unexpected", `Something went wrong: ${error instanceof Error ? error.message : String(error)}`);
}
