import { RowChecker } from '../composers/row-checker.js';
import type { Change } from '../store/change-set.js';
import { allRows, type Store } from '../store/store.js';
import { type Row, sameRow, valueIn } from '../tables/row.js';
import type { Field, Table } from '../tables/table.js';
import { storedForm } from '../tables/types/field-type.js';
import { checkValue, typedKey, typeOf } from '../tables/values.js';
import { type BoundStatement, withAssignedTexts } from './assigned-values.js';
import { type Engine, quotedName, type SqlValue, textOfValue } from './engine.js';

/** Stand-ins are negative and this far apart, so that no sum turns one into another. */
const STAND_IN_STEP = -1e10;

function stagedValue(field: Field, value: string): SqlValue {
  const { sql } = typeOf(field);
  if (!sql) return value;
  const key = typedKey(field, value);
  return key === undefined ? null : sql.value(value, key);
}

/** A copy of a library table inside the engine. Statements change only the copy, and the difference is the change set. */
export class StagedTable {
  /** Written texts that no number says, by the numbers that stand in for them. */
  private readonly keptTexts = new Map<number, string>();

  private constructor(
    readonly table: Table,
    private readonly rows: readonly Row[],
  ) {}

  static async stage(engine: Engine, store: Store, table: Table): Promise<StagedTable> {
    const rows = await allRows(store.select({ table: table.name }));
    const columns = table.fields.map((field) => ({ name: field.name, type: typeOf(field).sql?.type ?? 'text' }));
    await engine.stage(
      table.name,
      columns,
      rows.map((row, index) => [
        index + 1,
        ...table.fields.map((field) => stagedValue(field, valueIn(row, field.name))),
      ]),
    );
    return new StagedTable(table, rows);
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

  /** What has been done to the copy, checked as if it had been typed. A cell that was not changed keeps its text. */
  async changes(engine: Engine, store: Store): Promise<Change[]> {
    const { table, rows } = this;
    const checker = await RowChecker.for(store, table);
    const changes: Change[] = [];
    const left = new Set(rows.keys());
    const sql = `SELECT _rowid_, ${table.fields.map(({ name }) => quotedName(name)).join(', ')} FROM ${quotedName(table.name)} ORDER BY _rowid_`;
    for await (const event of engine.execute(sql, [], true)) {
      for (const [id, ...values] of 'rows' in event ? event.rows : []) {
        const before = left.delete(Number(id) - 1) ? rows[Number(id) - 1] : undefined;
        const typed = table.fields.flatMap((field, index) => {
          const [value = null, old] = [values[index], before && stagedValue(field, valueIn(before, field.name))];
          return before && String(value) === String(old) && (value === null) === (old === null)
            ? []
            : [[field.name, this.writtenText(field, value)]];
        });
        if (typed.length === 0) continue;
        const after = checker.check(Object.fromEntries(typed), before);
        if (!sameRow(before, after)) changes.push({ table: table.name, before, after });
      }
    }
    return changes.concat(Array.from(left, (index) => ({ table: table.name, before: rows[index] })));
  }
}
