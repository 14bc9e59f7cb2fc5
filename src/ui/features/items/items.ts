import { nextFreeBarcode } from '../../../model/circulation/free-barcodes.js';
import { BARCODE, barcodeField, barcodeOf, recordsWithAnyOf } from '../../../model/circulation/items/barcodes.js';
import { itemValues } from '../../../model/circulation/items/joining.js';
import { distinctWorks, itemKey, otherWorks, workKey } from '../../../model/circulation/items/works.js';
import { Refusal } from '../../../model/refusal.js';
import type { Row } from '../../../model/tables/row.js';
import { blankRow, titleOf, valueIn } from '../../../model/tables/row.js';
import { COMPOSER, RECORDS } from '../../../model/tables/table.js';
import { counted } from '../../../model/text/wording.js';
import { keyLabel } from '../../input/key.js';
import { withFocus } from '../../screens/form/form-state.js';
import { leavingForm } from '../../screens/form/leaving.js';
import type { RowScreen } from '../../screens/list/row-screen.js';
import { aimAt, currentRecord, recordScreen, whyNoCatalogRecord } from '../../screens/list/row-screen.js';
import { whyReadOnly } from '../../shell/commands.js';
import { returnToFirst } from '../../shell/navigation.js';
import type { Action, Feature, Session, UiState } from '../../shell/session.js';
import { withBarcode } from '../loans/barcode-field.js';
import { openRecordForm } from '../records/open-form.js';
import { recordForm } from '../records/record-form.js';

const NEXT_WORK_KEY = 'f6';

function onCurrentRecord(run: (session: Session, record: Row) => Promise<void> | void): Action {
  return (session) => leavingForm(session, () => run(session, currentRecord(session.state) as Row));
}

function addWork(session: Session, current: Row): Promise<void> | void {
  return withBarcode(session, current, 'the works on one item share', (record) => {
    const { catalog } = session.state.overview;
    const baseline = { ...blankRow(catalog), ...itemValues(catalog, [record]) };
    openRecordForm(session, catalog, undefined, baseline);
    session.change(recordForm(session), {
      title: `Add a work to item ${valueIn(record, BARCODE)}`,
      baseline,
      agreed: { barcode: barcodeOf(record), item: 'join' },
    });
  });
}

async function addCopy(session: Session, record: Row): Promise<void> {
  const { store, state } = session;
  const { catalog } = state.overview;
  const others = distinctWorks(catalog, await otherWorks(store, record));
  openRecordForm(
    session,
    catalog,
    undefined,
    barcodeField(catalog) ? { ...record, [BARCODE]: await nextFreeBarcode(store) } : record,
  );
  const form = recordForm(session);
  const barcode = form.table.fields.findIndex(({ name }) => name === BARCODE);
  session.change(form, {
    ...withFocus(form, Math.max(0, barcode), state.size),
    title: 'Add another copy',
    instruction: `Ctrl+S saves the new copy${others.length > 0 ? `, with its ${counted(others.length, 'other work')}` : ''}.`,

    otherWorks: others,
  });
}

/** In filing order, and round to the first. */
async function goToNextWork(session: Session, record: Row): Promise<void> {
  const { catalog } = session.state.overview;
  const works = (barcodeField(catalog) ? await recordsWithAnyOf(session.store, [barcodeOf(record)]) : []).filter(
    (work) => itemKey(catalog, work) === itemKey(catalog, record),
  );
  const distinct = distinctWorks(catalog, works);
  if (distinct.length < 2) throw new Refusal('This is the only work on its item. F4 adds another.');
  const position =
    (distinct.findIndex((work) => workKey(catalog, work) === workKey(catalog, record)) + 1) % distinct.length;
  returnToFirst(session);
  await aimAt(session, distinct[position]);
  session.change(recordScreen(session.state) as RowScreen, { focus: 'rows' });
  session.say(`Work ${position + 1} of ${distinct.length} on this item. ${keyLabel(NEXT_WORK_KEY)} goes to the next.`);
}

function whyNoAdding(state: UiState): string | undefined {
  return whyReadOnly(state) ?? whyNoCatalogRecord(state);
}

export const ITEMS: Feature = {
  commands: [
    {
      label: 'Another work',
      help: "Add another work on the current record's item",
      keys: ['f4'],
      scopes: ['records'],
      menu: 'Edit',
      words: 'album track disc anthology',
      footer: 82,
      whyNot: whyNoAdding,
      run: onCurrentRecord(addWork),
    },
    {
      label: 'Another copy',
      help: 'Add another copy, with the next free barcode',
      keys: ['f5'],
      scopes: ['records'],
      menu: 'Edit',
      words: 'duplicate clone',
      footer: 83,
      whyNot: whyNoAdding,
      run: onCurrentRecord(addCopy),
    },
    {
      label: 'Next work on the item',
      help: 'Go to the next work on the same item',
      keys: [NEXT_WORK_KEY],
      scopes: ['records'],
      menu: 'Browse',
      kiosk: true,
      whyNot: whyNoCatalogRecord,
      run: onCurrentRecord(goToNextWork),
    },
  ],
  async relatedTo({ store }, table, row, signal) {
    const others = table.name === RECORDS ? distinctWorks(table, await otherWorks(store, row, signal)) : [];
    const works = others.map((work) => `${valueIn(work, COMPOSER).split(',')[0]}, ${titleOf(table, work)}`);
    return { [`With (${keyLabel(NEXT_WORK_KEY)})`]: works.join('; ') };
  },
};
