import type { RowEdit } from '../../../model/changes/save-row.js';
import { barcodeOf } from '../../../model/circulation/items/barcodes.js';
import { fieldsAtOdds, itemToJoin, itemValues } from '../../../model/circulation/items/joining.js';
import { describeItem, otherWorks } from '../../../model/circulation/items/works.js';
import type { TakenValue } from '../../../model/store/change-set.js';
import type { Row } from '../../../model/tables/row.js';
import { valueIn } from '../../../model/tables/row.js';
import { RECORDS } from '../../../model/tables/table.js';
import { quoted } from '../../../model/text/wording.js';
import { editorsFor, valuesOf } from '../../screens/form/form-state.js';
import { RETURN_TO_EDITOR } from '../../screens/form/leaving.js';
import { ask } from '../../screens/question/question.js';
import type { Action, Session } from '../../shell/session.js';
import type { RecordForm } from './record-form.js';
import { recordForm } from './record-form.js';

export function agreedFor({ agreed }: RecordForm, values: Row): RowEdit['item'] {
  return agreed?.barcode === barcodeOf(values) ? agreed.item : undefined;
}

/** After a save was refused for its barcode. */
export async function offerToJoin(session: Session, { holder }: TakenValue, saveAgain: Action): Promise<void> {
  const form = recordForm(session);
  const { table, snapshot } = form;
  const values = valuesOf(form);
  // A new copy needs a barcode of its own.
  if (form.otherWorks) return;
  const works = await itemToJoin(session.store, values, snapshot?.row);
  const ofItem = itemValues(table, works);
  const replaced = fieldsAtOdds(table, values, works).map(
    ({ name, label }) => `${label} becomes ${quoted(valueIn(ofItem, name))}.`,
  );
  const join = (): Promise<void> | void => {
    session.change(form, {
      editors: editorsFor(table, { ...values, ...ofItem }),
      problems: {},
      agreed: { barcode: barcodeOf(ofItem), item: 'join' },
    });
    return saveAgain(session);
  };
  ask(session, {
    title: 'Is it on the same item?',
    text: [
      `Already used by ${holder}.`,
      ['The works on one disc or in one book share its barcode, shelf mark and loans.', ...replaced].join(' '),
    ],
    answers: [{ label: 'Another work on that item', run: join }, RETURN_TO_EDITOR],
    yes: 0,
  });
}

/** Asks whether a changed barcode is the whole item's. False where there is nothing to ask. */
export async function asksWhoseBarcode(session: Session, saveAgain: Action): Promise<boolean> {
  const form = recordForm(session);
  const barcode = barcodeOf(valuesOf(form));
  const before = form.table.name === RECORDS ? form.snapshot?.row : undefined;
  if (!before || barcode === barcodeOf(before) || barcode === form.agreed?.barcode) return false;
  const others = await otherWorks(session.store, before);
  if (others.length === 0) return false;
  const agree = (item?: 'leave') => (): Promise<void> | void => {
    session.change(form, { agreed: { barcode, item } });
    return saveAgain(session);
  };
  ask(session, {
    title: 'Change the barcode of the whole item?',
    text: [`It also holds ${describeItem(form.table, others)}.`],
    answers: [
      { label: `Yes, of all ${others.length + 1} works`, run: agree() },
      { label: 'Only of this work, which leaves the item', run: agree('leave') },
      RETURN_TO_EDITOR,
    ],
    yes: 0,
  });
  return true;
}
