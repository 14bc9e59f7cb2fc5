// Usage: node scripts/picture.mjs [FOLDER]
// Makes the manual's pictures from the built program's real screen, in docs/pictures or FOLDER.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PROGRAM } from '../bench/measuring.mjs';
import { onTerminal } from '../bench/pty.mjs';
import { screenSvg } from './screen-svg.mjs';

const SIZE = { columns: 80, rows: 24 };
const FOLDER = process.argv[2] ?? fileURLToPath(new URL('../docs/pictures', import.meta.url));
const UP = '\x1b[A';
const DOWN = '\x1b[B';
/** The screen tells of overdue loans, so the program's clock starts on a fixed day. */
const FIXED_DAY = `
  const shift = Date.parse('2026-12-01T12:00Z') - Date.now();
  globalThis.Date = class extends Date {
    constructor(...parts) { super(...(parts.length > 0 ? parts : [new.target.now()])); }
    static now() { return super.now() + shift; }
  };`;

const home = mkdtempSync(join(tmpdir(), 'musiclib-picture-'));
const clock = join(home, 'fixed-day.cjs');
writeFileSync(clock, FIXED_DAY);
const settings = [`HOME=${home}`, `TMPDIR=${home}`, 'TERM=xterm-256color', 'LANG=C.UTF-8', 'TZ=UTC'];
const [node, program] = PROGRAM;
const terminal = await onTerminal(['env', '-i', ...settings, node, '--require', clock, program, '--demo'], SIZE);

async function takePicture(name, title) {
  // A record's details may come a moment after the list.
  await terminal.quiet(1500);
  const rows = Array.from({ length: SIZE.rows }, (_, row) =>
    Array.from({ length: SIZE.columns }, (_, column) => terminal.cellAt(row, column)),
  );
  writeFileSync(join(FOLDER, `${name}.svg`), screenSvg(rows, title));
}

try {
  await terminal.start('', (screen) => screen.includes('Composers'));
  await terminal.timeUntil(`dvorak\r${DOWN.repeat(11)}`, (screen) => screen.includes('12 of 12'));
  await terminal.timeUntil(UP, (screen) => screen.includes('11 of 12'));
  await takePicture('browse', "musiclib-tui, with Dvořák's records beside the list of composers");
  await terminal.timeUntil('\x0eRutter, John\rGloria', (screen) => screen.includes('Gloria'));
  await takePicture('add', 'The form that adds a record');
  await terminal.timeUntil('\x13', (screen) => screen.includes('new composer'));
  await takePicture('new-composer', 'The question before a new composer');
} finally {
  await terminal.close();
  rmSync(home, { recursive: true });
}
