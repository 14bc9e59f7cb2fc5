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
const ROWS_BETWEEN_TURNS = 1000;
const TUPLES_AT_A_TIME = 500;
const MOST_REMEMBERED = 50_000;
/** In characters, of up to three bytes each. */
const LONGEST_STATEMENT = LARGEST_BATCH / 2;
/** A long statement leaves for the server only as the event loop turns. */
const CHARACTERS_BETWEEN_TURNS = 1 << 15;

/** The rows that have one mark. */
interface Posting {
  readonly ids: number[];
  /** Each row's own spelling of the name, as SQL. A word has none. */
  readonly names: string[];
}

interface Occurrence {
  readonly posting: Posting;
  readonly name?: string;
}

/** For bytes given as Latin-1. Most marks are plain words, which hexadecimal would make twice as long. */
function bytesLiteral(bytes: string): string {
  return literal(/^[a-z0-9]+$/.test(bytes) ? bytes : Buffer.from(bytes, 'latin1'));
}

/** The marks of a run of rows. A value's marks are worked out once, however many rows hold it. */
class GatheredMarks {
  /** By `markKey`. */
  private readonly postings = new Map<string, Posting>();
  private readonly inCell = this.remembering(wordMarks);
  private readonly grouped: readonly { name: string; inValue(value: string): Occurrence[] }[];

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

  /** As SQL, in the order of the primary key. A word's tuples differ only in the id, and come many at a time. */
  *tuples(): Generator<string> {
    for (const [key, { ids, names }] of [...this.postings].sort(([a], [b]) => (a < b ? -1 : 1))) {
      const start = `(${literal(key.charAt(0))},${bytesLiteral(key.slice(1))},`;
      if (names.length > 0) for (const [index, id] of ids.entries()) yield `${start}${id},${names[index]})`;
      else
        for (let from = 0; from < ids.length; from += TUPLES_AT_A_TIME)
          yield `${start}${ids.slice(from, from + TUPLES_AT_A_TIME).join(`,NULL),${start}`)},NULL)`;
    }
  }

  private remembering(marksOf: (value: string) => Mark[]): (value: string) => Occurrence[] {
    return memoizeRecent((value) => this.occurrencesOf(marksOf(value)), MOST_REMEMBERED);
  }

  private occurrencesOf(marks: readonly Mark[]): Occurrence[] {
    return marks.map((mark) => {
      const key = markKey(mark);
      const posting = this.postings.get(key) ?? { ids: [], names: [] };
      this.postings.set(key, posting);
      return { posting, name: mark[2] === null ? undefined : literal(mark[2]) };
    });
  }
}

/** Joins the next statement's worth of tuples, which is empty after the last. */
async function nextBatch(tuples: Iterator<string>): Promise<string> {
  const batch: string[] = [];
  let length = 0;
  let nextPause = CHARACTERS_BETWEEN_TURNS;
  while (length < LONGEST_STATEMENT) {
    const { done, value } = tuples.next();
    if (done) break;
    batch.push(value);
    length += value.length;
    if (length < nextPause) continue;
    nextPause = length + CHARACTERS_BETWEEN_TURNS;
    await nextTurn();
  }
  return batch.join();
}

/** Rows are slow to make and marks are slow to store, so their statements alternate, and both ends are kept busy. */
async function* statementsFor(
  text: TableText,
  firstId: number,
  onProgress: (done: number) => void,
): AsyncGenerator<string> {
  const { columns, count } = text;
  let done = 0;
  function* rowTuples(end: number): Generator<string> {
    for (; done < end; done++)
      yield `(${literal(valuesOf(columns, { id: firstId + done, section: text.positionOf(done), row: text.row(done) }))})`;
  }
  while (done < count) {
    const end = Math.min(done + ROWS_IN_A_RUN, count);
    const gathered = new GatheredMarks(columns);
    for (let record = done; record < end; record++) {
      gathered.add(firstId + record, text.row(record));
      if (record % ROWS_BETWEEN_TURNS > 0) continue;
      await nextTurn();
      onProgress(done);
    }
    const waiting = new Map([
      [INSERT_MARKS, gathered.tuples()],
      [INSERT_ROWS, rowTuples(end)],
    ]);
    while (waiting.size > 0) {
      for (const [insert, tuples] of waiting) {
        const batch = await nextBatch(tuples);
        onProgress(done);
        if (batch) yield `${insert} ${batch}`;
        else waiting.delete(insert);
      }
    }
  }
}

/** No row or mark may have an id from `firstId` on. `onProgress` gets how many rows are done, and may throw. */
export async function loadRows(
  runSql: RunSql,
  text: TableText,
  firstId: number,
  onProgress: (done: number) => void,
): Promise<void> {
  const statements = statementsFor(text, firstId, onProgress);
  // Each statement is made while the server runs the one before.
  for (let next = await statements.next(); !next.done; )
    [, next] = await Promise.all([runSql(next.value), statements.next()]);
}
