import { BARCODE } from '../circulation/items/barcodes.js';
import { isFurtherWork, shelfOf } from '../circulation/items/works.js';
import type { Work } from '../pace.js';
import { describeClaim } from '../store/claims.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import type { Field, Table } from '../tables/table.js';
import { RECORDS, storedFields } from '../tables/table.js';
import { claimables } from '../tables/unique-keys.js';
import type { Candidate } from './held/earlier-import.js';
import type { Holdings } from './held/holdings.js';
import { claimName } from './held/holdings.js';
import type { RowMaker } from './rows/row-maker.js';
import { describeBanner, leftOut } from './rows/stray-rows.js';
import type { SourceRow, Warning } from './source/source.js';

export interface CheckedRow extends Candidate {
  readonly doubts?: readonly string[];
}

const STEP = 500;

function* inSteps<T>(items: readonly T[], visit: (item: T) => void): Work<void> {
  for (let start = 0; start < items.length; start += STEP) {
    items.slice(start, start + STEP).forEach(visit);
    yield start / items.length;
  }
}

/** Makes each row, and sets aside those that are empty or that the library holds exactly. */
export function* makeRows(
  works: readonly SourceRow[],
  maker: RowMaker,
  holdings: Holdings | undefined,
  warnings: Warning[],
): Work<{ candidates: CheckedRow[]; held: SourceRow[] }> {
  const candidates: CheckedRow[] = [];
  const held: SourceRow[] = [];
  const stored = storedFields(maker.table);
  const keys = maker.table.fields.filter(({ key }) => key);
  let doubts: string[] | undefined;
  const noteDoubt = (doubt: string): void => {
    doubts = [...(doubts ?? []), doubt];
  };
  const sort = (source: SourceRow): void => {
    doubts = undefined;
    const row = maker.make(source, noteDoubt);
    const isEmpty = ({ name }: Field): boolean => !valueIn(row, name).trim();
    if (stored.every(isEmpty)) warnings.push(describeBanner(source, () => false));
    else if (keys.some(isEmpty)) warnings.push(leftOut(source, 'has no key, and is left out'));
    else if (holdings?.take(row)) held.push(source);
    else candidates.push({ source, row, doubts });
  };
  yield* inSteps(works, sort);
  return { candidates, held };
}

/** A repeated barcode is kept, with a warning. A repeated key is left out. */
export function* checkClaims(
  candidates: readonly CheckedRow[],
  table: Table,
  { claimed }: Holdings,
  headerWidth: number,
  warnings: Warning[],
): Work<CheckedRow[]> {
  const taken = new Map<string, Row>();
  const fields = claimables(table);
  const accepts = ({ source, row, doubts = [] }: CheckedRow): boolean => {
    const texts = [...doubts];
    for (const field of fields) {
      const claim = claimName(table, field, row);
      if (!claim) continue;
      const holder = claimed.get(claim) ?? taken.get(claim);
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
    if (source.cells.length > headerWidth && source.cells.slice(headerWidth).some((cell) => cell.trim()))
      texts.push('has more cells than the header');
    for (const text of texts) warnings.push({ row: source.number, sheet: source.sheet, text });
    return true;
  };
  const accepted: CheckedRow[] = [];
  yield* inSteps(candidates, (candidate) => {
    if (accepts(candidate)) accepted.push(candidate);
  });
  return accepted;
}
