import { takeSnapshot } from '../../../model/changes/conflict.js';
import type { Draft } from '../../../model/ports/drafts.js';
import { requireTable } from '../../../model/store/store.js';
import { describeRow, type Row, valueIn } from '../../../model/tables/row.js';
import { declareField, RECORDS, type Table } from '../../../model/tables/table.js';
import { withFocus } from '../../screens/form/form-state.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { whyNoRecords } from '../../screens/list/marked-work.js';
import { currentRecord, currentTable, noteOn, whyNoRecord } from '../../screens/list/row-screen.js';
import { openPager } from '../../screens/pager/pager.js';
import { ALWAYS, whyReadOnly } from '../../shell/commands.js';
import { whyQuestionWaits } from '../../shell/menu.js';
import { returnToFirst } from '../../shell/navigation.js';
import type { DraftOffer, Feature, Session, UiState } from '../../shell/session.js';
import { openResults } from '../search/results.js';
import { noteVisit } from '../visits/visit-log.js';
import { deleteRecords } from './delete-record.js';
import { DISCARDED_FORM, type DiscardedForm, REOPEN_KEY } from './discarded-form.js';
import { openRecordForm } from './open-form.js';
import { recordForm } from './record-form.js';
import { noticeOthersChange } from './save-record.js';

function addRecord(session: Session): Promise<void> {
  return leavingForm(session, () => openRecordForm(session, currentTable(session)));
}

/** Opens a record to modify it, or where nothing may be changed, to read it. */
export async function openRecord(session: Session, table: Table, row: Row): Promise<void> {
  const snapshot = await takeSnapshot(session.store, table, row);
  noteVisit(session, { table, snapshot });
  const note = noteOn(session.state, table, row);
  if (note) session.say(`${note}.`);
  if (!session.state.overview.readOnly) return openRecordForm(session, table, snapshot);
  const labelWidth = Math.max(...table.fields.map(({ label }) => label.length));
  const lines = table.fields.map(({ name, label }) => `${label.padEnd(labelWidth)}  ${row[name] ?? ''}`);
  openPager(session, session.state.isKiosk ? 'Record' : 'Record (read-only)', lines);
}

function modifyRecord(session: Session): Promise<void> {
  return leavingForm(session, async () => {
    const row = currentRecord(session.state);
    if (row) await openRecord(session, currentTable(session), row);
  });
}

/** The table, with any field that has gone since the form was typed, so that its text is still shown. */
function tableFor(table: Table, { values }: Draft): Table {
  const gone = Object.keys(values).filter(
    (name) => valueIn(values, name) && !table.fields.some((field) => field.name === name),
  );
  return { ...table, fields: [...table.fields, ...gone.map((name) => declareField(name))] };
}

function openDraft(session: Session, table: Table, draft: Draft): void {
  // After a save the list beneath goes to the row, so it must list the form's table.
  if (currentTable(session).name !== table.name) {
    if (table.name === RECORDS) returnToFirst(session);
    else openResults(session, table);
  }
  const snapshot = draft.before && { row: draft.before, lastChange: draft.lastChange ?? 0 };
  openRecordForm(session, tableFor(table, draft), snapshot, draft.values);
  session.say('Your form is back as you left it. Ctrl+S saves it.');
}

async function reopenForm(session: Session): Promise<void> {
  const { draft, focus } = DISCARDED_FORM.of(session.state) as DiscardedForm;
  const table = requireTable(session.state.overview, draft.table);
  for (const screen of session.state.screens) await screen.kind.beforeLeaving?.(session, screen);
  await leavingForm(session, () => {
    openDraft(session, table, draft);
    const form = recordForm(session);
    session.change(form, withFocus(form, focus < form.editors.length ? focus : 0, session.state.size));
  });
}

function offerDraft({ overview }: UiState, draft: Draft): DraftOffer | undefined {
  const table = overview.tables.find(({ name }) => name === draft.table);
  // A feature that drafts something other than a row gives it a name that no field can have.
  if (!table || Object.keys(draft.values).some((name) => name.startsWith('#'))) return undefined;
  return {
    noun: 'form',
    doing: `${draft.before ? 'modifying' : 'adding'} ${describeRow(table, draft.values)}`,
    restore: (session) => openDraft(session, table, draft),
  };
}

function whyNoEdit(state: UiState): string | undefined {
  return whyReadOnly(state) ?? whyNoRecord(state);
}

export const EDITING: Feature = {
  commands: [
    {
      label: 'Add',
      help: 'Add a record',
      keys: ['ctrl+n'],
      scopes: ['main'],
      menu: 'File',
      isInFront: ALWAYS,
      words: 'new create enter insert piece work anthem song disc cd set',
      footer: 20,
      whyNot: whyReadOnly,
      run: addRecord,
    },
    {
      label: 'Modify',
      help: 'Modify the current record',
      keys: ['enter'],
      scopes: ['record'],
      menu: 'File',
      isInFront: ALWAYS,
      words: 'edit change correct fix update open',
      footer: 10,
      whyNot: whyNoEdit,
      run: modifyRecord,
    },
    {
      label: 'View',
      keys: ['enter'],
      scopes: ['record'],
      footer: 10,
      kiosk: true,
      whyNot: whyNoRecord,
      run: modifyRecord,
    },
    {
      label: 'Delete',
      help: 'Delete the current or the marked records, after asking',
      keys: ['ctrl+d', 'delete'],
      scopes: ['records'],
      menu: 'File',
      isInFront: ALWAYS,
      words: 'remove erase withdraw discard weed',
      footer: 30,
      whyNot: (state) => whyReadOnly(state) ?? whyNoRecords(state),
      run: deleteRecords,
    },
    {
      label: 'Reopen',
      short: 'Reopen form',
      help: 'Get back the form that you discarded',
      keys: [REOPEN_KEY],
      scopes: ['screen'],
      footer: 35,
      whyNot: (state) =>
        DISCARDED_FORM.of(state) ? whyQuestionWaits(state) : 'There is no discarded form to get back.',
      run: reopenForm,
    },
  ],
  onLibraryChange: noticeOthersChange,
  offerDraft,
};
