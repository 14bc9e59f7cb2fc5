import { describeChanges } from '../../../model/changes/history.js';
import { review } from '../../../model/changes/save.js';
import { knownComposer } from '../../../model/composers/lookup.js';
import { Refusal } from '../../../model/refusal.js';
import type { ChangeSet } from '../../../model/store/change-set.js';
import { allRows } from '../../../model/store/store.js';
import { type Row, valueIn } from '../../../model/tables/row.js';
import type { Table } from '../../../model/tables/table.js';
import { COMPOSER, declareField, type Field, RECORDS } from '../../../model/tables/table.js';
import { counted, quoted } from '../../../model/text/wording.js';
import { bulkDelete, bulkEdit } from '../../../model/upkeep/bulk-edit.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { askInForm, choiceField } from '../../screens/form/settings-form.js';
import { FIRST_PAGE } from '../../screens/list/list-loading.js';
import { clearMarks, markedRows, marksIn } from '../../screens/list/marks.js';
import type { RowScreen } from '../../screens/list/row-screen.js';
import {
  currentTable,
  nearMatches,
  ONLY_NEAR_MATCHES,
  recordScreen,
  wholeList,
} from '../../screens/list/row-screen.js';
import { openPager } from '../../screens/pager/pager.js';
import { NO_KEY, whyReadOnly } from '../../shell/commands.js';
import { closeDialogs } from '../../shell/navigation.js';
import { carryOut, warningsOf } from '../../shell/saving.js';
import type { Action, Feature, Session, SharedCommand } from '../../shell/session.js';

const SET = 'Set a field';
const REPLACE = 'Replace text in a field';
const DELETE = 'Delete the records';

/** Shows what a change would do to each record. Nothing is saved until that is confirmed. */
export async function previewChanges(
  session: Session,
  changeSet: ChangeSet,
  verb: string,
  afterwards?: Action,
): Promise<void> {
  const { name } = currentTable(session);
  const changes = changeSet.changes.filter(({ table }) => table === name);
  if (changes.length === 0) throw new Refusal('No record would change. Check the field and the text.');
  const composers = await session.store.groups('composer');
  const movedTo = new Set(
    changes.flatMap(({ before, after }) =>
      name === RECORDS && after && after[COMPOSER] !== before?.[COMPOSER] ? valueIn(after, COMPOSER) : [],
    ),
  );
  const { objections } = await review(session.store, changeSet);
  const warnings = [
    ...warningsOf(objections),
    ...[...movedTo].map(
      (composer) => !knownComposer(composers, composer) && `This starts a new section, ${quoted(composer)}.`,
    ),
  ].filter((warning) => typeof warning === 'string');
  const run = async (): Promise<void> => {
    await carryOut(session, () => changeSet, objections);
    clearMarks(session);
    await afterwards?.(session);
  };
  const what = `${verb} ${counted(changes.length, 'record')}`;
  openPager(session, `${what}?`, [...warnings, ...describeChanges(changes, session.state.overview, false)], {
    confirm: { label: what, run },
  });
  session.say('Nothing is changed until you press Ctrl+S. One Ctrl+Z takes it all back.');
}

/** A schema that was edited by hand may give two fields one label. */
function distinctLabels({ fields }: Table): string[] {
  return fields.map(({ name, label }) =>
    fields.some((other) => other.name !== name && other.label === label) ? `${label} (${name})` : label,
  );
}

function openBulkEdit(session: Session): Promise<void> {
  return leavingForm(session, async () => {
    closeDialogs(session);
    await session.finished(FIRST_PAGE);
    const table = currentTable(session);
    const isMarked = !!marksIn(session.state, table);
    const screen = recordScreen(session.state) as RowScreen;
    const rows = isMarked ? await markedRows(session, table) : await allRows(wholeList(screen));
    const near = isMarked ? 0 : await nearMatches(screen);
    if (rows.length === 0 && near > 0) throw new Refusal(ONLY_NEAR_MATCHES);
    const labels = distinctLabels(table);
    const submit = async (values: Row): Promise<void> => {
      if (values.action === DELETE) return previewChanges(session, bulkDelete(table, rows), 'Delete');
      if (!values.field) throw new Refusal('Name the field to change.');
      const find = values.action === REPLACE ? valueIn(values, 'find') : undefined;
      await previewChanges(
        session,
        await bulkEdit(
          session.store,
          table,
          rows,
          table.fields[labels.indexOf(values.field)] as Field,
          valueIn(values, 'value'),
          find,
        ),
        'Change',
      );
    };
    const fields = [
      choiceField('action', [SET, REPLACE, DELETE]),
      choiceField('field', labels),
      declareField('value', { label: 'New text' }),
      declareField('find', { label: 'In place of' }),
    ];
    askInForm(session, {
      title: `Change ${isMarked ? 'the marked' : near > 0 ? 'the exact matches' : 'this whole list'}: ${counted(rows.length, 'record')}`,
      instruction: 'Ctrl+S shows a preview.',
      hints: {
        field: 'Type the start of its name, or choose with Left and Right. Delete needs none.',
        find: 'Only for Replace: the old text, with its capitals as they are.',
      },
      name: 'change many',
      fields,
      values: { field: '' },
      button: 'Preview',
      submit,
    });
  });
}

export const CHANGE_MANY: SharedCommand = {
  ...NO_KEY,
  label: 'Change many…',
  help: 'Set a field, replace text or delete, in the marked records or this list',
  menu: 'Tools',
  isUnlisted: true,
  words: 'bulk batch replace edit all several move another shelf rename merge performers',
  whyNot: whyReadOnly,
  run: openBulkEdit,
};

export const BULK_EDITING: Feature = { commands: [CHANGE_MANY], forms: { 'change many': openBulkEdit } };
