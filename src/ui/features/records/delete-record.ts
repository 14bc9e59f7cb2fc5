import { fateOf, takeSnapshot } from '../../../model/changes/conflict.js';
import { review, save } from '../../../model/changes/save.js';
import { otherWorks } from '../../../model/circulation/items/works.js';
import { StaleChange } from '../../../model/store/change-set.js';
import { Objection } from '../../../model/store/rule.js';
import type { Row } from '../../../model/tables/row.js';
import { describeRow, titleOf } from '../../../model/tables/row.js';
import type { Table } from '../../../model/tables/table.js';
import { RECORDS } from '../../../model/tables/table.js';
import { counted, quoted } from '../../../model/text/wording.js';
import { bulkDelete } from '../../../model/upkeep/bulk-edit.js';
import { openForm } from '../../screens/form/form.js';
import { pageInForm } from '../../screens/form/form-editing.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { announceMarks } from '../../screens/list/marked-work.js';
import { markedOn, markOnly, marksOn, moveMark } from '../../screens/list/marks.js';
import type { RowScreen } from '../../screens/list/row-screen.js';
import { aimAt, currentRecord, currentTable, recordScreen } from '../../screens/list/row-screen.js';
import { openPager, pageInPager } from '../../screens/pager/pager.js';
import { ask } from '../../screens/question/question.js';
import { closeDialogs } from '../../shell/navigation.js';
import { carryOut, warningsOf, whileSaving } from '../../shell/saving.js';
import type { Session } from '../../shell/session.js';
import { formTitle } from './record-form.js';
import { whoChanged } from './save-record.js';

/** Blank lines, so that the end of a list can be scrolled clear of the question. */
const QUESTION_ROWS = 9;

async function confirmDelete(session: Session, table: Table, row: Row): Promise<void> {
  const snapshot = await takeSnapshot(session.store, table, row);
  const title = quoted(titleOf(table, row));
  const changeSet = bulkDelete(table, [row]);
  const { objections } = await review(session.store, changeSet);
  const others = table.name === RECORDS ? await otherWorks(session.store, row) : [];
  const staying = others.length > 0 ? [`Its item stays, with ${counted(others.length, 'other work')}.`] : [];
  const remove = async (): Promise<void> => {
    closeDialogs(session);
    try {
      await whileSaving(
        session,
        (options) => save(session.store, () => changeSet, { ...options, overruled: objections }),
        () => `Deleted ${title}. Ctrl+Z brings it back.`,
      );
    } catch (error) {
      // Someone has lent it since the question was asked, so it is asked again with the warning.
      if (error instanceof Objection) return confirmDelete(session, table, row);
      if (!(error instanceof StaleChange)) throw error;
      const fate = await fateOf(session.store, table, snapshot);
      session.say(
        `${whoChanged(fate)} has just ${fate.row ? 'changed this record. Look at it again' : `deleted ${title}`}.`,
        'problem',
      );
      if (fate.row) return confirmDelete(session, table, fate.row);
    }
    moveMark(session, table, row, undefined);
    await aimAt(session, 'deleted');
  };
  closeDialogs(session);
  const instruction = 'Check that this is the right record. Press y to delete it, or n to keep it.';
  openForm(session, {
    purpose: 'view',
    title: formTitle('Delete', table),
    instruction,
    table,
    baseline: row,
    buttons: [],
  });
  ask(session, {
    title: 'Delete this record?',
    text: [...warningsOf(objections), ...staying],
    answers: [{ label: 'No, keep it' }, { label: 'Yes, delete it', run: remove }],
    yes: 1,
    onReturn: closeDialogs,
    onPage: pageInForm,
    docked: true,
  });
}

async function confirmDeleteMarked(session: Session, screen: RowScreen): Promise<void> {
  const { table } = screen;
  const rows = await markedOn(session, screen);
  const current = currentRecord(session.state);
  const changeSet = bulkDelete(table, rows);
  const { objections } = await review(session.store, changeSet);
  const what = counted(rows.length, 'marked record');
  const remove = async (): Promise<void> => {
    closeDialogs(session);
    await carryOut(session, () => changeSet, objections);
    markOnly(session, table, []);
    session.say(`${session.state.status?.text} Ctrl+Z brings ${rows.length > 1 ? 'them' : 'it'} back.`, 'done');
    await aimAt(session, 'deleted');
  };
  const onlyCurrent = current && {
    label: `Only the highlighted one, ${quoted(titleOf(table, current))}…`,
    run: () => confirmDelete(session, table, current),
  };
  const warnings = warningsOf(objections);
  closeDialogs(session);
  openPager(session, 'To be deleted', [
    ...rows.map((row) => describeRow(table, row)),
    '',
    ...warnings,
    ...Array<string>(QUESTION_ROWS).fill(''),
  ]);
  ask(session, {
    title: `Delete ${what}?`,
    text: [
      ...announceMarks(session.state, screen),
      ...(warnings.length > 1
        ? [`${warnings[0]} There are ${counted(warnings.length, 'such warning')}, at the end of the list.`]
        : warnings),
    ],
    answers: [
      { label: 'No, go back' },
      { label: `Yes, delete ${what}`, run: remove },
      ...(onlyCurrent ? [onlyCurrent] : []),
    ],
    yes: 1,
    onReturn: closeDialogs,
    onPage: pageInPager,
    docked: true,
  });
}

/** Deletes the marked records, or with none the current one. */
export function deleteRecords(session: Session): Promise<void> {
  return leavingForm(session, async () => {
    const screen = recordScreen(session.state);
    const row = currentRecord(session.state);
    if (screen && marksOn(session.state, screen)) await confirmDeleteMarked(session, screen);
    else if (row) await confirmDelete(session, currentTable(session), row);
  });
}
