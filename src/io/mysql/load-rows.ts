import { setImmediate as nextTurn } from 'node:timers/promises';
import { escape as literal } from 'mysql2';
import { memoizeRecent } from '../../model/memoize.js';
import { type Row, valueIn } from '../../model/tables/row.js';
import type { Columns } from '../text/cells.js';
import type { TableText } from '../text/table-text.js';
import type { RunSql } from './server.js';
import { LARGEST_BATCH } from './server-tables.js';
import { claimMarks, groupedFields, INSERT_ROWS, type Mark, markKey, valuesOf, wordMarks } from './stored-row.js';

// Stores what `insertRows` would, for a whole table. Marks outnumber rows many times over, and a server takes them far
// sooner in the order of their key, so they are gathered first.

const INSERT_MARKS = 'INSERT INTO musiclib_marks (kind, mark, row_id, name) VALUES';
/** Bounds the memory for gathered marks. */
const ROWS_IN_A_RUN = 100_000;
const MOST_REMEMBERED = 50_000;
/** In characters, of up to three bytes each. */
const LONGEST_STATEMENT = LARGEST_BATCH / 2;
/** In characters. A long statement leaves for the server only as the event loop turns. */
const BETWEEN_TURNS = 1 << 15;

/** The rows that have one mark. */
interface Posting {
  readonly mark: Mark;
  readonly ids: number[];
  /** Each row's own spelling of the name, as SQL. A word has none. */
  readonly names: string[];
}

interface Occurrence {
  readonly posting: Posting;
  readonly name?: string;
}

/** The marks of a run of rows. A value's marks are worked out once, however many rows hold it. */
class GatheredMarks {
  private readonly postings = new Map<string, Posting>();
  private readonly inCell = this.remembering(wordMarks);
  private readonly grouped: readonly { name: string; inValue(value: string): Occurrence[] }[];
  private given = 0;

  constructor(private readonly columns: Columns) {
    this.grouped = groupedFields(columns).map(({ name, marksOf }) => ({ name, inValue: this.remembering(marksOf) }));
  }

  /** Ids must rise. */
  add(id: number, row: Row): void {
    const post = (occurrences: readonly Occurrence[]): void => {
      for (const { posting, name } of occurrences) {
        if (posting.ids.at(-1) === id) continue;
        posting.ids.push(id);
        if (name) posting.names.push(name);
      }
    };
    for (const cell of this.columns.cellsOf(row)) post(this.inCell(cell));
    post(this.occurrencesOf(claimMarks(this.columns, row)));
    for (const { name, inValue } of this.grouped) post(inValue(valueIn(row, name)));
  }

  /** As SQL, in the order of the primary key. */
  *tuples(): Generator<string> {
    for (const [, { mark, ids, names }] of [...this.postings].sort(([a], [b]) => (a < b ? -1 : 1))) {
      const start = `(${literal(mark[0])},${literal(mark[1])},`;
      for (const [index, id] of ids.entries()) yield `${start}${id},${names[index] ?? 'NULL'})`;
      this.given++;
    }
  }

  /** How far `tuples` has come, from 0 to 1. */
  shareGiven(): number {
    return this.given / this.postings.size;
  }

  private remembering(marksOf: (value: string) => Mark[]): (value: string) => Occurrence[] {
    return memoizeRecent((value) => this.occurrencesOf(marksOf(value)), MOST_REMEMBERED);
  }

  private occurrencesOf(marks: readonly Mark[]): Occurrence[] {
    return marks.map((mark) => {
      const key = markKey(mark);
      const posting = this.postings.get(key) ?? { mark, ids: [], names: [] };
      this.postings.set(key, posting);
      return { posting, name: mark[2] === null ? undefined : literal(mark[2]) };
    });
  }
}

/** Joins the next statement's worth of tuples, which is empty after the last. */
async function nextBatch(tuples: Iterator<string>): Promise<string> {
  const batch: string[] = [];
  let length = 0;
  let nextPause = BETWEEN_TURNS;
  while (length < LONGEST_STATEMENT) {
    const { done, value } = tuples.next();
    if (done) break;
    batch.push(value);
    length += value.length;
    if (length < nextPause) continue;
    nextPause = length + BETWEEN_TURNS;
    await nextTurn();
  }
  return batch.join();
}

/** Makes each statement while the server runs the one before. */
async function insertAll(runSql: RunSql, insert: string, tuples: Iterator<string>, onBatch: () => void): Promise<void> {
  for (let batch = await nextBatch(tuples); batch; ) {
    onBatch();
    [, batch] = await Promise.all([runSql(`${insert} ${batch}`), nextBatch(tuples)]);
  }
}

/** No row or mark may have an id from `firstId` on. `onProgress` gets how many rows' work is done, and may throw. */
export async function loadRows(
  runSql: RunSql,
  text: TableText,
  firstId: number,
  onProgress: (done: number) => void,
): Promise<void> {
  for (let start = 0; start < text.count; start += ROWS_IN_A_RUN) {
    const count = Math.min(ROWS_IN_A_RUN, text.count - start);
    const marks = new GatheredMarks(text.columns);
    let made = 0;
    const rows = function* (): Generator<string> {
      for (; made < count; made++) {
        const record = start + made;
        const stored = { id: firstId + record, section: text.positionOf(record), row: text.row(record) };
        marks.add(stored.id, stored.row);
        yield `(${literal(valuesOf(text.columns, stored))})`;
      }
    };
    // The rows and the marks each take about half of the time.
    await insertAll(runSql, INSERT_ROWS, rows(), () => onProgress(start + made / 2));
    await insertAll(runSql, INSERT_MARKS, marks.tuples(), () =>
      onProgress(start + (count * (1 + marks.shareGiven())) / 2),
    );
  }
}
