import { lastKnown } from '../links/links.js';
import { Refusal } from '../refusal.js';
import { builtInAs, presentBuiltIn, startingIfNeeded } from '../store/built-in-tables.js';
import type { Change, ChangeSet, Reshape } from '../store/change-set.js';
import { FormerValues } from '../store/former-values.js';
import { editOf } from '../store/row-edits.js';
import type { Overview, Store } from '../store/store.js';
import { requireValidRow } from '../tables/check-row.js';
import type { Row } from '../tables/row.js';
import { blankRow, composerName, describeRow, sameRow, valueIn } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { durationText, secondsIn } from '../tables/types/duration.js';
import { relativeDate } from '../text/dates.js';
import { counted, quoted } from '../text/wording.js';
import { allConcerts, CONCERTS, describeConcert, entriesOf, entriesWhere, PROGRAMMES } from './tables.js';

const USUAL_INTERVAL = '20:00';

/** The two tables as this library has them, or would. */
export function concertTables(overview: Overview): { concerts: Table; programmes: Table; reshapes?: Reshape[] } {
  const [concerts, programmes] = [CONCERTS, PROGRAMMES].map(
    (table) => presentBuiltIn(overview, table) ?? builtInAs(overview, table),
  ) as [Table, Table];
  const reshapes = [concerts, programmes].flatMap((table) => startingIfNeeded(overview, table) ?? []);
  return { concerts, programmes, reshapes: reshapes.length > 0 ? reshapes : undefined };
}

const FORMER_IDS = new FormerValues((table, { id }) => table.endsWith(CONCERTS.name) && id);

/** Above every id that a concert has had, or that an entry still has. */
export async function nextConcertId(store: Store): Promise<number> {
  const [last] = (await entriesWhere(store, [])).slice(-1);
  const ids = [last?.concert, ...(await allConcerts(store)).map(({ id }) => id)];
  return ids.reduce((highest, id) => Math.max(highest, Number(id) || 0), await FORMER_IDS.highestIn(store)) + 1;
}

function newEntry(table: Table, concert: Row, position: number, values: Row): Change {
  return {
    table: table.name,
    after: { ...blankRow(table), ...values, concert: valueIn(concert, 'id'), position: String(position) },
  };
}

function entryFor(catalog: Table, record: Row): Row {
  const { composer = '', title = '', arranger = '', barcode = '', location = '' } = lastKnown(catalog, record);
  if (!title.trim())
    throw new Refusal(`A record of ${composerName(record)} has no title, which a programme needs. Give it one.`);
  return { composer, title, arranger, barcode, location, kind: 'record' };
}

/** The first changes add the records' entries. */
function linking(changes: readonly Change[], records: readonly Row[]): Map<Row, Row> {
  return new Map(records.map((record, index) => [changes[index]?.after as Row, record]));
}

function describeRecords(catalog: Table, records: readonly Row[]): string {
  return records.length === 1 ? describeRow(catalog, records[0]) : counted(records.length, 'work');
}

/** A concert with its date, title and venue, and perhaps its first works. */
export async function addingConcert(store: Store, values: Row, records: readonly Row[] = []): Promise<ChangeSet> {
  const overview = await store.overview();
  const { concerts, programmes, reshapes } = concertTables(overview);
  const date = valueIn(values, 'date');
  const id = String(await nextConcertId(store));
  const after = requireValidRow(concerts, { ...values, id, date: relativeDate(date) ?? date });
  const entries = records.map((record, index) =>
    newEntry(programmes, after, index + 1, entryFor(overview.catalog, record)),
  );
  const works = records.length > 0 ? `, with ${describeRecords(overview.catalog, records)}` : '';
  return {
    action: 'concert',
    summary: `Added concert ${id}, ${describeConcert(after)}${works}`,
    changes: [{ table: concerts.name, after }, ...entries],
    linkedTo: linking(entries, records),
    reshapes,
  };
}

export async function changingConcert(store: Store, before: Row, values: Row): Promise<ChangeSet> {
  const { concerts } = concertTables(await store.overview());
  const after = requireValidRow(concerts, { ...before, ...values }, before);
  return {
    ...editOf(concerts, 'modify', [{ before, after }]),
    summary: `Modified the concert ${describeConcert(after)}`,
  };
}

