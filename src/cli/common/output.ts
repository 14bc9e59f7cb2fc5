import { once } from 'node:events';
import type { Notice } from '../../model/remedy.js';
import { worded } from '../../model/remedy.js';
import type { SaveOptions } from '../../model/store/store.js';
import { visible } from '../../model/text/display.js';
import { COMMAND_WORDING } from './wording.js';

export const DONE = 0;
const NOTHING_FOUND = 1;
export const REFUSED = 2;

function harmless(text: string): string {
  return text.replace(/[^\n\t]+/g, visible);
}

/** Set by a command that has something left to save when a reader such as `head` goes. */
export const output = { outlastsReader: false };

/** Data, on standard output. A terminal is never sent the control characters in it. */
export async function emit(pieces: AsyncIterable<string | Buffer> | Iterable<string>): Promise<void> {
  for await (const piece of pieces) {
    if (!process.stdout.write(process.stdout.isTTY ? harmless(piece.toString().replaceAll('\r\n', '\n')) : piece))
      await once(process.stdout, 'drain').catch((error: unknown) => output.outlastsReader || Promise.reject(error));
  }
}

/** A message, on standard error. */
export function tell(message: string): void {
  process.stderr.write(`${harmless(message)}\n`);
}

export function warn(notices: readonly Notice[] = []): void {
  for (const notice of notices) tell(`Warning: ${worded(notice, COMMAND_WORDING)}`);
}

export function nothingFound(message: string): void {
  tell(message);
  process.exitCode = NOTHING_FOUND;
}

export function reportingWaits(): SaveOptions {
  let told = false;
  return {
    onWarning: tell,
    onWait: (_, waitingFor = 'someone else to finish saving') => {
      if (!told) tell(`Waiting for ${waitingFor}…`);
      told = true;
    },
  };
}
