import type { Snapshot } from '../../../model/changes/conflict.js';
import type { Row } from '../../../model/tables/row.js';
import { blankRow } from '../../../model/tables/row.js';
import type { Table } from '../../../model/tables/table.js';
import { startingForm } from '../../screens/form/form.js';
import type { Form } from '../../screens/form/form-state.js';
import { closeForm } from '../../screens/form/leaving.js';
import { closeDialogs, push } from '../../shell/navigation.js';
import type { Session } from '../../shell/session.js';
import { DISCARDED_FORM } from './discarded-form.js';
import { laidOut } from './form-layout.js';
import type { RecordForm } from './record-form.js';
import { formTitle, RECORD_FORM } from './record-form.js';
import { saveForm } from './save-record.js';

/** The form for a new row, or with a snapshot for an existing one. */
export function openRecordForm(session: Session, table: Table, snapshot?: Snapshot, values?: Row): void {
  closeDialogs(session);
  DISCARDED_FORM.set(session, undefined);
  const form: Form = {
    purpose: 'row',
    title: formTitle(snapshot ? 'Modify' : 'Add', table),
    instruction: `${snapshot ? 'Change' : 'Fill in'} the fields; Ctrl+S saves. Tab or Enter goes to the next.`,
    table,
    baseline: snapshot?.row ?? blankRow(table),
    buttons: [
      { label: 'Save', run: saveForm },
      { label: 'Close', run: closeForm },
    ],
  };
  push<RecordForm>(session, {
    kind: RECORD_FORM,
    ...startingForm(form),
    ...laidOut(table, values ?? form.baseline),
    snapshot,
  });
}
