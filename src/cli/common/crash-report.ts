import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import manifest from '../../../package.json' with { type: 'json' };
import { stateFolder } from '../../io/system/state-folder.js';
import { messageOf } from '../../model/refusal.js';
import { withoutPasswords } from '../../model/text/passwords.js';

const PROGRAM_FRAME = /(?<=^ +at ).*[/]program\.js:(\d+):(\d+)\)?$/gm;

/** The built program's names and lines say nothing, so each of its frames is given as a line of the source. */
function inSourceLines(stack: string): string {
  try {
    const payload = JSON.parse(readFileSync(new URL('program.js.map', import.meta.url), 'utf8'));
    const map = new SourceMap(payload);
    return stack.replace(PROGRAM_FRAME, (frame, line: string, column: string) => {
      const entry = map.findEntry(Number(line) - 1, Number(column) - 1);
      if (!('originalSource' in entry)) return frame;
      const source: string = payload.sourcesContent[payload.sources.indexOf(entry.originalSource)];
      const text = source.split('\n')[entry.originalLine]?.trim();
      return `${entry.originalSource.replace(/^\.\.\//, '')}:${entry.originalLine + 1}  ${text}`;
    });
  } catch {
    return stack;
  }
}

/** Only the stacks: an error's other properties, like the arguments, may hold a password or a borrower's name. */
function stackOf(error: unknown, depth = 0): string {
  if (!(error instanceof Error)) return String(error);
  return `${error.stack}${error.cause && depth < 5 ? `\nCaused by: ${stackOf(error.cause, depth + 1)}` : ''}`;
}

function keepReport(error: unknown): string | undefined {
  const time = new Date().toISOString();
  const heading = `${manifest.name} ${manifest.version}, Node ${process.version}, ${process.platform} ${process.arch}, ${time}`;
  const report = `${heading}\n\n${withoutPasswords(inSourceLines(stackOf(error)))}\n`;
  for (const folder of [stateFolder, tmpdir]) {
    try {
      const path = join(folder(), `musiclib-crash-${time.replace(/\D/g, '')}.txt`);
      mkdirSync(folder(), { recursive: true, mode: 0o700 });
      writeFileSync(path, report, { mode: 0o600, flag: 'wx' });
      return path;
    } catch {
      // An account may have no home, and a disk may be full.
    }
  }
  return undefined;
}

/** Keeps an unexpected error's stack in a file, and returns what to tell the person. Synchronous, for a process that is ending. */
export function reportCrash(error: unknown): string {
  const path = keepReport(error);
  return `Something went wrong: ${withoutPasswords(messageOf(error))}. Please report it${path ? `, with the file ${path}` : '.'}`;
}
