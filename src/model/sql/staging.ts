import { RowChecker } from '../composers/row-checker.js';
import { derivedFieldsOf } from '../derived/fields.js';
import { memoize } from '../memoize.js';
import { groupBy } from '../multimap.js';
import type { Change } from '../store/change-set.js';
import type { DerivedField } from '../store/derived-field.js';
import { pairedChanges } from '../store/pair-rows.js';
import { selectRows } from '../store/rows-selection.js';
import { allRows, type Selection, type Store } from '../store/store.js';
import { type Row, rowIdentity, sameRow, valueIn } from '../tables/row.js';
import type { Field, Table } from '../tables/table.js';
import { COMPOSER, RECORDS } from '../tables/table.js';
import { checkValue, typedKey, typeOf } from '../tables/values.js';
import { storedForm } from '../text/dates.js';
import { type BoundStatement, withAssignedTexts } from './assigned-values.js';
import {
  type Engine,
  quotedName,
  rowsOf,
  type SqlValue,
  type StagedColumn,
  type StagedPage,
  type StagedValues,
  textOfValue,
} from './engine.js';
import type { Statement } from './statements.js';

/** Stand-ins are negative and this far apart, so that no sum turns one into another. */
const STAND_IN_STEP = -1e10;
const ROWS_AT_A_TIME = 10_000;
const MOST_REMEMBERED = 10_000;

