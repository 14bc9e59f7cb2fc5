import { afterChanges, givingBarcodes, withoutBarcodes } from '../../../model/print/labels/new-barcodes.js';
import type { ChangeSet } from '../../../model/store/change-set.js';
import { describeRow, type Row } from '../../../model/tables/row.js';
import { counted } from '../../../model/text/wording.js';
import { markOnly, marksIn } from '../../screens/list/marks.js';
import { aimAt, currentRecord } from '../../screens/list/row-screen.js';
import { ask } from '../../screens/question/question.js';
import { carryOut } from '../../shell/saving.js';
import type { Session } from '../../shell/session.js';
import { withBarcodeField } from '../loans/barcode-field.js';

/** `done` is a sentence on what was saved first. */
type Print = (records: readonly Row[], done?: string) => Promise<void>;

/** The marks and the cursor stay on their records. */
async function giveAndPrint(session: Session, records: readonly Row[], print: Print): Promise<void> {
  const { state, store } = session;
  const { catalog } = state.overview;
  const current = currentRecord(state);
  let given: ChangeSet | undefined;
  await carryOut(session, async () => {
    given = await givingBarcodes(store, records);
    return given as ChangeSet;
  });
  const marks = marksIn(state, catalog);
  if (marks) markOnly(session, catalog, afterChanges([...marks.values()], given?.changes));
  if (current) await aimAt(session, afterChanges([current], given?.changes)[0]);
  await print(afterChanges(records, given?.changes), `${given?.summary}. `);
}

/** Goes on to print, after asking what to do about any records that have no barcode. */
export async function offeringBarcodes(session: Session, records: readonly Row[], print: Print): Promise<void> {
  const { catalog, readOnly } = session.state.overview;
  const lacking = withoutBarcodes(records);
  if (lacking.length === 0) return print(records);
  const fact =
    lacking.length === 1
      ? `${describeRow(catalog, lacking[0])} has no barcode.`
      : `${counted(lacking.length, 'item')} have no barcode.`;
  if (readOnly)
    return ask(session, {
      title: 'Print without bars?',
      text: [fact, readOnly.message],
      answers: [{ label: 'Yes, print', run: () => print(records) }, { label: 'No, go back' }],
      yes: 0,
    });
  ask(session, {
    title: 'Give out barcodes?',
    text: [fact, 'The next free numbers can be saved in the catalog now, as one change that Ctrl+Z takes back.'],
    answers: [
      {
        label: 'Give barcodes, and print',
        run: () => withBarcodeField(session, () => giveAndPrint(session, records, print)),
      },
      { label: 'Print those without bars', run: () => print(records) },
      { label: 'Return to the form' },
    ],
  });
}
