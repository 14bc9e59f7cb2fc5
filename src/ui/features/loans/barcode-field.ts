import { nextFreeBarcode } from '../../../model/circulation/free-barcodes.js';
import { BARCODE, barcodeField, barcodeOf } from '../../../model/circulation/items/barcodes.js';
import { editOf } from '../../../model/store/row-edits.js';
import type { Row } from '../../../model/tables/row.js';
import { describeRow } from '../../../model/tables/row.js';
import { aimAt } from '../../screens/list/row-screen.js';
import { ask } from '../../screens/question/question.js';
import { carryOut } from '../../shell/saving.js';
import type { Action, Session } from '../../shell/session.js';
import { offerField } from '../fields/usual-field.js';

/** Goes on once the catalog has a barcode field, which it offers to add. */
export function withBarcodeField(session: Session, proceed: Action): Promise<void> | void {
  if (barcodeField(session.state.overview.catalog)) return proceed(session);
  offerField(session, BARCODE, 'barcodes', 'Loans, parts and labels go by barcodes', proceed);
}

/** Goes on once the record has a barcode, and offers it the next free one. `needs` is what needs it: "parts need". */
export function withBarcode(
  session: Session,
  record: Row,
  needs: string,
  proceed: (labelled: Row) => Promise<void> | void,
): Promise<void> | void {
  return withBarcodeField(session, async () => {
    if (barcodeOf(record)) return proceed(record);
    const { catalog } = session.state.overview;
    const after = { ...record, [BARCODE]: await nextFreeBarcode(session.store) };
    const give = async (): Promise<void> => {
      await carryOut(session, () => editOf(catalog, 'modify', [{ before: record, after }]));
      await aimAt(session, after);
      await session.catchUp();
      await proceed(after);
    };
    ask(session, {
      title: `Give it the barcode ${after[BARCODE]}?`,
      text: [`${describeRow(catalog, record)} has no barcode, and ${needs} one. This is the next free number.`],
      answers: [{ label: 'Yes, give it that', run: give }, { label: 'No, go back' }],
      yes: 0,
    });
  });
}