/** A row's id among an INSERT's columns, or assigned after SET. */
const WRITES_ID = /\binto\s[^(]*\([^)]*\b(?:_rowid_|rowid|oid)\b|(?:\bset|,)\s*["`[]?(?:_rowid_|rowid|oid)["`\]]?\s*=/i;

function stagedValue(field: Field, value: string): SqlValue {
  const { sql } = typeOf(field);
  if (!sql) return value;
  const key = typedKey(field, value);
  return key === undefined ? null : sql.value(value, key);
}

function columnOf(field: Field, isDerived = false): StagedColumn {
  return { name: isDerived ? `_${field.name}_` : field.name, type: typeOf(field).sql?.type ?? 'text', isDerived };
}

async function textsAt(selection: Selection, fields: readonly Field[], offset: number): Promise<string[][]> {
  if (selection.columns) return selection.columns(fields, offset, ROWS_AT_A_TIME);
  const rows = await selection.rows(offset, ROWS_AT_A_TIME);
  return fields.map(({ name }) => rows.map((row) => valueIn(row, name)));
}

function stagedValues(selection: Selection, fields: readonly Field[]): StagedValues {
  const converters = fields.map((field) =>
    typeOf(field).sql ? memoize((value) => stagedValue(field, value), MOST_REMEMBERED) : undefined,
  );
  async function* pages(): AsyncGenerator<StagedPage> {
    const count = await selection.count();
    for (let offset = 0; offset < count; offset += ROWS_AT_A_TIME) {
      const columns = (await textsAt(selection, fields, offset)).map((texts, index) => {
        const convert = converters[index];
        return convert ? texts.map((text) => convert(text)) : texts;
      });
      yield { count: Math.min(ROWS_AT_A_TIME, count - offset), columns };
    }
  }
  return { names: fields.map(({ name }) => name), pages: pages() };
}

/** A copy of a library table inside the engine. Statements change only the copy, and the difference is the change set. */
export class StagedTable {
  /** Written texts that no number says, by the numbers that stand in for them. */
  private readonly keptTexts = new Map<number, string>();

  /** Ids up to this one have never been given to another row. Both engines reuse those above the highest that is left. */
  private lastTrueId: number;
  private mayHaveLostRows = false;
  /** A row was given another spelling of its own composer. */
  hasKeptSpelling = false;

  private constructor(
    readonly table: Table,
    /** The rows as they were when the copy was made. */
    private readonly selection: Selection,
    count: number,
    /** Those that have their values. The others are NULL throughout. */
    private filled: readonly Field[],
  ) {
    this.lastTrueId = count;
  }

  static async stage(engine: Engine, store: Store, table: Table, fields: readonly Field[]): Promise<StagedTable> {
    const stored = store.select({ table: table.name });
    // A server's pages would each be of another moment.
    const selection = engine.dialect === 'mysql' ? selectRows(table, await allRows(stored)) : stored;
    const derived = derivedFieldsOf(table).map(({ field }) => columnOf(field, true));
    const columns = [...table.fields.map((field) => columnOf(field)), ...derived];
    await engine.stage(table.name, columns, stagedValues(selection, fields));
    return new StagedTable(table, selection, await selection.count(), fields);
  }

  /** Gives these fields their values too. A statement may change the copy only once all have them. */
  async fill(engine: Engine, fields: readonly Field[]): Promise<void> {
    const missing = fields.filter((field) => !this.filled.some(({ name }) => name === field.name));
    if (missing.length === 0) return;
    await engine.fill?.(this.table.name, stagedValues(this.selection, missing));
    this.filled = [...this.filled, ...missing];
  }

  /** Gives the copy a derived field, as it is in the saved library. Returns the SQL that reads it, given an alias. */
  async derive(engine: Engine, store: Store, { field, derive }: DerivedField): Promise<(alias: string) => string> {
    const { inputs, valueFor } = await derive(store);
    const convert = memoize((value) => stagedValue(field, value), MOST_REMEMBERED);
    const values: SqlValue[] = [];
    while (values.length < this.lastTrueId) {
      const texts = await textsAt(this.selection, inputs, values.length);
      for (let at = 0; at < ROWS_AT_A_TIME && values.length < this.lastTrueId; at++) {
        const record = Object.fromEntries(inputs.map(({ name }, index) => [name, texts[index]?.[at] ?? '']));
        values.push(convert(valueFor(record)));
      }
    }
    return engine.derive(this.table.name, columnOf(field, true), values);
  }

  /** A server's numeric column holds no text, so a statement that writes '4:33' to one is given a number instead. */
  withNumbers(statement: BoundStatement): BoundStatement {
    const { fields } = this.table;
    if (!fields.some((field) => typeOf(field).sql?.textOf)) return statement;
    const names = fields.map(({ name }) => name.toLowerCase());
    return withAssignedTexts(statement, names, (name, text) => {
      const field = fields[names.indexOf(name)];
      const textOf = field && typeOf(field).sql?.textOf;
      if (!textOf || /^\s*\d+(\.\d+)?\s*$/.test(text)) return undefined;
      const number = stagedValue(field, text);
      if (typeof number === 'number' && textOf(number) === storedForm(checkValue(field, text))) return number;
      const standIn = (this.keptTexts.size + 1) * STAND_IN_STEP;
      this.keptTexts.set(standIn, text);
      return standIn;
    });
  }

  private writtenText(field: Field, value: SqlValue): string {
    if (value === null) return '';
    const textOf = typeOf(field).sql?.textOf;
    if (!textOf || typeof value !== 'number') return textOfValue(value);
    return value >= 0 ? textOf(value) : (this.keptTexts.get(value) ?? textOfValue(value));
  }

  async beforeWriting(engine: Engine, { words, text }: Statement): Promise<void> {
    if (this.mayHaveLostRows) {
      const [[highest] = []] = await rowsOf(engine, `SELECT MAX(_rowid_) FROM ${quotedName(this.table.name)}`);
      this.lastTrueId = Math.min(this.lastTrueId, Number(highest));
    }
    this.mayHaveLostRows = words.includes('delete') || words.includes('truncate');
    if (WRITES_ID.test(text)) this.lastTrueId = 0;
  }

  /** What has been done to the copy, checked as if it had been typed. A cell that was not changed keeps its text. */
  async changes(engine: Engine, store: Store): Promise<Change[]> {
    const { table } = this;
    const rows = await allRows(this.selection);
    const checker = await RowChecker.for(store, table);
    const changes: Change[] = [];
    const compare = (before: Row | undefined, values: readonly SqlValue[]): void => {
      const typed: Row = Object.fromEntries(
        table.fields.flatMap((field, index) => {
          const [value = null, old] = [values[index], before && stagedValue(field, valueIn(before, field.name))];
          return before && String(value) === String(old) && (value === null) === (old === null)
            ? []
            : [[field.name, this.writtenText(field, value)]];
        }),
      );
      if (Object.keys(typed).length === 0) return;
      const after = checker.check(typed, before);
      this.hasKeptSpelling ||= !!typed[COMPOSER] && after[COMPOSER] === before?.[COMPOSER];
      if (!sameRow(before, after)) changes.push({ table: table.name, before, after });
    };
    const left = new Set(rows.keys());
    const arrived: (readonly SqlValue[])[] = [];
    // The limit overrides a server's sql_select_limit, which would make the other rows look deleted.
    const sql = `SELECT _rowid_, ${table.fields.map(({ name }) => quotedName(name)).join(', ')} FROM ${quotedName(table.name)} ORDER BY _rowid_ LIMIT ${Number.MAX_SAFE_INTEGER}`;
    for await (const event of engine.execute(sql, [], true)) {
      for (const [id, ...values] of 'rows' in event ? event.rows : []) {
        if (Number(id) <= this.lastTrueId && left.delete(Number(id) - 1)) compare(rows[Number(id) - 1], values);
        else arrived.push(values);
      }
    }
    const earlier = this.earlierRows(rows, Array.from(left), arrived);
    for (const [index, values] of arrived.entries()) {
      const position = earlier.get(index) ?? -1;
      left.delete(position);
      compare(rows[position], values);
    }
    return changes.concat(Array.from(left, (index) => ({ table: table.name, before: rows[index] })));
  }

  /** For each row that was deleted and inserted again, by its place in `arrived`, the place that it had. */
  private earlierRows(
    rows: readonly Row[],
    gone: readonly number[],
    arrived: readonly (readonly SqlValue[])[],
  ): Map<number, number> {
    const { table } = this;
    if (gone.length === 0 || arrived.length === 0) return new Map();
    const places = new Map<Row | undefined, number>();
    const asRow = (values: readonly SqlValue[], place: number): Row => {
      const row = Object.fromEntries(table.fields.map(({ name }, index) => [name, textOfValue(values[index] ?? '')]));
      places.set(row, place);
      return row;
    };
    const stagedRow = (place: number): SqlValue[] =>
      table.fields.map((field) => stagedValue(field, valueIn(rows[place], field.name)));
    const unmatched = groupBy(gone.map((place) => asRow(stagedRow(place), place)).reverse(), rowIdentity);
    const same = arrived.map(asRow).map((after) => ({ before: unmatched.get(rowIdentity(after))?.pop(), after }));
    const others = same.flatMap(({ before, after }) => (before ? [] : [after]));
    // A look-alike with another barcode or key is another record, and must not take over a loan.
    const alike = pairedChanges(table, [...unmatched.values()].flat(), others, table.name === RECORDS).filter(
      ({ before, after }) =>
        table.fields.every(({ name, unique, key }) => !(unique || key) || before?.[name] === after?.[name]),
    );
    const pairs = [...same, ...alike].filter(({ before, after }) => before && after);
    return new Map(pairs.map(({ before, after }) => [places.get(after) as number, places.get(before) as number]));
  }
}
