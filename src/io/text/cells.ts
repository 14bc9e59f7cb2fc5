import { StaleFields } from '../../model/store/change-set.js';
import { HIDDEN_VALUES, type Row, valueIn } from '../../model/tables/row.js';
import {
  COMPOSER,
  MOST_FIELDS,
  RECORDS,
  storedFields,
  type Table,
  undeclaredCatalog,
  undeclaredName,
} from '../../model/tables/table.js';

const ESCAPE = /&#(124|10|42|38);/g;
const SPECIAL = /[|\r\n&*]/;

export function unescapeCell(cell: string): string {
  return cell.includes('&') ? cell.replace(ESCAPE, (_, code: string) => String.fromCharCode(Number(code))) : cell;
}

export function escapeCell(value: string, startsLine: boolean): string {
  if (!SPECIAL.test(value)) return value;
  const escaped = value.replace(/\||\r\n?|\n|&(?=#(?:124|10|42|38);)/g, (special) =>
    special[0] === '\r' ? '&#10;' : `&#${special.charCodeAt(0)};`,
  );
  return startsLine && escaped.startsWith('*') ? `&#42;${escaped.slice(1)}` : escaped;
}

/** Undoes the escapes in folded lines. A bar or a line break inside a value folds to a space. */
export function unescapeFolded(lines: string): string {
  if (!lines.includes('&#')) return lines;
  return lines.replace(ESCAPE, (_, code: string) => ({ 38: '&', 42: '*' })[Number(code)] ?? ' ');
}

/** Which field each cell of a line belongs to. Cells beyond the declared ones are kept under numbered names. */
export class Columns {
  readonly width: number;
  readonly hasComposer: boolean;
  readonly signature: string;
  private readonly names: readonly string[];
  private readonly positions: ReadonlyMap<string, number>;

  constructor(
    readonly table: Table,
    readonly declared: boolean,
  ) {
    const names = storedFields(declared ? table : undeclaredCatalog(MOST_FIELDS)).map((field) => field.name);
    const taken = new Set(names);
    while (names.length < MOST_FIELDS) {
      let name = undeclaredName(names.length);
      while (taken.has(name)) name += '_';
      names.push(name);
    }
    this.width = storedFields(table).length;
    this.hasComposer = table.name === RECORDS;
    this.names = names;
    // A file with no schema grows and shrinks, but its columns never move.
    this.signature = declared ? names.slice(0, this.width).join() : '';
    this.positions = new Map(names.map((name, position) => [name, position]));
  }

  nameAt(position: number): string {
    return this.names[position] ?? undeclaredName(position);
  }

  /** -1 for the composer. */
  positionOf(name: string): number {
    return this.positions.get(name) ?? -1;
  }

  /** How many cells after the fields hold hidden values, each as NAME=VALUE. */
  hiddenCount(cells: readonly string[]): number {
    let count = 0;
    for (const name of this.hasComposer || cells.length <= this.width ? [] : HIDDEN_VALUES) {
      const cell = cells[this.width + count] ?? '';
      if (cell.startsWith(`${name}=`) && cell.length > name.length + 1) count++;
    }
    return count;
  }

  rowOf(composer: string, all: readonly string[]): Row {
    const row: Record<string, string> = this.hasComposer ? { [COMPOSER]: composer } : {};
    const hidden = this.hiddenCount(all);
    const cells = hidden > 0 ? all.toSpliced(this.width, hidden) : all;
    for (let position = 0; position < Math.max(this.width, cells.length); position++) {
      const value = cells[position] ?? '';
      if (position < this.width || value) row[this.nameAt(position)] = value;
    }
    for (let position = this.width; position < this.width + hidden; position++) {
      const cell = all[position] as string;
      row[cell.slice(0, cell.indexOf('='))] = cell.slice(cell.indexOf('=') + 1);
    }
    return row;
  }

  /** The row's fields that hold something and have no column. */
  strayFields(row: Row): string[] {
    return Object.keys(row).filter(
      (name) =>
        row[name] &&
        !this.positions.has(name) &&
        !(this.hasComposer ? name === COMPOSER : HIDDEN_VALUES.includes(name)),
    );
  }

  cellsOf(row: Row): string[] {
    const [stray] = this.strayFields(row);
    if (stray)
      throw new StaleFields(
        this.table.name,
        `The field "${stray}" no longer exists. Add it again, or move its text elsewhere.`,
      );
    let count = this.width;
    for (const name in row) if (row[name]) count = Math.max(count, this.positionOf(name) + 1);
    const cells = this.names.slice(0, count).map((name) => valueIn(row, name));
    if (!this.hasComposer)
      cells.splice(this.width, 0, ...HIDDEN_VALUES.flatMap((name) => (row[name] ? `${name}=${row[name]}` : [])));
    return cells;
  }
}
