import type { Notice, Remedy } from './remedy.js';
import { withoutPasswords } from './text/passwords.js';

/**
 * A failure that a person can act on. Its message names the cause, and the next step too unless that step is a
 * `remedy`, which each front end words for itself.
 */
export class Refusal extends Error implements Notice {
  override name = 'Refusal';
  readonly remedy?: Remedy;

  constructor(message: string, options: ErrorOptions & { readonly remedy?: Remedy } = {}) {
    super(withoutPasswords(message), options);
    this.remedy = options.remedy;
  }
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
