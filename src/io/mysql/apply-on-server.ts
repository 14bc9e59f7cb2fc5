import { addTo } from '../../model/multimap.js';
import {
  type Change,
  type CheckedChangeSet,
  type Reshape,
  StaleChange,
  StaleFields,
  TakenValue,
} from '../../model/store/change-set.js';
import { describeClaim } from '../../model/store/claims.js';
import { FORGET } from '../../model/store/erasure.js';
import { removedFields, removesFields, reshapeIsDue, sameFields, sourceColumns } from '../../model/store/reshape.js';
import { noSuchTable } from '../../model/store/store.js';
import { composerName, describeRow, type Row, valueIn } from '../../model/tables/row.js';
import { COMPOSER, storedFields, type Table } from '../../model/tables/table.js';
import { spellingKey } from '../../model/text/fold.js';
import { editSchema } from '../schema/schema-edit.js';
import type { EntryFacts } from '../store/logged-entry.js';
import { factsOf } from '../store/logged-entry.js';
import type { Columns } from '../text/cells.js';
import { requireReadableLength } from '../text/split-sections.js';
import { renewKeys } from './rekey.js';
import type { RunSql } from './server.js';
import { type ChangeLine, insertEntries, linesOf } from './server-history.js';
import { columnsFor, type ServerState } from './server-state.js';
import { inBatches } from './server-tables.js';
import {
  claimIndexKey,
  deleteRows,
  INDEX_KINDS,
  identityOf,
  insertRows,
  nameDigest,
  STORED_ROWS,
  type StoredRow,
  type StoredValues,
  storedRowOf,
} from './stored-row.js';

function withoutFilingSettings(table: Table): Table {
  return { ...table, fields: table.fields.map((field) => ({ ...field, skipArticles: false })) };
}

/** Applies one change set inside a transaction that holds the library's lock. */
class ServerChange {
  constructor(
    private readonly runSql: RunSql,
    public state: ServerState,
  ) {}

  /** Returns the history's lines. */
  async write(changeSet: CheckedChangeSet): Promise<ChangeLine[]> {
    const { changes, reshapes = [], placedAs } = changeSet;
    const reversed = placedAs === undefined ? [] : await linesOf(this.runSql, placedAs);
    const lines: ChangeLine[] = [...changes];
    for (const reshape of reshapes) if (!removesFields(reshape)) await this.reshape(reshape);
    for (const table of new Set(changes.map((change) => change.table))) {
      const indexes = changes.flatMap((change, index) => (change.table === table ? index : []));
      const applied = await this.change(
        this.columnsOf(table),
        indexes.map((index) => ({
          ...(changes[index] as Change),
          hint: changeSet.rebased?.includes(table) ? undefined : reversed[index],
        })),
        changeSet,
      );
      for (const [at, index] of indexes.entries()) lines[index] = applied[at] as ChangeLine;
    }
    for (const reshape of reshapes) if (removesFields(reshape)) await this.reshape(reshape);
    return lines;
  }

  private columnsOf(table: string): Columns {
    const columns = this.state.columns.get(table);
    if (!columns) throw noSuchTable(table, [...this.state.columns.keys()]);
    return columns;
  }

  /** For each change, the stored row that is its `before`: the one that the reversed change wrote, or the last copy. */
  private async locate(
    columns: Columns,
    changes: readonly (Change & { hint?: ChangeLine })[],
  ): Promise<(StoredRow | undefined)[]> {
    const identities = changes.map(({ before }) =>
      before && columns.strayFields(before).length === 0 ? identityOf(columns, before).toString('hex') : '',
    );
    const copies = new Map<string, StoredRow[]>();
    const wanted = [...new Set(identities)].flatMap((identity) => (identity ? Buffer.from(identity, 'hex') : []));
    for (const values of await inBatches<StoredValues>(
      this.runSql,
      `${STORED_ROWS} WHERE r.identity IN (?) ORDER BY r.id`,
      wanted,
    )) {
      const identity = values[4].toString('hex');
      const stored = storedRowOf(columns, values);
      addTo(copies, identity, stored);
    }
    return changes.map(({ hint, ...change }, index) => {
      if (!change.before) return undefined;
      const left = copies.get(identities[index] ?? '') ?? [];
      const [stored] = left.splice(hint?.is ? left.findLastIndex(({ id }) => id === hint.is) : -1, 1);
      if (!stored) throw new StaleChange(change);
      return stored;
    });
  }

