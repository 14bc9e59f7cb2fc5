import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Refusal } from '../../model/refusal.js';
import { codeOf } from './system-error.js';
import type { Pieces } from './write-output.js';

/** Hands a whole document to `lp`, with no shell. `options` are those of CUPS. Returns what it answered. */
export async function sendToPrinter(
  printer: string,
  title: string,
  options: readonly string[],
  pieces: Pieces,
): Promise<string> {
  // Made first, so that a document that fails or is cancelled is not half printed.
  const document: Buffer[] = [];
  for await (const piece of pieces) document.push(Buffer.from(piece));
  const lp = spawn('lp', [
    ...(printer ? ['-d', printer] : []),
    '-t',
    title.replace(/[\0-\x1f]/g, ' ').slice(0, 100),
    ...options.flatMap((option) => ['-o', option]),
  ]);
  let answer = '';
  for (const stream of [lp.stdout, lp.stderr]) {
    stream.on('data', (text) => {
      answer += text;
    });
  }
  // If lp stops reading, its exit status says why.
  lp.stdin.on('error', () => undefined).end(Buffer.concat(document));
  const [status] = await once(lp, 'close').catch((error: unknown) => {
    throw codeOf(error) === 'ENOENT'
      ? new Refusal('This server cannot print: it has no lp. Install CUPS, or print to a PDF file.')
      : error;
  });
  if (status !== 0)
    throw new Refusal(
      `Nothing was printed (${answer.trim()}). Check the printer's name with lpstat -p, or print to a PDF file.`,
    );
  return answer.trim();
}
