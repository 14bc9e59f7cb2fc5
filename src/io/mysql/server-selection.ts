import { escape as literal } from 'mysql2';
import { matches } from '../../model/query/match.js';
import { EVERYTHING, isEverything, type Query } from '../../model/query/query.js';
import { selectRows } from '../../model/store/rows-selection.js';
import { PAGE, type Selection, type Wanted } from '../../model/store/store.js';
import { type Row, UNKNOWN_COMPOSER } from '../../model/tables/row.js';
import { requireField } from '../../model/tables/table.js';
import { EMPTY_SORT_KEY } from '../../model/tables/values.js';
import type { Columns } from '../text/cells.js';
import { inListOrder } from './list-order.js';
import { QuerySql } from './query-sql.js';
import type { RunSql } from './server.js';
import type { ServerComposer } from './server-composers.js';
import { numberOf, PATTERN_TOO_COSTLY } from './server-error.js';
import { sortKeySql } from './server-tables.js';
import { INDEX_KINDS, identityOf, nameDigest } from './stored-row.js';

interface SelectionSource {
  readonly runSql: RunSql;
  readonly columns: Columns;
  composers(): Promise<readonly ServerComposer[]>;
  /** Whether some row's stored sort keys may be those of an older filing order. */
  readonly hasOldKeys: boolean;
  /** The query with its composers' variants. */
  expand(query: Query): Promise<Query>;
}

interface Plan {
  readonly query: Query;
  readonly isExact: boolean;
  /** The server's sort keys are not to be trusted, so rows come by age and are put in order here. */
  readonly sortsHere: boolean;
  readonly where: string;
  /** The rows to page through, and to count. */
  readonly paging: string;
  readonly counting: string;
}

/** With more candidates than this, a first page is found sooner by walking the rows in order. */
const MOST_CANDIDATES = 20_000;
const MOST_NARROWINGS = 4;

function hasRange(query: Query): boolean {
  if (query.kind === 'not') return hasRange(query.part);
  return 'parts' in query ? query.parts.some(hasRange) : query.kind === 'range';
}

/**
 * A screenful is paged on the server. Whoever reads it all, as an export does, gets one statement's result instead,
 * which others' changes cannot shift.
 */
export class ServerSelection implements Selection {
  private planning?: Promise<Plan>;
  private everything?: Promise<Selection>;
  private counted?: Promise<number>;
  private matchesHere = false;

  constructor(
    private readonly source: SelectionSource,
    private readonly wanted: Wanted,
    private readonly signal?: AbortSignal,
  ) {}

  rows(offset: number, limit: number): Promise<Row[]> {
    return this.withFallback(() => this.readRows(offset, limit));
  }

  count(): Promise<number> {
    return this.withFallback(() => this.readCount());
  }

  indexOf(row: Row, near = 0): Promise<number> {
    return this.withFallback(() => this.readIndexOf(row, near));
  }

  /** MySQL gives up on a pattern in a very long value, at a limit that no session can raise. */
  private withFallback<T>(read: () => Promise<T>): Promise<T> {
    return read().catch((error: unknown) => {
      if (!PATTERN_TOO_COSTLY.includes(numberOf((error as Error).cause))) throw error;
      if (!this.matchesHere) this.planning = this.everything = undefined;
      this.matchesHere = true;
      return read();
    });
  }

  private async readRows(offset: number, limit: number): Promise<Row[]> {
    const plan = await this.plan();
    if (this.everything || limit >= PAGE || !plan.isExact) return (await this.all()).rows(offset, limit);
    return this.fetch(plan.paging, plan, `LIMIT ${limit} OFFSET ${offset}`);
  }

  private async readCount(): Promise<number> {
    const { isExact, counting, where, query } = await this.plan();
    if (this.everything || !(isExact || isEverything(query))) return (await this.all()).count();
    if (isEverything(query) && !this.wanted.group && this.source.columns.hasComposer)
      return (await this.source.composers()).reduce((sum, { count }) => sum + count, 0);
    this.counted ??= this.source
      .runSql<[number]>(`SELECT COUNT(*) FROM ${counting} WHERE ${where}`)
      .then(([[count] = [0]]) => count);
    return this.counted;
  }

  private async readIndexOf(row: Row, near: number): Promise<number> {
    const { runSql, columns } = this.source;
    const { isExact, where, counting } = await this.plan();
    if (!isExact) return (await this.all()).indexOf(row, near);
    if (columns.strayFields(row).length > 0) return -1;
    const order = this.order();
    const copies = await runSql(
      `SELECT ${order.map(([sql]) => sql).join(', ')} FROM musiclib_rows r WHERE r.identity = ${literal(identityOf(columns, row))} AND ${where} ORDER BY r.id LIMIT 20`,
    );
    let nearest = -1;
    for (const values of copies) {
      const isBefore = order.reduceRight((later, [sql, isDescending], index) => {
        const value = literal(values[index] as Buffer);
        return `(${sql} ${isDescending ? '>' : '<'} ${value} OR (${sql} = ${value} AND ${later}))`;
      }, 'FALSE');
      const [[index] = [0]] = await runSql<[number]>(`SELECT COUNT(*) FROM ${counting} WHERE ${where} AND ${isBefore}`);
      if (nearest < 0 || Math.abs(index - near) < Math.abs(nearest - near)) nearest = index;
    }
    return nearest;
  }

