import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { PROGRAM, percentile, report, timeOf } from './measuring.mjs';
import { timeToJump, using } from './screens.mjs';

const COUNT_BY_COMPOSER = 'SELECT composer, COUNT(*) FROM records GROUP BY composer';
const [BROWSE_MENU, DOWN, SORT] = ['\x1bb', '\x1b[B', '\x0f'];
/** The program waits until another program has left the catalog alone for 250 ms. */
const LEFT_ALONE_MS = 300;

/** The median of each measure. They take turns, so that all meet the same changes in the machine's load. */
async function inTurns(rounds, ...measures) {
  const times = measures.map(() => []);
  for (let round = 0; round < rounds; round++)
    for (const [index, measure] of measures.entries()) times[index].push(await measure(round));
  return times.map((each) => percentile(each, 0.5));
}

export async function measureWholeReads(large) {
  const csv = `${large}.csv`;
  const [exporting, miller] = await inTurns(
    3,
    () => {
      rmSync(csv, { force: true });
      return timeOf([...PROGRAM, 'export', '-o', csv, '-c', large]);
    },
    () => timeOf(['sh', '-c', 'mlr --csv cat "$0" > "$0.copy"', csv]),
  );
  report('`export` to CSV, large', exporting, miller, '`mlr --csv cat`');

  const memory = `${large}.memory`;
  const [counting, sqlite] = await inTurns(
    3,
    () => timeOf(['time', '-qf', '%M', '-o', memory, ...PROGRAM, 'sql', COUNT_BY_COMPOSER, '-c', large]),
    () => timeOf(['sqlite3', ':memory:', `.import --csv "${csv}" records`, COUNT_BY_COMPOSER]),
  );
  report('`sql`, a count by composer, large', counting, sqlite, '`sqlite3` importing the CSV and counting');
  report('Its peak memory', (Number(readFileSync(memory, 'utf8')) * 1024) / 1e6, 400, '', 'MB');
}

/** Changes the catalog. */
export async function measureStartAfterEdits(large) {
  const ofAnotherUser = { env: { ...process.env, XDG_CACHE_HOME: `${process.env.XDG_CACHE_HOME}-other` } };
  const asAnotherUser = (...args) => timeOf([...PROGRAM, ...args, '-c', large], ofAnotherUser);
  const edits = {
    "another user's save": (round) =>
      asAnotherUser('add', `composer=Mahler, Alma ${round}`, 'title=Hymne', '--new-composer'),
    "another program's edit": (round) => {
      const bytes = readFileSync(large);
      const middle = bytes.indexOf('\n*', bytes.length >> 1) + 1;
      writeFileSync(
        large,
        Buffer.concat([bytes.subarray(0, middle), Buffer.from(`Song ${round}\n`), bytes.subarray(middle)]),
        { flush: true },
      );
    },
  };
  for (const [name, edit] of Object.entries(edits)) {
    const [start, node] = await inTurns(
      7,
      async (round) => {
        timeOf([...PROGRAM, 'composers', '-c', large]);
        edit(round);
        await sleep(LEFT_ALONE_MS);
        return timeToJump(large);
      },
      () => timeOf([process.execPath, '-e', '0']),
    );
    report(`Start just after ${name}, large`, start, 6 * node, '6 × `node -e 0`');
  }
}

/** Against the released version, each may take a third of its time. */
export async function measureFirstOrders(generated) {
  const timeOfLast = (...steps) =>
    using([...PROGRAM, generated], {}, async (terminal) => {
      await terminal.start('', (screen) => screen.includes('Composers'));
      let time;
      for (const [keys, shown] of steps) {
        await terminal.quiet(300);
        time = await terminal.timeUntil(keys, (screen) => screen.match(shown));
      }
      return time;
    });
  const browsing = await timeOfLast(
    [BROWSE_MENU, 'By performer'],
    [DOWN, '▸By performer'],
    ['\r', /┌ Performers.* 1 of /],
  );
  report('The first browse by performer, generated', browsing, undefined, '', 'ms', 0.33);
  const sorting = await timeOfLast(
    ['/', ' found'],
    ['\r', '1 of '],
    [SORT, 'Sort by'],
    ['t', '▸Title'],
    ['\r', /Title↑.*\n│▸/],
  );
  report('The first sort by title, generated', sorting, undefined, '', 'ms', 0.33);
}
