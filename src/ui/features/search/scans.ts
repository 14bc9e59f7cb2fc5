import { BARCODE, barcodeField } from '../../../model/circulation/items/barcodes.js';
import { whatWasScanned } from '../../../model/circulation/scanned-parts.js';
import { Refusal } from '../../../model/refusal.js';
import type { Row } from '../../../model/tables/row.js';
import { valueIn } from '../../../model/tables/row.js';
import { RECORDS } from '../../../model/tables/table.js';
import { editorOf } from '../../input/editor.js';
import type { Key } from '../../input/key.js';
import { goToResults } from '../../screens/list/list-keys.js';
import { FIRST_PAGE } from '../../screens/list/list-loading.js';
import type { ListScreen } from '../../screens/list/list-screen.js';
import { aimAt } from '../../screens/list/row-screen.js';
import type { Command, Session } from '../../shell/session.js';

/** The first record of the item or part that has this very barcode. */
export async function scannedRecord({ store, state }: Session, text: string): Promise<Row | undefined> {
  if (!barcodeField(state.overview.catalog) || !text.trim()) return undefined;
  // A text that fits several items is no scan of one.
  const scanned = await whatWasScanned(store, text.trim()).catch((error: unknown) =>
    error instanceof Refusal ? undefined : Promise.reject(error),
  );
  return scanned?.item.records[0];
}

/** The search stays as typed, since 1812 may be an overture as well as a barcode. */
async function goToScanned(session: Session, key: Key, box: ListScreen): Promise<void> {
  const record = box.table.name === RECORDS ? await scannedRecord(session, box.input.text) : undefined;
  if (!record) return goToResults(session, key, box);
  await session.finished(FIRST_PAGE);
  if ((await session.latest(box).list.selection.indexOf(record)) < 0)
    session.change(box, { input: editorOf(`${BARCODE}="${valueIn(record, BARCODE).replaceAll('"', ' ')}"`) });
  session.change(box, { focus: 'rows' });
  await aimAt(session, record);
}

export const GO_TO_SCANNED: Command<ListScreen> = {
  label: 'Results',
  keys: ['enter', 'tab'],
  footer: 10,
  run: goToScanned,
};
