import { save } from '../changes/save.js';
import { BORROWERS } from '../circulation/borrowers.js';
import { BARCODE } from '../circulation/items/barcodes.js';
import { isFurtherWork, shelfOf } from '../circulation/items/works.js';
import { NAMES } from '../composers/variants.js';
import type { Progress, Work } from '../pace.js';
import { runToEnd } from '../pace.js';
import { Refusal } from '../refusal.js';
import { builtInAs, builtInRows } from '../store/built-in-tables.js';
import type { ChangeSet } from '../store/change-set.js';
import { describeClaim } from '../store/claims.js';
import { reshapeTo } from '../store/reshape.js';
import type { Overview, SaveOptions, Store } from '../store/store.js';
import { requireTable } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import type { Field, Table } from '../tables/table.js';
import { RECORDS, storedFields } from '../tables/table.js';
import { claimables } from '../tables/unique-keys.js';
import { counted } from '../text/wording.js';
import { CONCERT_HISTORY } from './columns/built-in-columns.js';
import type { Candidate } from './held/earlier-import.js';
import { importedBefore } from './held/earlier-import.js';
import { claimName, Holdings } from './held/holdings.js';
import type { Filing } from './rows/composer-names.js';
import { RowMaker } from './rows/row-maker.js';
import type { SortedRows } from './rows/rows.js';
import { sortRows } from './rows/rows.js';
import { describeBanner, leftOut } from './rows/stray-rows.js';
import type { ImportChoices } from './source/choices.js';
import type { Source, SourceRow, Warning } from './source/source.js';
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

interface Checked extends Candidate {
  readonly doubts?: readonly string[];
}

const STEP = 500;

/** Makes each row, and sets aside those that are empty or that the library holds exactly. */
function* makeRows(
  works: readonly SourceRow[],
  maker: RowMaker,
  holdings: Holdings | undefined,
  warnings: Warning[],
): Work<{ candidates: Checked[]; held: SourceRow[] }> {
  const candidates: Checked[] = [];
  const held: SourceRow[] = [];
  const stored = storedFields(maker.table);
  const keys = maker.table.fields.filter(({ key }) => key);
  for (const [index, source] of works.entries()) {
    let doubts: string[] | undefined;
    const row = maker.make(source, (doubt) => {
      doubts = [...(doubts ?? []), doubt];
    });
    const isEmpty = ({ name }: Field): boolean => !valueIn(row, name).trim();
    if (stored.every(isEmpty)) warnings.push(describeBanner(source, () => false));
    else if (keys.some(isEmpty)) warnings.push(leftOut(source, 'has no key, and is left out'));
    else if (holdings?.take(row)) held.push(source);
    else candidates.push({ source, row, doubts });
    if (index % STEP === 0) yield index / works.length;
  }
  return { candidates, held };
}

/** A repeated barcode is kept, with a warning. A repeated key is left out. */
function* checkClaims(
  candidates: readonly Checked[],
  table: Table,
  { claimed }: Holdings,
  headerWidth: number,
  warnings: Warning[],
): Work<Checked[]> {
  const taken = new Map<string, Row>();
  const fields = claimables(table);
  const accepts = ({ source, row, doubts = [] }: Checked): boolean => {
    const texts = [...doubts];
    for (const field of fields) {
      const claim = claimName(table, field, row);
      const holder = claim ? (claimed.get(claim) ?? taken.get(claim)) : undefined;
      // Without a shelf mark, a repeated barcode is as likely a slip as an album.
      const isOnItem =
        holder &&
        table.name === RECORDS &&
        field === BARCODE &&
        shelfOf(table, row) &&
        isFurtherWork(table, [holder], row);
      if (holder && !isOnItem) {
        const what = describeClaim(table, { table: table.name, field, row });
        if (field === undefined)
          return !warnings.push(leftOut(source, `is left out, because another row has the ${what}`));
        texts.push(`${what} also belongs to another record`);
      }
      taken.set(claim, row);
    }
    if (source.cells.slice(headerWidth).some((cell) => cell.trim())) texts.push('has more cells than the header');
    for (const text of texts) warnings.push({ row: source.number, sheet: source.sheet, text });
    return true;
  };
  const accepted: Checked[] = [];
  for (const [index, candidate] of candidates.entries()) {
    if (accepts(candidate)) accepted.push(candidate);
    if (index % STEP === 0) yield index / candidates.length;
  }
  return accepted;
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

  const names = new Set(added.map((candidate) => maker.writtenName(candidate.source)));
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