  private async change(
    columns: Columns,
    changes: readonly (Change & { hint?: ChangeLine })[],
    { claims = [], respells }: CheckedChangeSet,
  ): Promise<ChangeLine[]> {
    const { runSql } = this;
    const old = await this.locate(columns, changes);
    const gone = old.filter((stored) => stored !== undefined);
    const homeOf = (row: Row): string => (columns.hasComposer ? spellingKey(composerName(row)) : '');
    await deleteRows(runSql, columns, gone);
    await this.checkClaims(
      columns,
      claims.filter((claim) => claim.table === columns.table.name),
    );
    const names = await this.recount(
      columns,
      gone.map(({ row }) => row),
      changes.flatMap(({ after }) => (after ? [after] : [])),
      respells,
    );

    const wantedIds = changes.flatMap(({ hint }) => hint?.was?.id ?? []);
    const taken = new Set(
      (await inBatches<[number]>(runSql, 'SELECT id FROM musiclib_rows WHERE id IN (?)', wantedIds)).map(([id]) => id),
    );
    let { lastRow } = this.state;
    const written = changes.map(({ after, hint }, index): StoredRow | undefined => {
      if (!after) return undefined;
      const cells = columns.cellsOf(after);
      requireReadableLength(Buffer.byteLength(cells.join('|')));
      const was = old[index];
      const place =
        was && homeOf(was.row) === homeOf(after)
          ? was
          : hint?.was && !taken.has(hint.was.id)
            ? hint.was
            : { id: ++lastRow };
      return {
        ...place,
        row: columns.hasComposer ? { ...after, [COMPOSER]: names.get(homeOf(after)) ?? composerName(after) } : after,
      };
    });
    await insertRows(
      runSql,
      columns,
      written.filter((stored) => stored !== undefined),
    );
    this.state = { ...this.state, lastRow };
    return changes.map(({ hint: _, ...change }, index) => {
      const was = old[index];
      return { ...change, was: was && { id: was.id, section: was.section }, is: written[index]?.id };
    });
  }

  /** Call it once the changed rows are gone, so that any holder is a row outside the change set. */
  private async checkClaims(columns: Columns, claims: NonNullable<CheckedChangeSet['claims']>): Promise<void> {
    const marks = new Map(
      claims.map((claim) => [claimIndexKey(columns, claim.field, claim.row)?.toString('hex') ?? '', claim]),
    );
    const sql = `SELECT mark, row_id FROM musiclib_marks WHERE kind = '${INDEX_KINDS.claim}' AND mark IN (?) LIMIT 1`;
    const [[mark, id] = []] = await inBatches<[Buffer, number]>(
      this.runSql,
      sql,
      Array.from(marks.keys(), (hex) => Buffer.from(hex, 'hex')),
    );
    const claim = marks.get(mark?.toString('hex') ?? '?');
    const [holder] = claim ? await this.runSql<StoredValues>(`${STORED_ROWS} WHERE r.id = ?`, [id]) : [];
    if (claim && holder)
      throw new TakenValue(
        claim,
        describeRow(columns.table, storedRowOf(columns, holder).row),
        describeClaim(columns.table, claim),
      );
  }

