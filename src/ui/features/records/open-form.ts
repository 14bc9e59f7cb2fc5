import type { Snapshot } from '../../../model/changes/conflict.js';
import { BORROWERS } from '../../../model/circulation/borrowers.js';
import type { Row } from '../../../model/tables/row.js';
import { blankRow } from '../../../model/tables/row.js';
import type { Table } from '../../../model/tables/table.js';
import { COMPOSER, RECORDS } from '../../../model/tables/table.js';
import { startingForm } from '../../screens/form/form.js';
import type { Form } from '../../screens/form/form-state.js';
import { closeForm } from '../../screens/form/leaving.js';
import { closeDialogs, push } from '../../shell/navigation.js';
import type { Session } from '../../shell/session.js';
import { DISCARDED_FORM } from './discarded-form.js';
import type { RecordForm } from './record-form.js';
import { formTitle, RECORD_FORM } from './record-form.js';
import { saveForm } from './save-record.js';

const PERFORMER_HINT = 'For a person, the surname first, as in Baker, Janet. Ctrl+S saves.';
const RECORD_HINTS: Row = {
  [COMPOSER]: 'Surname first, as in Elgar, Edward. Left empty, it becomes [Unknown].',
  performer1: PERFORMER_HINT,
  performer2: PERFORMER_HINT,
};
const BORROWER_HINTS: Row = {
  group: 'Those who get a set together, such as Choir or Orchestra. Several take commas.',
  number: 'The copy or the part that they get when a set is handed out: 7, or Oboe 2.',
};

/** The form for a new row, or with a snapshot for an existing one. */
export function openRecordForm(session: Session, table: Table, snapshot?: Snapshot, values?: Row): void {
  closeDialogs(session);
  DISCARDED_FORM.set(session, undefined);
  const form: Form = {
    purpose: 'row',
    title: formTitle(snapshot ? 'Modify' : 'Add', table),
    instruction: `${snapshot ? 'Change' : 'Fill in'} the fields; Ctrl+S saves. Tab or Enter goes to the next.`,
    hints:
      table.name === BORROWERS.name ? BORROWER_HINTS : table.name === RECORDS && !snapshot ? RECORD_HINTS : undefined,
    table,
    baseline: snapshot?.row ?? blankRow(table),
    buttons: [
      { label: 'Save', run: saveForm },
      { label: 'Close', run: closeForm },
    ],
  };
  push<RecordForm>(session, { kind: RECORD_FORM, ...startingForm(form, values), snapshot });
}
