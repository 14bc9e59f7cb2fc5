import { addField } from '../../../model/changes/field-edits.js';
import { BARCODE, barcodeField } from '../../../model/circulation/items/barcodes.js';
import { ask } from '../../screens/question/question.js';
import { carryOut } from '../../shell/saving.js';
import type { Action, Session } from '../../shell/session.js';

/** Goes on once the catalog has a barcode field, which it offers to add. */
export function withBarcodeField(session: Session, proceed: Action): Promise<void> | void {
  const { catalog } = session.state.overview;
  if (barcodeField(catalog)) return proceed(session);
  const add = async (): Promise<void> => {
    await carryOut(session, () => addField(session.store, catalog, BARCODE));
    await session.catchUp();
    await proceed(session);
  };
  ask(session, {
    title: 'Add a barcode field?',
    text: [
      'Loans and stocktakes know a record by its barcode, and this catalog has no such field. Adding it gives every line of the file one more column. If a column already holds them, name it barcode under Tools, Fields.',
    ],
    answers: [{ label: 'Yes, add it', run: add }, { label: 'No, go back' }],
    yes: 0,
  });
}
