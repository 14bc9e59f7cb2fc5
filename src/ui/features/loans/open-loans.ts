import { barcodeOf } from '../../../model/circulation/items/barcodes.js';
import { describeLoans } from '../../../model/circulation/loans.js';
import type { Row } from '../../../model/tables/row.js';
import type { Table } from '../../../model/tables/table.js';
import { RECORDS } from '../../../model/tables/table.js';
import type { UiState } from '../../shell/session.js';
import { Slot } from '../../shell/slot.js';

/** What is out, by `barcodeOf`. */
export const OPEN_LOANS = new Slot<ReadonlyMap<string, readonly Row[]>>(new Map());

/** What of a record is out, and until when. A kiosk never names the borrower. */
export function loanNote(state: UiState, table: Table, row: Row): string | undefined {
  const out = table.name === RECORDS && barcodeOf(row) ? OPEN_LOANS.of(state).get(barcodeOf(row)) : undefined;
  return out && `On loan: ${describeLoans(row, out, !state.isKiosk)}`;
}
