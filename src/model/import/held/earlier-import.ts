import { addTo } from '../../multimap.js';
import { type Progress, runToEnd, type Work } from '../../pace.js';
import type { Store } from '../../store/store.js';
import type { Row } from '../../tables/row.js';
import { spellingKey } from '../../text/fold.js';
import type { MappedColumn } from '../columns/mapping.js';
import type { RowMaker } from '../rows/row-maker.js';
import type { SortedRows } from '../rows/rows.js';
import { tidyCell } from '../source/cells.js';
import type { SourceRow } from '../source/source.js';
import type { Holdings } from './holdings.js';
import { keyOfWords, SHEET, wordsOfCell, wordsOfCells, wordsOfRecord } from './row-words.js';

/** A row of the file, and the record that it would become. */
export interface Candidate {
  readonly source: SourceRow;
  readonly row: Row;
}

export interface MappedFile {
  readonly name: string;
  readonly columns: readonly MappedColumn[];
  readonly sorted: SortedRows;
  readonly maker: RowMaker;
}

const STEP = 200;
/** Rows that are compared with every record, to learn which columns an earlier import left out. */
const PROBES = 10;

async function wasImported(store: Store, file: string): Promise<boolean> {
  for await (const { action, summary } of store.history())
    if (action === 'import' && summary.endsWith(` from ${file}`)) return true;
  return false;
}

function without(words: readonly string[], part: readonly string[]): string[] | undefined {
  const rest = [...words];
  return part.every((word) => rest.includes(word) && rest.splice(rest.indexOf(word), 1)) ? rest : undefined;
}

/** A row's cells as they are written, and as they would be if filled in from above. */
function readingsOf(row: SourceRow, { fillable }: SortedRows): (readonly string[])[] {
  const filled = fillable.get(row);
  return filled ? [row.cells, filled.cells] : [row.cells];
}

/** Pairs rows of a file with records that have the same words, in whatever fields. */
class Recognition {
  readonly found = new Set<Candidate>();
  private readonly records = new Map<string, Row[]>();
  /** Several rows were one record then. */
  private readonly formerlyFound = new Set<readonly string[]>();

  constructor(
    private readonly reading: MappedFile,
    private readonly holdings: Holdings,
  ) {}

  *index(records: readonly Row[]): Work<void> {
    for (const [index, record] of records.entries()) {
      addTo(this.records, keyOfWords(wordsOfRecord(record)), record);
      if (index % STEP === 0) yield index / records.length / 2;
    }
  }

  private wordsByColumn(cells: readonly string[]): string[][] {
    const { columns, maker } = this.reading;
    return columns.map(({ header, field }, position) =>
      spellingKey(header) === SHEET ? [] : wordsOfCell(maker.valueOf(cells[position] ?? '', field).value),
    );
  }

  /** Each reading with and without what was handed down to it, and the record that the row would become. */
  private *readings({ source, row }: Candidate, ignored: ReadonlySet<number>): Generator<string[]> {
    const { columns, sorted } = this.reading;
    for (const cells of readingsOf(source, sorted)) {
      const words = this.wordsByColumn(cells).map((cell, position) => (ignored.has(position) ? [] : cell));
      yield wordsOfCells(words);
      yield wordsOfCells(words.filter((_, position) => !columns[position]?.isHandedDown));
    }
    yield wordsOfRecord(row);
  }

  private take(words: readonly string[]): boolean {
    const same = this.records.get(keyOfWords(words)) ?? [];
    for (let record = same.pop(); record; record = same.pop()) if (this.holdings.take(record)) return true;
    return false;
  }

  private isHeld(candidate: Candidate, ignored: ReadonlySet<number>): boolean {
    const { formerly } = candidate.source;
    if (formerly && this.formerlyFound.has(formerly)) return true;
    for (const words of this.readings(candidate, ignored)) if (this.take(words)) return true;
    return !!formerly && this.take(wordsOfCells(formerly.map(wordsOfCell))) && !!this.formerlyFound.add(formerly);
  }

