import { Refusal } from '../../refusal.js';
import type { Field, Table } from '../../tables/table.js';
import { COMPOSER, fieldNamed, NEW_CATALOG, RECORDS, titleField } from '../../tables/table.js';
import { spellingKey } from '../../text/fold.js';
import { quoted } from '../../text/wording.js';
import type { MapRule } from '../source/choices.js';
import { builtInClaims, CONCERT_HISTORY, nameFieldOf } from './built-in-columns.js';
import type { Candidates } from './by-content.js';
import { guessComposer, guessTitle, meaningByShape } from './by-content.js';
import { claimsByHeader, forenamesOf, isArtist, surnamesOf } from './by-header.js';
import { fieldsByType } from './by-type.js';
import { type DurationReading, headerWithUnit } from './durations.js';
import { Fields } from './fields.js';
import type { SourceColumn, SurnameTest } from './profile.js';
import { shareOf } from './profile.js';
import { usualMeaning } from './synonyms.js';

export interface MappedColumn extends SourceColumn {
  /** Absent for a column that is left out. */
  readonly field?: Field;
  readonly isNew: boolean;
  /** It holds forenames, and another column the surnames. */
  readonly isForenames?: boolean;
  /** Why it has its field, where no header or rule said so. */
  readonly guess?: 'values' | 'artist';
  /** Its new field has the type that its values show. */
  readonly isTypeShown?: boolean;
  readonly durations?: DurationReading;
}

export interface MappingContext {
  readonly table: Table;
  readonly rules: readonly MapRule[];
  /** How the columns were declared where they came from. */
  readonly declared: readonly Field[];
  /** Absent where the file's headers are to be believed. */
  readonly isKnown?: SurnameTest;
}

