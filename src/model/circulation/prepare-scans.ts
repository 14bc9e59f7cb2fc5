import type { Store } from '../store/store.js';
import { isReadable } from '../store/store.js';
import { RECORDS } from '../tables/table.js';
import { BARCODE, barcodeField } from './items/barcodes.js';
import { LOANS, nextLoanId } from './loans.js';

/** Uses idle time to do what would otherwise make the first scan slow, and the catalog's size count in every later one. */
export async function prepareScans(store: Store, signal?: AbortSignal): Promise<void> {
  const overview = await store.overview();
  if (barcodeField(overview.catalog)) await store.prepareLookups?.(RECORDS, BARCODE, signal);
  if (isReadable(overview, LOANS.name)) await nextLoanId(store);
}
