import { CARD, itemsIn, partsIn } from './generate-loans.mjs';
import { PROGRAM, percentile, report } from './measuring.mjs';
import { onTerminal } from './pty.mjs';

const OPEN_DESK = '\x02';
const SCANS = 21;
/** What it takes a person to pick up the first item. */
const PAUSE_MS = 3000;

async function openDesk(target) {
  const terminal = await onTerminal([...PROGRAM, target]);
  await terminal.start(`${OPEN_DESK}${CARD}\r`, (screen) => screen.includes('Desk: lending to'));
  return terminal;
}

/** From a scanner's burst of keys until the desk lists the scan as done. */
async function timeToScan(terminal, scan, result) {
  await terminal.quiet(100);
  const line = new RegExp(`${result} +${scan.slice(0, 12)}`);
  return terminal.timeUntil(`${scan}\r`, (screen) => line.test(screen));
}

/** For each library, the times by kind of scan. They take turns, so that all meet the same load. */
async function scanTimes(libraries) {
  const desks = [];
  try {
    for (const { target, records } of libraries) {
      const terminal = await openDesk(target);
      desks.push({
        terminal,
        scans: { 'an item': itemsIn(records, SCANS), 'a part': partsIn(records, SCANS) },
        times: {},
      });
      await terminal.quiet(PAUSE_MS);
    }
    for (const [verb, result] of Object.entries({ lending: 'lent', returning: 'returned' })) {
      for (const what of ['an item', 'a part'])
        for (let index = 0; index < SCANS; index++)
          for (const { terminal, scans, times } of desks) {
            times[`${verb} ${what}`] ??= [];
            times[`${verb} ${what}`].push(await timeToScan(terminal, scans[what][index], result));
          }
      for (const { terminal } of desks) terminal.type('\t');
    }
    return desks.map(({ times }) => times);
  } finally {
    for (const { terminal } of desks) await terminal.close();
  }
}

function figuresOf(times) {
  const medians = Object.entries(times).map(([kind, each]) => [kind, percentile(each, 0.5)]);
  return { ...Object.fromEntries(medians), 'the first scan': times['lending an item'][0] };
}

/** Each library has a `target`, and the `records` that it was generated with. All that is lent is returned. */
export async function measureDesk(where, { large, small, fewLoans }) {
  const baselines = [
    ['small', small],
    ['small with few loans', fewLoans],
  ].filter(([, library]) => library.target);
  const [seen, ...others] = (await scanTimes([large, ...baselines.map(([, library]) => library)])).map(figuresOf);
  for (const [index, [name]] of baselines.entries())
    for (const kind in seen)
      report(`Desk ${where}, large: ${kind}`, seen[kind], 2 * others[index][kind], `2 × ${name}`);
}
