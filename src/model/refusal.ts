/** A failure that a person can act on. Its message names the cause and the next step, and is shown as it is. */
export class Refusal extends Error {
  override name = 'Refusal';
}

export function newerFormat(what: string, version: number): Refusal {
  return new Refusal(
    `${what} has format version ${version}, written by a newer musiclib-tui. Upgrade musiclib-tui to use it.`,
  );
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function isCancellation(error: unknown): boolean {
  return error instanceof Error && error.name === 'AbortError';
}