export function headerScorer(table: Table, rules: readonly MapRule[]): (cells: readonly string[]) => number {
  const named = new Set(
    [
      ...rules.map(([column]) => column).filter((column) => !/^#?\d+$/.test(column)),
      ...table.fields.flatMap(({ name, label }) => [name, label]),
    ].map(spellingKey),
  );
  const isKnown = (cell: string): boolean =>
    named.has(spellingKey(cell)) ||
    (table.name === RECORDS && !!(usualMeaning(cell) ?? surnamesOf(cell))) ||
    builtInClaims(table, [cell]).length > 0;
  return (cells) => new Set(cells.filter((cell) => cell.trim() && cell.length < 100 && isKnown(cell))).size;
}

function positionOf(columns: readonly SourceColumn[], column: string): number {
  const headers = columns.map(({ header }) => header);
  const byName = headers.includes(column)
    ? headers.indexOf(column)
    : headers.findIndex((header) => spellingKey(header) === spellingKey(column));
  const position =
    /^#\d+$/.test(column) || (byName < 0 && /^\d+$/.test(column)) ? Number(column.replace('#', '')) - 1 : byName;
  if (columns[position]) return position;
  const known = headers.map((header, index) => `${index + 1}${header && ` ${quoted(header)}`}`).join(', ');
  throw new Refusal(`The file has no column ${quoted(column)}. Map one of: ${known}.`);
}

const PATH = /[/\\:].*\.(mp3|m4[abp]|aiff?|wav|flac|ogg|wma|pdf)$/i;

type Destination = Pick<MappedColumn, 'field' | 'isForenames' | 'guess'>;

/** The columns that have a destination so far. Each step sees only those that are still open. */
class Mapping {
  readonly chosen = new Map<number, Destination>();
  private readonly fields: Fields;

  constructor(
    private readonly columns: readonly SourceColumn[],
    private readonly context: MappingContext,
  ) {
    this.fields = new Fields(context.table, context.declared);
  }

  private open(): Candidates {
    return [...this.columns.entries()].filter(([position]) => !this.chosen.has(position));
  }

  private offer(position: number, field: Field | undefined, guess?: MappedColumn['guess']): void {
    if (field) this.chosen.set(position, { field, guess });
  }

  private holding(name: string): Destination[] {
    return [...this.chosen.values()].filter(({ field }) => field?.name === name);
  }

  byRules(): void {
    const { table, rules } = this.context;
    const targets = new Map(rules.map(([column, field]) => [positionOf(this.columns, column), field.trim()]));
    for (const [position, target] of targets) {
      const known = fieldNamed(table, target) ?? (table.name === RECORDS ? fieldNamed(NEW_CATALOG, target) : undefined);
      const isForenames = table.name === RECORDS && known?.name === COMPOSER && this.holding(COMPOSER).length === 1;
      const take = (): Field | undefined => (known ? this.fields.take(known) : this.fields.takeOwn(target, position));
      const field = isForenames ? known : target ? take() : undefined;
      if (target && !field) throw new Refusal(`Two columns are mapped to ${target}. Map one of them to another field.`);
      this.chosen.set(position, { field, isForenames });
    }
  }

  /** A music player's "Location" is a file, and no shelf mark. */
  paths(): void {
    for (const [position, { header, sample }] of this.open())
      if (usualMeaning(header)?.field === 'location' && shareOf(sample, (value) => PATH.test(value)) > 0.8)
        this.offer(position, this.fields.takeOwn('file', position), 'values');
  }

  /** By a field's own name, and then by its label. */
  byName(hasValues: boolean): void {
    const { table } = this.context;
    const open = (): Candidates => this.open().filter(([, { header, filled }]) => header && filled > 0 === hasValues);
    for (const [position, { header }] of open())
      this.offer(position, this.fields.take(table.fields.find(({ name }) => name === header)));
    for (const [position, { header }] of open()) this.offer(position, this.fields.take(fieldNamed(table, header)));
  }

  byMeaning(hasValues: boolean, meanings?: readonly string[]): void {
    for (const { position, meaning } of claimsByHeader(this.columns)) {
      const { header, filled } = this.columns[position] as SourceColumn;
      // Another catalog's own fields keep their names.
      const isDeclared = this.context.declared.some(({ name }) => name === header) && header !== meaning;
      if (this.chosen.has(position) || isDeclared || filled > 0 !== hasValues) continue;
      if (!meanings || meanings.includes(meaning)) this.offer(position, this.fields.takeUsual(meaning));
    }
  }

  asBuiltIn(): void {
    const { table } = this.context;
    for (const { position, meaning } of builtInClaims(
      table,
      this.columns.map(({ header }) => header),
    ))
      if (!this.chosen.has(position)) this.offer(position, this.fields.take(fieldNamed(table, meaning)));
    this.forenames(nameFieldOf(table));
  }

  /** "Length" goes to the field of durations, whatever that is called. */
  byType(hasValues: boolean): void {
    const headers = this.columns.map(({ header }) => header);
    for (const [position, column] of this.open()) {
      if (column.filled > 0 !== hasValues) continue;
      for (const field of fieldsByType(this.context.table, {
        ...column,
        header: headerWithUnit(column, headers),
      }))
        if (!this.chosen.has(position)) this.offer(position, this.fields.take(field));
    }
  }

  forenames(owner?: string): void {
    for (const [position, { header }] of this.open()) {
      const [surnames, ...others] = this.holding((forenamesOf(header) && owner) ?? forenamesOf(header) ?? '');
      if (surnames && others.length === 0) this.chosen.set(position, { field: surnames.field, isForenames: true });
    }
  }

  /** It comes before a field such as "Composer/Arranger", which version 0.1 made for want of better. */
  composerByQualifiedName(): void {
    const [first] = claimsByHeader(this.columns).filter(({ meaning }) => meaning === COMPOSER);
    const column = first && !this.chosen.has(first.position) ? this.columns[first.position] : undefined;
    if (first && column?.filled && /[ck]omp/i.test(column.header))
      this.offer(first.position, this.fields.takeUsual(COMPOSER));
  }

  /** Open columns whose header names no field. */
  private unexplained(): Candidates {
    return this.open().filter(
      ([, { header, filled }]) => filled > 0 && (!usualMeaning(header) || spellingKey(header) === 'name'),
    );
  }

  composerByContent(isKnown: SurnameTest): void {
    if (this.holding(COMPOSER).length > 0) return;
    const artist = this.open()
      .filter(([, { header, filled }]) => filled > 0 && isArtist(header))
      .find(([, { filled }], _, all) => all.every(([, other]) => filled >= other.filled / 2));
    // Where no header is understood, none can speak against a column of names.
    const isForeign = !this.columns.some(({ header }) => usualMeaning(header));
    const candidates = this.unexplained().map(
      ([position, column]) => [position, isForeign ? { ...column, header: '' } : column] as const,
    );
    const guess = guessComposer(candidates, isKnown);
    if (guess && !guess.isDoubtful) this.offer(guess.position, this.fields.takeUsual(COMPOSER), 'values');
    else if (artist) this.offer(artist[0], this.fields.takeUsual(COMPOSER), 'artist');
  }

  titleByContent(isKnown: SurnameTest): void {
    const title = titleField(this.context.table);
    if (this.holding(title.name).length > 0) return;
    const candidates = this.unexplained();
    const guess = guessTitle(candidates, isKnown);
    const mayBeComposers =
      this.holding(COMPOSER).length === 0 && guessComposer(candidates, isKnown)?.position === guess?.position;
    if (guess && !guess.isDoubtful && !mayBeComposers) this.offer(guess.position, this.fields.take(title), 'values');
  }

  byShape(): void {
    for (const [position, column] of this.open()) {
      const meaning = column.header ? undefined : meaningByShape(column);
      if (meaning)
        this.offer(position, this.fields.takeUsual(meaning) ?? this.fields.takeOwn(meaning, position), 'values');
    }
  }

  asNewFields(): void {
    for (const [position, { header, filled }] of this.open()) {
      const hasLostItsField = filled === 0 && !!fieldNamed(this.context.table, header);
      if ((header || filled > 0) && !hasLostItsField) this.offer(position, this.fields.takeOwn(header, position));
    }
  }
}

/** Gives each column a field: by the rules, by its header, by what it holds, or else a new one. Empty columns come last. */
export function mapColumns(columns: readonly SourceColumn[], context: MappingContext): MappedColumn[] {
  const { table, rules, isKnown } = context;
  const mapping = new Mapping(columns, context);
  mapping.byRules();
  if (isKnown) {
    mapping.composerByQualifiedName();
    mapping.paths();
  }
  for (const hasValues of [true, false]) {
    mapping.byName(hasValues);
    mapping.byType(hasValues);
    if (hasValues && nameFieldOf(table)) mapping.asBuiltIn();
    if (table.name !== RECORDS) continue;
    mapping.byMeaning(hasValues, [COMPOSER, 'title']);
    if (hasValues && isKnown) mapping.composerByContent(isKnown);
    mapping.byMeaning(hasValues);
    mapping.forenames();
    if (hasValues && isKnown) mapping.titleByContent(isKnown);
  }
  if (
    table.name === RECORDS &&
    rules.length === 0 &&
    columns.every(({ header, isHandedDown }) => !header || isHandedDown)
  )
    mapping.byShape();
  if (table.name !== CONCERT_HISTORY.name) mapping.asNewFields();
  return columns.map((column, position) => {
    const destination = mapping.chosen.get(position);
    return { ...column, ...destination, isNew: !!destination?.field && !table.fields.includes(destination.field) };
  });
}

/** The position of the column that goes to a field, or -1. */
export function positionOfField(columns: readonly MappedColumn[], name: string): number {
  return columns.findIndex(({ field, isForenames }) => field?.name === name && !isForenames);
}