/** The rules delete its programme with it. */
export async function deletingConcert(store: Store, before: Row): Promise<ChangeSet> {
  const { concerts } = concertTables(await store.overview());
  return {
    action: 'delete',
    summary: `Deleted the concert ${describeConcert(before)}`,
    changes: [{ table: concerts.name, before }],
  };
}

/** One concert's programme as it is now, and the changes to it. Positions count from 1 without gaps. */
export class ProgrammeEdits {
  private constructor(
    private readonly overview: Overview,
    private readonly concert: Row,
    private readonly entries: readonly Row[],
  ) {}

  static async of(store: Store, concert: Row): Promise<ProgrammeEdits> {
    return new ProgrammeEdits(await store.overview(), concert, await entriesOf(store, concert));
  }

  /** Of an entry that was shown, which someone else may have moved since. */
  positionOf(entry: Row): number {
    const index = this.entries.findIndex((other) => sameRow(other, entry));
    if (index < 0)
      throw new Refusal('Someone has just changed this programme. Look at it again, then repeat the change.');
    return index + 1;
  }

  appending(records: readonly Row[]): ChangeSet {
    const { catalog } = this.overview;
    const added = records.map((record) => entryFor(catalog, record));
    const changeSet = this.inserting(this.entries.length, added, `Added ${describeRecords(catalog, records)} to`);
    return { ...changeSet, linkedTo: linking(changeSet.changes, records) };
  }

  /** By default at the end. */
  addingInterval(typed = USUAL_INTERVAL, after = this.entries.length): ChangeSet {
    if (after !== 0) this.entryAt(after);
    return this.inserting(
      after,
      [{ title: 'Interval', duration: requireDuration(typed), kind: 'interval' }],
      'Added an interval to',
    );
  }

  /** Empty gives a work its record's duration again. */
  timing(position: number, typed: string): ChangeSet {
    const before = this.entryAt(position);
    const duration = typed.trim() && requireDuration(typed);
    const changes = duration === before.duration ? [] : [this.changed(before, { duration })];
    return this.edit(`Changed the duration of ${quoted(valueIn(before, 'title'))} in`, changes);
  }

  removing(...positions: readonly number[]): ChangeSet {
    const changes = positions.map((position) => ({ table: this.table.name, before: this.entryAt(position) }));
    const what =
      changes.length > 1 ? counted(changes.length, 'entry', 'entries') : quoted(valueIn(changes[0]?.before, 'title'));
    return this.edit(`Removed ${what} from`, changes);
  }

  moving(from: number, to: number): ChangeSet {
    const moved = this.entryAt(from);
    this.entryAt(to);
    const reordered = this.entries.toSpliced(from - 1, 1).toSpliced(to - 1, 0, moved);
    const changes = reordered.flatMap((entry, index) =>
      entry === this.entries[index] ? [] : this.changed(entry, { position: valueIn(this.entries[index], 'position') }),
    );
    return this.edit(`Moved ${quoted(valueIn(moved, 'title'))} to place ${to} in`, changes);
  }

  private get table(): Table {
    return concertTables(this.overview).programmes;
  }

  private entryAt(position: number): Row {
    const entry = this.entries[position - 1];
    if (entry) return entry;
    throw new Refusal(
      `${describeConcert(this.concert)} has ${counted(this.entries.length, 'entry', 'entries')}, and no position ${position}. Give another.`,
    );
  }

  private changed(before: Row, values: Row): Change {
    return { table: this.table.name, before, after: { ...before, ...values } };
  }

  private inserting(count: number, added: readonly Row[], doing: string): ChangeSet {
    const last = Number(this.entries[count - 1]?.position) || 0;
    return this.edit(doing, [
      ...added.map((values, index) => newEntry(this.table, this.concert, last + index + 1, values)),
      ...this.entries
        .slice(count)
        .map((entry, index) => this.changed(entry, { position: String(last + added.length + index + 1) }))
        .filter(({ before, after }) => !sameRow(before, after)),
    ]);
  }

  private edit(doing: string, changes: readonly Change[]): ChangeSet {
    return {
      action: 'concert',
      summary: `${doing} ${describeConcert(this.concert)}`,
      changes,
      reshapes: concertTables(this.overview).reshapes,
    };
  }
}

function requireDuration(typed: string): string {
  const seconds = secondsIn(typed);
  if (seconds === undefined) throw new Refusal(`${quoted(typed)} is no duration. Write it as 20, or 4:33.`);
  return durationText(seconds);
}
