import { readCredit } from '../../composers/credit.js';
import { LIFE_DATES } from '../../composers/life-dates.js';
import { beginsAsPerson } from '../../composers/name-forms.js';
import { TURN_ALL, TURN_NONE, turnableAmong } from '../../composers/name-order.js';
import { blankRow, type Row, UNKNOWN_COMPOSER, valueIn } from '../../tables/row.js';
import { COMPOSER, type Field, fieldNamed, NEW_CATALOG, RECORDS, type Table } from '../../tables/table.js';
import { checkValue, flawIn, typeOf } from '../../tables/values.js';
import { compareKeys, nameKey } from '../../text/filing-order.js';
import { spellingKey } from '../../text/fold.js';
import { quoted } from '../../text/wording.js';
import { nameFieldOf } from '../columns/built-in-columns.js';
import { isArtist } from '../columns/by-header.js';
import { type MappedColumn, positionOfField } from '../columns/mapping.js';
import { tidyCell } from '../source/cells.js';
import type { ImportChoices } from '../source/choices.js';
import type { Source, SourceRow } from '../source/source.js';
import { type Filing, fileComposers, type KnownComposers, type NameRules } from './composer-names.js';
import { cellsOf, type SortedRows } from './rows.js';

/** Python writes a whole number so, where its column has gaps. */
const POINT_ZERO = /^(\d+)\.0+$/;
const WHOLE_FIELDS = ['year', 'barcode'];

interface CellValue {
  readonly value: string;
  readonly problem?: string;
}

/** Turns the rows of a file into rows of a table. */
export class RowMaker {
  /** With its new fields. */
  readonly table: Table;
  /** By the name as it is written. */
  readonly filings: ReadonlyMap<string, Filing> = new Map();
  /** The column by which a row without a composer is filed, or -1. */
  readonly artist: number = -1;
  private readonly blank: Row;
  private readonly composers: readonly number[] = [];
  private readonly parts: { readonly dates?: Field; readonly arranger?: Field } = {};
  /** Each column's latest cell. Most are empty or repeat the one above, and need not be checked again. */
  private readonly above: { readonly cell: string; readonly read: CellValue }[] = [];

  constructor(
    private readonly source: Source,
    private readonly columns: readonly MappedColumn[],
    private readonly sorted: SortedRows,
    old: Table,
    choices: ImportChoices,
    known: KnownComposers,
  ) {
    const added = columns.flatMap(({ field, isNew, isForenames }) => (field && isNew && !isForenames ? field : []));
    this.table = { ...old, fields: [...old.fields, ...added] };
    if (old.name === RECORDS) {
      const forenames = columns.findIndex(({ field, isForenames }) => field?.name === COMPOSER && isForenames);
      this.composers = [positionOfField(columns, COMPOSER), forenames].filter((position) => position >= 0);
      this.artist = this.findArtist(choices);
      this.filings = this.fileNames(choices, known);
      const all = [...this.filings.values()];
      const fieldFor = (part: 'dates' | 'arranger', usual?: Field): Field | undefined =>
        usual && all.some((filing) => filing[part]) ? (fieldNamed(this.table, usual.name) ?? usual) : undefined;
      this.parts = {
        dates: fieldFor('dates', LIFE_DATES),
        arranger: fieldFor('arranger', fieldNamed(NEW_CATALOG, 'arranger')),
      };
      const { fields } = this.table;
      this.table = { ...old, fields: [...new Set([...fields, ...Object.values(this.parts).filter(Boolean)])] };
    }
    this.blank = blankRow(this.table);
  }

  private artistColumn(): number {
    return this.columns.findIndex(
      ({ header, field }) => field && field.name !== COMPOSER && isArtist(header) && !/^performer/i.test(header),
    );
  }

  /** Where most rows lack a composer, as in a music player's list, their artist files them better than [Unknown]. */
  private findArtist({ rules }: ImportChoices): number {
    const { works } = this.sorted;
    const position = this.artistColumn();
    if (position < 0 || this.composers.length === 0 || this.source.isExact || this.source.isCataloged) return -1;
    const isRuled = rules.some(([column]) =>
      [`${position + 1}`, `#${position + 1}`, this.columns[position]?.header.toLowerCase()].includes(
        column.toLowerCase(),
      ),
    );
    const lacking = works.filter((row) => !this.composerIn(row)).length;
    return !isRuled && lacking > works.length / 2 ? position : -1;
  }

  private composerIn(row: SourceRow): string {
    const cells = cellsOf(row, this.sorted);
    let name = '';
    for (const position of this.composers) {
      const part = tidyCell(cells[position] ?? '', this.source.isExact);
      name = name && part ? `${name}, ${part}` : name || part;
    }
    return name;
  }

  /** The name that a row is filed by, as the file has it. */
  writtenName(row: SourceRow): string {
    return this.composerIn(row) || tidyCell(row.cells[this.artist] ?? '');
  }