  /** What the rows are ordered by, and whether descending. */
  private order(): [string, boolean?][] {
    const { sort, group } = this.wanted;
    const { columns } = this.source;
    const position = sort ? columns.positionOf(requireField(columns.table, sort.field).name) : -1;
    const byField: [string, boolean?][] =
      position < 0
        ? []
        : [[`(${sortKeySql(position)} = '${EMPTY_SORT_KEY}')`], [sortKeySql(position), sort?.descending]];
    const byComposer: [string, boolean?][] =
      group?.by === 'composer' ? [] : [['r.filing', position < 0 && sort?.descending]];
    return [...byField, ...byComposer, ['r.ordering'], ['r.id']];
  }

  private async fetch(from: string, { where, sortsHere }: Plan, limit = ''): Promise<Row[]> {
    const { runSql, columns } = this.source;
    const order = sortsHere
      ? 'r.id'
      : this.order()
          .map(([sql, isDescending]) => `${sql}${isDescending ? ' DESC' : ''}`)
          .join(', ');
    const name = '(SELECT c.name FROM musiclib_composers c WHERE c.composer = r.composer)';
    // The page's ids come from an index alone where they can, and only then are those rows read.
    const rows = limit
      ? `(SELECT r.id FROM ${from} WHERE ${where} ORDER BY ${order} ${limit}) page STRAIGHT_JOIN musiclib_rows r ON r.id = page.id`
      : `${from} WHERE ${where}`;
    const found = await runSql<[string | null, string]>(`SELECT ${name}, r.cells FROM ${rows} ORDER BY ${order}`);
    return found.map(([composer, cells]) => columns.rowOf(composer ?? UNKNOWN_COMPOSER, JSON.parse(cells)));
  }

  private all(): Promise<Selection> {
    this.everything ??= this.plan().then(async (plan) => {
      const rows = await this.fetch(plan.counting, plan);
      const { columns } = this.source;
      const found = plan.isExact ? rows : rows.filter((row) => matches(plan.query, row));
      return selectRows(columns.table, plan.sortsHere ? inListOrder(columns, found, this.wanted.sort) : found);
    });
    return this.everything;
  }

  private plan(): Promise<Plan> {
    this.signal?.throwIfAborted();
    this.planning ??= this.makePlan().catch((error: unknown) => {
      this.planning = undefined;
      throw error;
    });
    return this.planning;
  }

  private async makePlan(): Promise<Plan> {
    const { runSql, columns, composers, expand } = this.source;
    const { group, query: given = EVERYTHING } = this.wanted;
    const isSearch = columns.hasComposer && !isEverything(given);
    const query = isSearch ? await expand(given) : given;
    const sql = new QuerySql(columns, isSearch ? await composers() : [], this.matchesHere);
    const member =
      group && group.by !== 'composer'
        ? `FROM musiclib_marks WHERE kind = '${INDEX_KINDS[group.by]}' AND mark = ${literal(nameDigest(group.name))}`
        : undefined;
    const inGroup =
      group &&
      (member ? `EXISTS (SELECT 1 ${member} AND row_id = r.id)` : `r.composer = ${literal(nameDigest(group.name))}`);
    const sortsHere = this.source.hasOldKeys;
    const where = [
      `r.table_name = ${literal(columns.table.name)}`,
      inGroup,
      !(sortsHere && hasRange(query)) && sql.where(query),
    ]
      .filter(Boolean)
      .join(' AND ');

    const narrowings =
      group?.by === 'composer'
        ? []
        : [...(member ? [[`SELECT row_id AS id ${member}`]] : []), ...sql.narrowings(query)];
    const sized = await Promise.all(
      narrowings.slice(0, MOST_NARROWINGS).map(async (selects) => {
        const counts = selects.map((select) => `(SELECT COUNT(*) FROM (${select} LIMIT ${MOST_CANDIDATES + 1}) few)`);
        return { selects, size: Number((await runSql<[number]>(`SELECT ${counts.join(' + ')}`))[0]?.[0]) };
      }),
    );
    const [best] = sized.sort((a, b) => a.size - b.size);
    const walk = `musiclib_rows r FORCE INDEX (${group?.by === 'composer' ? 'by_composer' : 'in_order'})`;
    const narrowed =
      best &&
      `(SELECT DISTINCT id FROM (${best.selects.join(' UNION ALL ')}) hits) found STRAIGHT_JOIN musiclib_rows r ON r.id = found.id`;
    return {
      query,
      isExact: sql.isExact && !sortsHere,
      sortsHere,
      where,
      paging: narrowed && best.size <= MOST_CANDIDATES ? narrowed : walk,
      counting: narrowed ?? walk,
    };
  }
}