  /** Keeps the composers' counts, and returns each one's spelling by its key. A composer goes with their last record. */
  private async recount(
    columns: Columns,
    gone: readonly Row[],
    added: readonly Row[],
    respells?: boolean,
  ): Promise<Map<string, string>> {
    if (!columns.hasComposer) return new Map();
    const touched = new Map<string, { name: string; records: number }>();
    for (const [rows, step] of [
      [added, 1],
      [gone, -1],
    ] as const) {
      for (const name of rows.map(composerName)) {
        const composer = touched.get(spellingKey(name)) ?? { name, records: 0 };
        touched.set(spellingKey(name), { ...composer, records: composer.records + step });
      }
    }
    const digests = Array.from(touched.values(), ({ name }) => nameDigest(name));
    for (const [name, records] of await inBatches<[string, number]>(
      this.runSql,
      'SELECT name, records FROM musiclib_composers WHERE composer IN (?)',
      digests,
    )) {
      const composer = touched.get(spellingKey(name)) ?? { name, records: 0 };
      touched.set(spellingKey(name), { name: respells ? composer.name : name, records: composer.records + records });
    }
    await inBatches(this.runSql, 'DELETE FROM musiclib_composers WHERE composer IN (?)', digests);
    const left = [...touched.values()].filter(({ records }) => records > 0);
    await inBatches(
      this.runSql,
      'INSERT INTO musiclib_composers (composer, name, records) VALUES ?',
      left.map(({ name, records }) => [nameDigest(name), name, records]),
    );
    return new Map(Array.from(touched, ([key, { name }]) => [key, name]));
  }

  private async reshape(reshape: Reshape): Promise<void> {
    const { table, before, after, undeclared, renames } = reshape;
    const old = this.state.columns.get(table);
    const rows = old
      ? (
          await this.runSql<StoredValues>(`${STORED_ROWS} WHERE r.table_name = ?${before && after ? '' : ' LIMIT 1'}`, [
            table,
          ])
        ).map((values) => storedRowOf(old, values))
      : [];
    if (!reshapeIsDue(reshape, old?.table, rows.length > 0)) return;
    const held = removedFields(reshape).find((name) => rows.some(({ row }) => valueIn(row, name)));
    if (held)
      throw new StaleFields(
        table,
        `The field ${held} now holds data, so nothing was changed. Look at it, then try again.`,
      );
    const schema = editSchema(this.state.schema, table, undeclared === 'after' ? undefined : after, renames);
    const columnsFound = after && undeclared === 'after' ? storedFields(after).length : this.state.columnsFound;
    this.state = { ...this.state, schema, columnsFound, columns: columnsFor(schema, columnsFound, '') };
    if (!old || !after) return;
    if (sameFields(withoutFilingSettings(old.table), withoutFilingSettings(after)))
      return renewKeys(
        this.runSql,
        this.state,
        rows.map(({ id }) => id),
      );

    // Sort keys and index keys follow the fields' types and places, so every row is written again.
    const columns = this.columnsOf(table);
    const sources = sourceColumns(reshape);
    const moved = rows.map((stored) => {
      const cells = old.cellsOf(stored.row);
      return {
        ...stored,
        row: columns.rowOf(
          valueIn(stored.row, COMPOSER),
          sources.map((source) => cells[source] ?? '').concat(cells.slice(old.width)),
        ),
      };
    });
    await deleteRows(this.runSql, old, rows);
    await insertRows(this.runSql, columns, moved);
  }
}

/** Writes the rows, the history entry and the library's new state. Call it in a transaction that holds the lock. */
export async function writeChangeSet(
  runSql: RunSql,
  state: ServerState,
  changeSet: CheckedChangeSet,
  user: string,
  token: Buffer,
): Promise<EntryFacts> {
  const change = new ServerChange(runSql, state);
  const written = await change.write(changeSet);
  // An erasure's own rows would bring the name back.
  const lines = changeSet.action === FORGET ? [] : written;
  const facts = factsOf({ ...changeSet, changes: lines }, state.lastChange + 1, user);
  await insertEntries(runSql, [{ facts, lines, token }]);
  const { lastRow, schema = null, columnsFound } = change.state;
  await runSql('UPDATE musiclib_library SET ?', [
    {
      revision: state.revision + 1,
      last_change: facts.id,
      last_row: lastRow,
      schema_toml: schema,
      columns_found: columnsFound,
    },
  ]);
  return facts;
}
