import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { access, constants } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { Refusal } from '../../model/refusal.js';
import { codeOf } from './system-error.js';
import type { Pieces } from './write-output.js';

/** A print service that does not answer by now would not print either. */
const ANSWER_MS = 2000;

/** Undefined where the program is not installed, and empty where it fails. */
function outputOf(program: string, option: string): Promise<string | undefined> {
  return promisify(execFile)(program, [option], { timeout: ANSWER_MS, env: { ...process.env, LC_ALL: 'C' } }).then(
    ({ stdout }) => stdout,
    (error: unknown) => (codeOf(error) === 'ENOENT' ? undefined : ''),
  );
}

async function isInstalled(program: string): Promise<boolean> {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return Promise.any(folders.map((folder) => access(join(folder, program), constants.X_OK))).then(
    () => true,
    () => false,
  );
}

/** Those that accept jobs, the default first. With `lp` but no `lpstat` to ask, the default is taken to work. */
export async function usablePrinters(): Promise<string[]> {
  if (!(await isInstalled('lp'))) return [];
  const [accepting, usual] = await Promise.all([outputOf('lpstat', '-a'), outputOf('lpstat', '-d')]);
  if (accepting === undefined) return [''];
  const names = Array.from(accepting.matchAll(/^(\S+) accepting/gm), ([, name]) => name as string);
  const first = /destination: (\S+)/.exec(usual ?? '')?.[1];
  return names.sort((a, b) => Number(b === first) - Number(a === first));
}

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
