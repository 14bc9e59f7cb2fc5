import type { Change, ChangeSet, HistoryEntry } from '../store/change-set.js';
import { OUTSIDE } from '../store/change-set.js';
import { changedFields, describeRow, type Row, rowIdentity, valueIn } from '../tables/row.js';
import { RECORDS, type Table } from '../tables/table.js';
import { counted, grouped } from '../text/wording.js';

/** What another program did to one table. */
export interface OutsideChange {
  readonly table: Table;
  /** The file, as a person knows it. */
  readonly file: string;
  readonly rowsBefore: number;
  readonly rowsAfter: number;
  /** Undefined where the earlier rows are no longer known, or are too many to hold. */
  readonly changes?: readonly Change[];
}

export interface Loss {
  readonly message: string;
  /** The part of the message that says how many rows there were, and are. */
  readonly sizes: string;
  /** With no more of its rows than this still gone, it would not have been a loss. */
  readonly bearable: number;
}

const MOST_ENTRIES_SEARCHED = 1000;
const MOST_IDS_LISTED = 5;

function nounOf({ name }: Table): string {
  return name === RECORDS ? 'record' : 'row';
}

function listed(words: readonly string[]): string {
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} and ${words.at(-1)}` : words.join();
}

export function changeSetOf({ table, file, rowsBefore, rowsAfter, changes }: OutsideChange): ChangeSet {
  if (!changes) {
    const summary = `Another program changed ${file} from ${counted(rowsBefore, nounOf(table))} to ${grouped(rowsAfter)}; which ones is not known`;
    return { action: OUTSIDE, summary, changes: [] };
  }
  const [only] = changes.length === 1 ? changes : [];
  const counts: [string, number][] = [
    ['added', changes.filter(({ before }) => !before).length],
    ['modified', changes.filter(({ before, after }) => before && after).length],
    ['deleted', changes.filter(({ after }) => !after).length],
  ];
  const deeds = counts
    .filter(([, count]) => count > 0)
    .map(
      ([verb, count]) =>
        `${verb} ${only ? describeRow(table, only.after ?? only.before) : counted(count, nounOf(table))}`,
    );
  const place = table.name === RECORDS || only ? '' : ` in ${table.name}`;
  return { action: OUTSIDE, summary: `Another program ${listed(deeds)}${place}`, changes };
}

/** The same values in other columns, which is what a catalog looks like beside the folder of another day. */
function movesCells({ before, after }: Change): boolean {
  const values = (row: Row): string => Object.values(row).filter(Boolean).sort().join('\n');
  return !!before && !!after && values(before) === values(after);
}

/** Follows rows back through the history, knowing what the other program made of each. */
class Fates {
  /** By a row as it was saved here at some time: what the other program did to it. */
  private readonly outcomes = new Map<string, Change>();
  private readonly returned = new Set<string>();

  constructor(changes: readonly Change[]) {
    for (const change of changes) {
      if (change.before) this.outcomes.set(rowIdentity(change.before), change);
      if (change.after) this.returned.add(rowIdentity(change.after));
    }
  }

  /** Call it for each saved change, newest first. */
  isTakenBack({ before, after }: Change): boolean {
    if (!after) return !!before && this.returned.delete(rowIdentity(before));
    const identity = rowIdentity(after);
    const outcome = this.outcomes.get(identity);
    if (!outcome) return false;
    this.outcomes.delete(identity);
    if (!before) return !outcome.after;
    this.outcomes.set(rowIdentity(before), outcome);
    const isAsBefore = (row: Row | undefined): boolean =>
      !!row && changedFields(before, after).every((name) => valueIn(row, name) === valueIn(before, name));
    // What had already been undone here is not the other program's doing.
    return isAsBefore(outcome.after) && !isAsBefore(outcome.before);
  }
}

/** The ids of the entries most of whose rows the other program has put back as they were, oldest first. */
async function takenBack(
  table: string,
  changes: readonly Change[],
  history: AsyncIterable<HistoryEntry>,
): Promise<number[]> {
  const ids: number[] = [];
  let fates: Fates | undefined;
  let searched = 0;
  for await (const entry of history) {
    if (++searched > MOST_ENTRIES_SEARCHED) break;
    // An import is not read for the sake of one row. The margin is for its rows in other tables.
    if (entry.count > 2 * changes.length + 10) continue;
    const saved = (await entry.changes()).filter((change) => change.table === table);
    const gone = saved.filter((change) => {
      fates ??= new Fates(changes);
      return fates.isTakenBack(change);
    });
    if (gone.length > saved.length / 2 && entry.action !== OUTSIDE) ids.unshift(entry.id);
  }
  return ids;
}

function describeIds(ids: readonly number[]): string {
  if (ids.length === 1) return `Change ${ids[0]} is`;
  if (ids.length <= MOST_IDS_LISTED) return `Changes ${listed(ids.map(String))} are`;
  return `${counted(ids.length, 'change')}, from ${ids[0]} to ${ids.at(-1)}, are`;
}

/** An outside change is a loss if it takes back saved changes, or removes or garbles over a tenth of the rows. */
export async function lossIn(outside: OutsideChange, history: AsyncIterable<HistoryEntry>): Promise<Loss | undefined> {
  const { table, file, rowsBefore, rowsAfter, changes } = outside;
  const tenth = Math.floor(rowsBefore / 10);
  const sizes = `It held ${counted(rowsBefore, nounOf(table))} at the last save, and ${grouped(rowsAfter)} afterwards.`;
  if (!changes) {
    const message = `Another program changed ${file}. ${sizes}`;
    return { message, sizes, bearable: 0 };
  }
  const moved = changes.filter(movesCells).length;
  if (moved > Math.max(1, tenth)) {
    const message = `${file} is not the file that was last saved here: ${counted(moved, nounOf(table))} have their values in other columns.`;
    return { message, sizes, bearable: 0 };
  }
  const removed = changes.filter(({ after }) => !after).length;
  const ids = await takenBack(table.name, changes, history);
  if (removed <= tenth && ids.length === 0) return undefined;
  const facts = [
    removed > tenth
      ? `Another program removed ${counted(removed, nounOf(table))} from ${file}.`
      : `Another program overwrote ${file}.`,
    ids.length > 0 && `${describeIds(ids)} no longer in it.`,
    rowsBefore !== rowsAfter && sizes,
  ];
  return { message: facts.filter(Boolean).join(' '), sizes, bearable: ids.length > 0 ? 0 : tenth };
}
