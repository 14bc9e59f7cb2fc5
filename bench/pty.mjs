import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import xterm from '@xterm/headless';

const PATIENCE_MS = 90_000;
const quoted = (word) => `'${word.replaceAll("'", "'\\''")}'`;

/** Runs a program on a pseudo-terminal. Times are those at which bytes arrived, so the emulator's own work is left out. */
export async function onTerminal(command, { columns = 80, rows = 24 } = {}) {
  const terminal = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
  const shell = `stty cols ${columns} rows ${rows} -echo; echo $$; read go; exec ${command.map(quoted).join(' ')}`;
  const env = { ...process.env, TERM: 'xterm-256color', LANG: 'C.UTF-8', SHELL: '/bin/sh' };
  const child = spawn('script', ['-qfc', shell, '/dev/null'], { env });
  const pid = Number(String((await once(child.stdout, 'data'))[0]).trim());
  const screen = () =>
    Array.from({ length: rows }, (_, row) =>
      terminal.buffer.active.getLine(terminal.buffer.active.baseY + row).translateToString(),
    ).join('\n');
  let [bytes, lastOutput, onPainted] = [0, 0, () => {}];
  child.stdout.on('data', (chunk) => {
    const arrived = performance.now();
    [bytes, lastOutput] = [bytes + chunk.length, arrived];
    terminal.write(chunk, () => onPainted(arrived));
  });
  /** Milliseconds from typing the keys until the screen passes the test. */
  const timeUntil = (keys, test) =>
    new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`${test} never held:\n${screen()}`)), PATIENCE_MS);
      const began = performance.now();
      onPainted = (arrived) => {
        if (arrived < began || !test(screen())) return;
        clearTimeout(timer);
        resolve(arrived - began);
      };
      child.stdin.write(keys);
    });
  return {
    screen,
    cellAt: (row, column) => terminal.buffer.active.getLine(terminal.buffer.active.baseY + row).getCell(column),
    timeUntil,
    /** The program starts now, and finds these keys typed ahead. */
    start: (keys, test) => timeUntil(`\n${keys}`, test),
    type: (keys) => child.stdin.write(keys),
    bytes: () => bytes,
    async quiet(ms) {
      do await sleep(ms);
      while (performance.now() - lastOutput < ms);
    },
    peakMegabytes: () => (Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) * 1024) / 1e6,
    async close() {
      process.kill(pid, 'SIGKILL');
      await once(child, 'exit');
    },
  };
}
