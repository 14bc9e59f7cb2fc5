import { closeSync, fsyncSync, openSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { asTsv, medianOf, PROGRAM, percentile, report, timeOf } from './measuring.mjs';
import { onTerminal } from './pty.mjs';

const [UP, DOWN, PAGE_DOWN, ESCAPE, CLEAR, SAVE] = ['\x1b[A', '\x1b[B', '\x1b[6~', '\x1b', '\x15', '\x13'];
const QUERIES = ['bernstein', 'dvořák symphony', 'mahler c# minor', 'kv 626', 'sonata op. 27 kubelík', 'xylophone'];
const hasJumped = (screen) => screen.includes('▸Wagner');
const showsResultsOf = (text) => (screen) => screen.includes(`Results: ${text} `);
const differsFrom = (before) => (screen) => screen !== before;

export async function using(command, size, work) {
  const terminal = await onTerminal(command, size);
  return work(terminal).finally(terminal.close);
}

export const timeToJump = (target) => using([...PROGRAM, target], {}, ({ start }) => start('wagner', hasJumped));

export async function measureStart(small, large) {
  const starts = { small: [small, 4], large: [large, 7] };
  for (const [name, [catalog, factor]] of Object.entries(starts)) {
    const uncached = await medianOf(5, () => {
      rmSync(process.env.XDG_CACHE_HOME, { recursive: true, force: true });
      return timeToJump(catalog);
    });
    // In turns, so that both meet the same changes in the machine's load.
    const nodes = [];
    const cached = await medianOf(21, () => {
      nodes.push(timeOf([process.execPath, '-e', '0']));
      return timeToJump(catalog);
    });
    const [limit, why] = [factor * percentile(nodes, 0.5), `${factor} × \`node -e 0\``];
    report(`Start until a jump is painted, ${name}`, cached, limit, why);
    report('The same, with no cache yet', uncached, limit, why);
  }
}

/** The median time and the bytes of a cursor move, fifteen rows down and up again. */
async function cursorMoves(terminal, [down, up]) {
  const [times, bytes] = [[], []];
  for (let move = 0; move < 60; move++) {
    const sent = terminal.bytes();
    times.push(await terminal.timeUntil(move % 30 < 15 ? down : up, () => true));
    await terminal.quiet(25);
    bytes.push(terminal.bytes() - sent);
  }
  return { time: percentile(times, 0.5), bytes };
}

async function inRecords(terminal) {
  await terminal.start('wagner, r\r', hasJumped);
  await terminal.quiet(3000);
  return cursorMoves(terminal, [DOWN, UP]);
}

/** For each key of each query, the time until the results are those of what has been typed. */
async function searchKeys(terminal) {
  const times = new Map();
  for (const query of QUERIES) {
    for (const [index, key] of [...query].entries()) {
      const typed = [...query].slice(0, index + 1).join('');
      if (key === ' ') continue;
      const time = await terminal.timeUntil(typed.at(-2) === ' ' ? ` ${key}` : key, showsResultsOf(typed.trim()));
      times.set(query, [...(times.get(query) ?? []), time]);
      await terminal.quiet(120);
    }
    terminal.type(CLEAR);
    await terminal.quiet(500);
  }
  return times;
}

function timeToRewrite(path) {
  const bytes = readFileSync(path);
  writeFileSync(`${path}.old`, bytes, { flush: true });
  const began = performance.now();
  const file = openSync(`${path}.new`, 'w');
  writeFileSync(file, bytes);
  fsyncSync(file);
  closeSync(file);
  renameSync(`${path}.new`, `${path}.old`);
  return performance.now() - began;
}

async function timeToSave(terminal, index) {
  await terminal.timeUntil(String(index), (screen) => !screen.includes('Saved'));
  await terminal.quiet(700);
  return terminal.timeUntil(SAVE, (screen) => screen.includes('Saved'));
}

export async function measureKeys(small, large) {
  const peer = await using(['vd', '--nothing', asTsv(large)], {}, async (terminal) => {
    await terminal.start('', (screen) => /\d rows +•0 *$/.test(screen));
    await terminal.quiet(3000);
    return cursorMoves(terminal, ['j', 'k']);
  });
  const wide = await using([...PROGRAM, large], { columns: 200, rows: 50 }, inRecords);
  const inSmall = await using([...PROGRAM, small], {}, inRecords);
  await using([...PROGRAM, large], {}, async (terminal) => {
    const { time, bytes: inLarge } = await inRecords(terminal);
    const bytes = [...inSmall.bytes, ...inLarge];
    report('Cursor key, median, 80×24', time, peer.time, 'VisiData');
    report('The same, 200×50', wide.time, 2 * peer.time, '2 × VisiData');
    report('Bytes for a move, median', percentile(bytes, 0.5), 600, '', 'B');
    report('The most, for a move that scrolls', Math.max(...bytes), 600, '', 'B');
    const sent = terminal.bytes();
    await terminal.quiet(2000);
    report('Bytes while idle', terminal.bytes() - sent, 0, '', 'B');

    terminal.type('/');
    await searchKeys(terminal);
    const limit = 100 + (3 * statSync(large).size) / 1e6;
    report('Peak memory, browsing and searching', terminal.peakMegabytes(), limit, '100 MB + 3 × the file', 'MB');

    await terminal.timeUntil(ESCAPE, (screen) => screen.includes('Composers'));
    await terminal.timeUntil('\r\t', (screen) => screen.includes('Modify a record'));
    const rewriting = await medianOf(7, () => timeToRewrite(large));
    report(
      'Saving one record',
      await medianOf(7, (index) => timeToSave(terminal, index)),
      1.5 * rewriting,
      '1.5 × write, sync and rename',
    );
  });
}

/** The second round is timed, when the text has been folded. A ranked page may take twice another build's exact one. */
export async function measureSearch(small, large) {
  for (const [name, catalog] of Object.entries({ small, large })) {
    const times = await using([...PROGRAM, catalog], {}, async (terminal) => {
      await terminal.start('/', (screen) => screen.includes('Search:'));
      await searchKeys(terminal);
      return searchKeys(terminal);
    });
    if (process.env.KEYS) for (const [query, each] of times) console.error(query, each.map(Math.round).join(' '));
    const all = [...times.values()].flat();
    report(`Search key until the first page, ${name}, p95`, percentile(all, 0.95), undefined, '', 'ms', 2);
    report(`The slowest key, ${name}`, Math.max(...all), undefined, '', 'ms', null);
  }
}

async function serverTimes(address) {
  const first = await medianOf(9, () => timeToJump(address));
  return using([...PROGRAM, address], {}, async (terminal) => {
    await terminal.start('/', (screen) => /\d found/.test(screen));
    terminal.type('\r');
    const afterRest = (keys, test) =>
      terminal.quiet(500).then(() => terminal.timeUntil(keys, test ?? differsFrom(terminal.screen())));
    const next = await medianOf(7, () => afterRest(PAGE_DOWN));
    const search = await medianOf(7, async () => {
      await afterRest(`/${CLEAR}`);
      return afterRest('xylophone', showsResultsOf('xylophone'));
    });
    return { 'first screen': first, 'next page': next, 'selective search': search };
  });
}

export async function measureServers(small, large) {
  const [less, more] = [await serverTimes(small), await serverTimes(large)];
  for (const name in less) report(`On a server, large: ${name}`, more[name], 2 * less[name], '2 × small');
}