  *match(candidates: readonly Candidate[], ignored: ReadonlySet<number> = new Set()): Work<void> {
    // A row that can be read in two ways goes last, lest it take the record of a row that has only one.
    const hasTwoReadings = ({ source }: Candidate): number => Number(this.reading.sorted.fillable.has(source));
    for (const [index, candidate] of candidates.toSorted((a, b) => hasTwoReadings(a) - hasTwoReadings(b)).entries()) {
      if (!this.found.has(candidate) && this.isHeld(candidate, ignored)) this.found.add(candidate);
      if (index % STEP === 0) yield 0.5 + index / candidates.length / 2;
    }
  }

  /** The columns without which the row would be one of the records: the fewest that do. */
  lacking(cells: readonly string[]): number[] {
    const columns = this.wordsByColumn(cells);
    const all = wordsOfCells(columns);
    let fewest: string[] | undefined;
    for (const [key, records] of this.records) {
      const rest = records.length > 0 ? without(all, key.split('\n')) : undefined;
      if (rest && rest.length < (fewest ?? all).length) fewest = rest;
    }
    const positions: number[] = [];
    // A long cell is placed first, lest a short one that shares a word with it be taken instead.
    for (const [position, words] of [...columns.entries()].sort((a, b) => b[1].length - a[1].length)) {
      const rest = fewest && words.length > 0 ? without(fewest, words) : undefined;
      if (rest) positions.push(position);
      fewest = rest ?? fewest;
    }
    return fewest?.length === 0 ? positions : [];
  }
}

/**
 * The candidates that an earlier import brought in otherwise: with other flags, or by version 0.1. `held` are the
 * rows that the library holds exactly.
 */
export async function importedBefore(
  store: Store,
  holdings: Holdings,
  reading: MappedFile,
  candidates: readonly Candidate[],
  held: readonly SourceRow[],
  progress: Progress,
): Promise<Set<Candidate>> {
  // However a row was mapped, one of its cells became the title. That spares most rows the comparison.
  const titlesIn = ({ source }: Candidate): string[] =>
    [...source.cells, ...(source.formerly ?? [])]
      .map((cell) => tidyCell(cell))
      .filter((cell) => holdings.titles.has(cell));
  const suspects = holdings.titles.size > 0 ? candidates.filter((candidate) => titlesIn(candidate).length > 0) : [];
  if (suspects.length === 0) return new Set();
  const recognition = new Recognition(reading, holdings);
  const run = (work: Work<void>): Promise<void> => runToEnd(work, 'Comparing with the library', progress);
  const records = await holdings.untaken(new Set(suspects.flatMap(titlesIn)));
  await run(recognition.index(records));
  await run(recognition.match(suspects));
  const { found } = recognition;
  const whole = [...held, ...Array.from(found, ({ source }) => source)];
  const unused = reading.columns.flatMap(({ field, filled }, position) => (field || filled === 0 ? [] : position));
  if (unused.length > 0) await run(recognition.match(suspects, new Set(unused)));
  if (found.size === Math.min(suspects.length, records.length) || !(await wasImported(store, reading.name)))
    return found;

  // A column was left out only if no row that is held whole has a value in it.
  const isAbsent = (position: number): boolean =>
    unused.includes(position) || !whole.some(({ cells }) => cells[position]?.trim());
  const ignored = new Set<number>();
  for (let known = -1; ignored.size > known; ) {
    known = ignored.size;
    const probes = suspects.filter((candidate) => !found.has(candidate)).slice(0, PROBES);
    // The least that explains a row comes first, or a row might take the record of another.
    const [least = []] = probes
      .flatMap(({ source }) => readingsOf(source, reading.sorted))
      .map((cells) => recognition.lacking(cells).filter((position) => !ignored.has(position)))
      .filter((positions) => positions.length > 0 && positions.every(isAbsent))
      .sort((a, b) => a.length - b.length);
    for (const position of least) ignored.add(position);
    if (ignored.size > known) await run(recognition.match(suspects, ignored));
  }
  return found;
}
