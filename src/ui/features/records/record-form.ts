import type { Snapshot } from '../../../model/changes/conflict.js';
import type { RowEdit } from '../../../model/changes/save-row.js';
import type { Draft } from '../../../model/ports/drafts.js';
import type { Row } from '../../../model/tables/row.js';
import type { Table } from '../../../model/tables/table.js';
import { RECORDS } from '../../../model/tables/table.js';
import { FORM, FORM_KEYS } from '../../screens/form/form.js';
import type { FormScreen } from '../../screens/form/form-state.js';
import { isUnsaved, valuesOf } from '../../screens/form/form-state.js';
import { screenOf } from '../../shell/navigation.js';
import type { KeyMap, ScreenKind, Session } from '../../shell/session.js';
import { keepDiscarded } from './discarded-form.js';

export interface RecordForm extends FormScreen {
  /** The table with its fields in their stored order, which the form's own may not keep. */
  readonly stored: Table;
  /** The row that is being modified. Absent for a new one. */
  readonly snapshot?: Snapshot;
  /** A composer whose new section has been agreed to. */
  readonly newComposer?: string;
  /** A barcode, as `barcodeOf` gives it, that has been agreed to: whose item to join, or to give to one work or to all. */
  readonly agreed?: { readonly barcode: string; readonly item?: RowEdit['item'] };
  /** For a new copy of an item. */
  readonly otherWorks?: readonly Row[];
}

function draftOf(form: RecordForm): Draft {
  const { table, snapshot } = form;
  return { table: table.name, values: valuesOf(form), before: snapshot?.row, lastChange: snapshot?.lastChange };
}

const RECORD_FORM_KEYS: KeyMap<RecordForm> = { ...FORM_KEYS, scopes: ['main', 'undoable'] };

export const RECORD_FORM: ScreenKind<RecordForm> = {
  ...FORM,
  keyMapOf: () => RECORD_FORM_KEYS,
  draft: (form) => (isUnsaved(form) ? draftOf(form) : undefined),
  afterDiscarding: (session, form) => keepDiscarded(session, { draft: draftOf(form), focus: form.focus }),
};

/** For an action that the form, or a question over it, has started. */
export function recordForm(session: Session): RecordForm {
  return screenOf(session.state, RECORD_FORM) as RecordForm;
}

export function formTitle(verb: string, table: Table): string {
  return table.name === RECORDS ? `${verb} a record` : `${verb} a row: ${table.name}`;
}
