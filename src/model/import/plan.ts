import { save } from '../changes/save.js';
import { BORROWERS } from '../circulation/borrowers.js';
import { NAMES } from '../composers/variants.js';
import type { Progress } from '../pace.js';
import { runToEnd } from '../pace.js';
import { Refusal } from '../refusal.js';
import { builtInAs, builtInRows } from '../store/built-in-tables.js';
import type { ChangeSet } from '../store/change-set.js';
import { reshapeTo } from '../store/reshape.js';
import type { Overview, SaveOptions, Store } from '../store/store.js';
import { requireTable } from '../store/store.js';
import type { Row } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { RECORDS } from '../tables/table.js';
import { counted } from '../text/wording.js';
import { checkClaims, makeRows } from './candidates.js';
import { CONCERT_HISTORY } from './columns/built-in-columns.js';
import { importedBefore } from './held/earlier-import.js';
import { Holdings } from './held/holdings.js';
import type { Filing } from './rows/composer-names.js';
import { RowMaker } from './rows/row-maker.js';
import type { SortedRows } from './rows/rows.js';
import { sortRows } from './rows/rows.js';
import type { ImportChoices } from './source/choices.js';
import type { Source, Warning } from './source/source.js';
import type { SourceStructure } from './structure.js';
import { findStructure } from './structure.js';

export interface ImportPlan {
  readonly source: Source;
  readonly structure: SourceStructure;
  readonly sorted: SortedRows;
  /** With its new fields. */
  readonly table: Table;
  readonly rows: readonly Row[];
  /** Rows that the library already holds. */
  readonly held: number;
  /** Of those, the ones that it holds in other fields or under another form of the name. */
  readonly heldOtherwise: number;
  /** Where each name of the added rows goes, by the name as it is written. */
  readonly filings: ReadonlyMap<string, Filing>;
  /** The column that files the rows without a composer, or -1. */
  readonly artist: number;
  readonly warnings: readonly Warning[];
  readonly changeSet: ChangeSet;
  readonly choices: ImportChoices;
  /** The store's revision when the plan was made. */
  readonly revision: unknown;
}

function inFileOrder(warnings: readonly Warning[], { sheets = [] }: Source): Warning[] {
  const place = ({ sheet }: Warning): number => sheets.findIndex(({ name }) => name === sheet);
  return warnings.toSorted((a, b) => place(a) - place(b) || a.row - b.row);
}

/** One of the library's tables, the history of concerts, or the borrowers, which an import starts if need be. */
export function importTarget(overview: Overview, name: string): Table {
  if (name === CONCERT_HISTORY.name) return CONCERT_HISTORY;
  const borrowers = builtInAs(overview, BORROWERS);
  return requireTable(
    { tables: name.toLowerCase() === borrowers.name ? [...overview.tables, borrowers] : overview.tables },
    name,
  );
}

export async function structureFor(
  store: Store,
  table: Table,
  source: Source,
  choices: ImportChoices,
): Promise<SourceStructure> {
  return findStructure(source, table, choices, await store.groups('composer'));
}

/** Works out all that an import would do, without doing it. `found` is the structure, where the caller has it already. */
export async function planImport(
  store: Store,
  old: Table,
  source: Source,
  choices: ImportChoices,
  progress: Progress = {},
  found?: SourceStructure,
): Promise<ImportPlan> {
  const { revision } = store;
  const structure = found ?? (await structureFor(store, old, source, choices));
  if (structure.problem) throw new Refusal(structure.problem.message, { remedy: structure.problem.remedy });
  const { columns, header } = structure;
  const holdings = await Holdings.of(store, old, progress);
  const sorted = sortRows(source, structure.rows, columns, old, choices);
  const known = {
    composers: await store.groups('composer'),
    variants: await builtInRows(store, NAMES),
    dates: holdings.dates,
  };
  const maker = new RowMaker(source, columns, sorted, old, choices, known);
  const { table } = maker;

  const warnings = [...(source.warnings ?? []), ...sorted.leftOut];
  if (old.name === CONCERT_HISTORY.name) {
    const { planHistory } = await import('./concerts/history.js');
    const lines = sorted.works.map((row) => ({ source: row, row: maker.make(row, () => undefined) }));
    const history = await planHistory(store, source.name, lines, choices);
    const all = inFileOrder([...warnings, ...history.warnings], source);
    return {
      ...history,
      source,
      structure,
      sorted,
      table,
      heldOtherwise: 0,
      filings: new Map(),
      artist: -1,
      warnings: all,
      choices,
      revision,
    };
  }
  const skipping = choices.keepDuplicates ? undefined : holdings;
  const made = await runToEnd(makeRows(sorted.works, maker, skipping, warnings), 'Checking the rows', progress);
  const unheld = made.candidates.filter(({ row }) => !skipping?.takeHolder(row));
  const reading = { name: source.name, columns, sorted, maker };
  const otherwise =
    skipping && old.name === RECORDS
      ? await importedBefore(store, skipping, reading, unheld, made.held, progress)
      : new Set();
  const fresh = unheld.filter((candidate) => !otherwise.has(candidate));
  const headerWidth = header?.cells.length ?? Number.POSITIVE_INFINITY;
  const added = await runToEnd(
    checkClaims(fresh, table, holdings, headerWidth, warnings),
    'Checking the rows',
    progress,
  );

  const names = new Set<string>();
  for (const candidate of added) names.add(maker.writtenName(candidate.source));
  const rows = added.map(({ row }) => row);
  const overview = await store.overview();
  const isReshaped = table.fields.length > old.fields.length || !overview.tables.some(({ name }) => name === old.name);
  return {
    source,
    structure,
    sorted,
    table,
    rows,
    held: made.held.length + made.candidates.length - fresh.length,
    heldOtherwise: otherwise.size,
    filings: new Map([...maker.filings].filter(([written]) => names.has(written))),
    artist: maker.artist,
    warnings: inFileOrder(warnings, source),
    choices,
    revision,
    changeSet: {
      action: 'import',
      summary: `Imported ${counted(rows.length, 'record')} from ${source.name}`,
      changes: rows.map((after) => ({ table: table.name, after })),
      reshapes: isReshaped ? [reshapeTo(overview, table)] : undefined,
      // Repeated barcodes are kept, and warned of.
      mayRepeat: () => true,
    },
  };
}

/** Saves a previewed plan, made afresh if the library has changed since. Returns the plan that was saved. */
export async function saveImport(
  store: Store,
  previewed: ImportPlan,
  options: SaveOptions & Progress = {},
): Promise<ImportPlan> {
  let plan = previewed;
  const current = async (): Promise<ChangeSet | undefined> => {
    if (plan.revision !== store.revision)
      plan = await planImport(
        store,
        importTarget(await store.overview(), plan.table.name),
        plan.source,
        plan.choices,
        options,
      );
    return plan.rows.length > 0 ? plan.changeSet : undefined;
  };
  await save(store, current, options);
  return plan;
}