  /** A spreadsheet can write the same bytes as this program's export, but would hardly keep its order. */
  private isOwnExport(names: readonly string[]): boolean {
    if (!this.source.isExact) return false;
    if (this.source.headers || this.columns.some(({ header }) => header === 'performer1')) return true;
    const keys = names.map(nameKey);
    return keys.every((key, index) => key && compareKeys(keys[index - 1] ?? '', key) <= 0);
  }

  private fileNames({ names }: ImportChoices, known: KnownComposers): Map<string, Filing> {
    const counts = new Map<string, number>();
    const composers = new Set<string>();
    for (const row of this.sorted.works) {
      const composer = this.composerIn(row);
      const written = composer || this.writtenName(row);
      counts.set(written, (counts.get(written) ?? 0) + 1);
      if (composer) composers.add(composer);
    }
    const all = [...counts.keys()];
    const among = (written: readonly string[], areArtists: boolean): ((name: string) => boolean) => {
      if (names === 'invert') return TURN_ALL;
      return this.source.isCataloged
        ? TURN_NONE
        : turnableAmong(
            written.map((name) => readCredit(name).composers),
            areArtists,
          );
    };
    const depth: NameRules['depth'] =
      names === 'keep' ? 'written' : !names && this.isOwnExport(all) ? 'sections' : 'tidy';
    const header = this.columns[this.composers[0] ?? -1]?.header ?? '';
    if (depth !== 'tidy') return fileComposers(counts, known, { depth, mayTurn: () => TURN_NONE });
    const inColumn = among([...composers], isArtist(header));
    const turnsArtist = among(
      all.filter((name) => !composers.has(name)),
      true,
    );
    // A band that wrote its own songs stands among the composers too.
    const artists = names ? new Set() : this.artists();
    const turnsComposer = (name: string): boolean =>
      inColumn(name) && (!artists.has(spellingKey(name)) || beginsAsPerson(name));
    return fileComposers(counts, known, {
      depth,
      mayTurn: (written) => (composers.has(written) ? turnsComposer : turnsArtist),
    });
  }

  private artists(): Set<string> {
    const position = this.artistColumn();
    const written = new Set(position < 0 ? [] : this.sorted.works.map(({ cells }) => cells[position] ?? ''));
    return new Set(Array.from(written, spellingKey));
  }

  /** A cell as its field would store it, or else as it is, with the reason. */
  valueOf(cell: string, field: Field | undefined): CellValue {
    const text = tidyCell(cell, this.source.isExact);
    if (!field || (field.name === COMPOSER && this.table.name === RECORDS)) return { value: text };
    const isWhole =
      !this.source.isExact &&
      text.endsWith('0') &&
      (field.type === 'int' ||
        WHOLE_FIELDS.includes(field.name) ||
        (field.name === 'number' && !!nameFieldOf(this.table)));
    const checked = checkValue(field, isWhole ? text.replace(POINT_ZERO, '$1') : text);
    if ('problem' in checked) return { value: text, ...checked };
    // A type that keeps any text understands it as it is written.
    if (typeOf(field).flaw) return { value: text, problem: flawIn(field, text) };
    return { value: this.source.isExact ? text : checked.value };
  }

  private valueAt(position: number, cell: string): CellValue {
    const above = this.above[position];
    if (above?.cell === cell) return above.read;
    const { field, durations } = this.columns[position] as MappedColumn;
    const read = this.valueOf(durations?.read(cell) ?? cell, field);
    this.above[position] = { cell, read };
    return read;
  }

  make(source: SourceRow, warn: (text: string) => void): Row {
    const cells = cellsOf(source, this.sorted);
    const row: Record<string, string> = { ...this.blank };
    for (let position = 0; position < this.columns.length; position++) {
      const { field, isForenames } = this.columns[position] as MappedColumn;
      if (!field) continue;
      const { value, problem } = this.valueAt(position, cells[position] ?? '');
      // Only a surname and its forenames share a field.
      const other = value && row[field.name];
      if (value) row[field.name] = other ? (isForenames ? `${other}, ${value}` : `${value}, ${other}`) : value;
      if (problem)
        warn(value ? `${field.name} ${quoted(value)} is kept as it is (${problem})` : `has no ${field.name}`);
    }
    if (this.table.name !== RECORDS) return row;
    const filing = this.filings.get(this.writtenName(source));
    row[COMPOSER] = filing?.composer ?? UNKNOWN_COMPOSER;
    if (!filing?.dates && !filing?.arranger) return row;
    for (const part of ['dates', 'arranger'] as const) {
      const name = this.parts[part]?.name;
      const value = filing[part];
      if (name && value && !valueIn(row, name).includes(value))
        row[name] = [row[name], value].filter(Boolean).join('; ');
    }
    return row;
  }
}
