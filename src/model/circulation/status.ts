import { groupBy } from '../multimap.js';
import { builtInAs, hasBuiltInTable, presentBuiltIn } from '../store/built-in-tables.js';
import type { Derivation, DerivedField } from '../store/derived-field.js';
import { always } from '../store/derived-field.js';
import type { Store } from '../store/store.js';
import { isReadable } from '../store/store.js';
import type { Row } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { declareField } from '../tables/table.js';
import { ItemState } from './item-state.js';
import { amongBarcodes, BARCODE, barcodeField, barcodeOf, withoutLink } from './items/barcodes.js';
import { isOverdue, LOANS, openLoans } from './loans.js';
import { isNumberedCopy, PARTS, partRowsAway, partRowsOf } from './parts.js';

/** What is out or missing. It holds no records, so that reading it never goes through the catalog. */
export class Absences {
  private constructor(
    private readonly catalog: Table,
    private readonly loans: ReadonlyMap<string, readonly Row[]>,
    private readonly parts: ReadonlyMap<string, readonly Row[]>,
  ) {}

  static async of(store: Store): Promise<Absences> {
    const overview = await store.overview();
    const loans = isReadable(overview, LOANS.name) ? await openLoans(store) : new Map<string, Row[]>();
    const away = isReadable(overview, builtInAs(overview, PARTS).name) ? await partRowsAway(store) : [];
    const named = new Set(away.flatMap((row) => (isNumberedCopy(row) ? [] : barcodeOf(row))));
    // How much of a set is out depends on its named parts that are in, too.
    const rows = [...away.filter((row) => !named.has(barcodeOf(row))), ...(await partRowsOf(store, named))];
    return new Absences(overview.catalog, loans, groupBy(rows, barcodeOf));
  }

  /** Undefined where all of it is in. */
  stateOf(record: Row): ItemState | undefined {
    const barcode = barcodeOf(record);
    const [loans, parts] = [this.loans.get(barcode), this.parts.get(barcode)];
    return barcode && (loans || parts) ? new ItemState(this.catalog, [record], loans ?? [], parts ?? []) : undefined;
  }

  derivation(usual: string, barcodes: 'loans' | 'parts', valueFor: (item: ItemState) => string): Derivation {
    const field = barcodeField(this.catalog);
    if (!field || this[barcodes].size === 0) return always(usual);
    return {
      inputs: this.catalog.fields.filter(({ name }) => name === BARCODE || name === 'copies'),
      usual,
      unusual: amongBarcodes(field, new Set(Array.from(this[barcodes].keys(), withoutLink))),
      valueFor: (record) => {
        const item = this.stateOf(record);
        return item ? valueFor(item) : usual;
      },
    };
  }
}

export function statusOf({ loans, partsIn }: ItemState): string {
  if (loans.length === 0) return 'in';
  if (loans.some(isOverdue)) return 'overdue';
  return partsIn > 0 ? 'partly out' : 'out';
}

export const STATUS: DerivedField = {
  field: declareField('status', { type: 'choice', choices: ['in', 'partly out', 'out', 'overdue'], width: 10 }),
  isWarning: true,
  isInUse: (overview) => hasBuiltInTable(overview, LOANS),
  derive: async (store) => (await Absences.of(store)).derivation('in', 'loans', statusOf),
};

export const MISSING: DerivedField = {
  field: declareField('missing', { width: 12 }),
  isWarning: true,
  isInUse: (overview) => !!presentBuiltIn(overview, PARTS),
  derive: async (store) =>
    (await Absences.of(store)).derivation('', 'parts', ({ missing }) => missing.map(({ name }) => name).join(', ')),
};
