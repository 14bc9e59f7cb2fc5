import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { bytesFor } from './keys.js';
import { scratch } from './library.js';
import { ENV, PROGRAM } from './program.js';

export const shellWords = (words) => words.map((word) => `'${word.replaceAll("'", `'\\''`)}'`).join(' ');

function isRunning(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** Runs a command in tmux, on a private socket. When it ends, the shell prints its status and the terminal's modes. */
export function inTerminal(words, { columns = 80, rows = 24, env = {} } = {}) {
  const folder = scratch();
  const tmux = (...args) =>
    execFileSync('tmux', ['-u', '-f', '/dev/null', '-S', join(folder, 'socket'), ...args], {
      encoding: 'utf8',
      env: ENV,
    });
  const settings = Object.entries(env).map(([name, value]) => `${name}=${value}`);
  const command = shellWords(['sh', '-c', `echo $$ > ${folder}/pid; exec "$@"`, 'sh', 'env', ...settings, ...words]);
  const after = `echo "status $?"; stty -a | grep -oE -- '-?(icanon|echo) ' | xargs; exec sleep 600`;
  tmux('new-session', '-d', '-x', String(columns), '-y', String(rows), 'sh', '-c', `echo before; ${command}; ${after}`);
  const pid = () => Number(readFileSync(join(folder, 'pid'), 'utf8'));
  onTestFinished(async () => {
    tmux('kill-server');
    // A screen that is hung up on still writes its draft, into a folder that is about to be removed.
    for (let tries = 0; tries < 200 && isRunning(pid()); tries++) await sleep(25);
  });
  const screen = (...flags) => tmux('capture-pane', '-p', ...flags);
  return {
    screen,
    tmux,
    pid,
    /** Sends the keys as one chunk. */
    type: (keys) => tmux('send-keys', '-H', ...Buffer.from(bytesFor(keys)).toString('hex').match(/../g)),
    typeBytes: (bytes) => tmux('send-keys', '-H', ...bytes.toString('hex').match(/../g)),
    sees: (text) => expect.poll(() => screen())[typeof text === 'string' ? 'toContain' : 'toMatch'](text),
    lacks: (text) => expect.poll(() => screen()).not.toContain(text),
    /** Gives a function that returns the bytes written to the terminal from now on. */
    record: () => {
      const file = join(folder, 'bytes');
      tmux('pipe-pane', `cat > ${file}`);
      return () => (existsSync(file) ? readFileSync(file) : Buffer.alloc(0));
    },
  };
}

export async function openTerminal(args, options = {}) {
  const terminal = inTerminal([process.execPath, PROGRAM, ...args], options);
  await terminal.sees('^Q Quit');
  return terminal;
}
