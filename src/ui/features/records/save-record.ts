import { type Fate, fateOf, mergeEdits, type Snapshot, takeSnapshot } from '../../../model/changes/conflict.js';
import type { SavedRow } from '../../../model/changes/save-row.js';
import { saveRow } from '../../../model/changes/save-row.js';
import { BARCODE } from '../../../model/circulation/items/barcodes.js';
import { itemValues } from '../../../model/circulation/items/joining.js';
import { UnknownComposer } from '../../../model/composers/row-checker.js';
import { StaleChange, TakenValue } from '../../../model/store/change-set.js';
import { cleanText, InvalidRow } from '../../../model/tables/check-row.js';
import { blankRow, type Row, titleOf, valueIn } from '../../../model/tables/row.js';
import { COMPOSER, RECORDS } from '../../../model/tables/table.js';
import { claimedFields } from '../../../model/tables/unique-keys.js';
import { quoted } from '../../../model/text/wording.js';
import { editorOf, selected } from '../../input/editor.js';
import { showProblems } from '../../screens/form/form.js';
import type { FormScreen } from '../../screens/form/form-state.js';
import { editorsFor, valuesOf, withEditor, withFocus } from '../../screens/form/form-state.js';
import { RETURN_TO_EDITOR } from '../../screens/form/leaving.js';
import { moveMark } from '../../screens/list/marks.js';
import { aimAt } from '../../screens/list/row-screen.js';
import { ask } from '../../screens/question/question.js';
import { focusedScreen, screenOf } from '../../shell/navigation.js';
import { whileSaving } from '../../shell/saving.js';
import type { Session } from '../../shell/session.js';
import { askAboutComposer, offerUnknownComposer } from './composer-questions.js';
import { agreedFor, asksWhoseBarcode, offerToJoin } from './item-questions.js';
import type { RecordForm } from './record-form.js';
import { RECORD_FORM, recordForm } from './record-form.js';

const CAPS_LOCKED = /(?<!\p{L})\p{Ll}\p{Lu}{3}/u;

/** The last composer is offered: typing replaces it, and Enter keeps it. */
function atStart(form: FormScreen): FormScreen {
  const text = form.editors[0]?.text;
  return text ? withEditor(form, selected(text)) : form;
}

/** A `y` for a question that was not asked lands in the offered composer, where it would start a section. */
function withoutStrayYes(form: RecordForm): RecordForm {
  const [offered, typed] = [valueIn(form.baseline, COMPOSER), form.editors[0]?.text ?? ''];
  if (form.snapshot || !offered || typed === offered || !/^y($|\p{Lu})/u.test(typed)) return form;
  return { ...form, editors: form.editors.with(0, editorOf(typed.slice(1) || offered)) };
}

/** Leaves the form ready for more: the same record after a modify, after an add the composer's or the item's next. */
async function afterSave(session: Session, row: Row): Promise<void> {
  const form = recordForm(session);
  const { table } = form;
  const isCatalog = table.name === RECORDS;
  const isOnItem = !form.snapshot && agreedFor(form, row) === 'join';
  const kept = isOnItem ? itemValues(table, [row]) : isCatalog && { [COMPOSER]: valueIn(row, COMPOSER) };
  const next = { ...blankRow(table), ...kept };
  const baseline = form.snapshot ? row : next;
  const editors = editorsFor(table, baseline).map((editor, index) =>
    editor.text === form.editors[index]?.text ? form.editors[index] : editor,
  );
  const saved = {
    ...form,
    baseline,
    editors,
    problems: {},
    suggestion: undefined,
    newComposer: undefined,
    otherWorks: undefined,
    agreed: isOnItem ? form.agreed : undefined,
  };
  if (!form.snapshot) session.change(form, atStart(withFocus({ ...saved, top: 0 }, 0, session.state.size)));
  else session.change(form, { ...saved, snapshot: await takeSnapshot(session.store, form.stored, row) });
  if (form.snapshot) moveMark(session, table, form.snapshot.row, row);
  await aimAt(session, row);
}

/** Shows a refusal where it can be put right: beside its field, or as a question. Rethrows any other. */
async function recover(session: Session, error: unknown, values: Row, snapshot: Snapshot | undefined): Promise<void> {
  const { table } = recordForm(session);
  if (error instanceof UnknownComposer) return askAboutComposer(session, error.section, saveForm);
  if (error instanceof StaleChange && snapshot) return resolveConflict(session, error.change.after ?? values, snapshot);
  if (error instanceof InvalidRow) {
    const { [COMPOSER]: _, ...others } = error.problems;
    const lacksComposer = table.name === RECORDS && !valueIn(values, COMPOSER).trim();
    if (showProblems(session, lacksComposer ? others : error.problems)) return;
    if (lacksComposer) return offerUnknownComposer(session, saveForm);
  }
  if (error instanceof TakenValue) {
    const taken = claimedFields(table, error.claim.field).map(({ name }) => [name, `Already used by ${error.holder}`]);
    const isItem = error.claim.table === RECORDS && error.claim.field === BARCODE;
    if (showProblems(session, Object.fromEntries(taken)))
      return isItem ? offerToJoin(session, error, saveForm) : undefined;
  }
  throw error;
}

async function write(
  session: Session,
  values: Row,
  snapshot: Snapshot | undefined,
  { note = '', allowsNewComposer = true } = {},
): Promise<void> {
  const form = recordForm(session);
  const { stored: table, otherWorks } = form;
  const edit = {
    table,
    values,
    before: snapshot?.row,
    original: (snapshot ?? form.snapshot)?.row,
    allowsNewComposer,
    item: agreedFor(form, values),
    otherWorks,
  };
  const done = ({ row, entry, notice }: SavedRow): string => {
    const title = quoted(titleOf(table, row));
    const others = /, with \S+ other works?( on the same item)?$/.exec(entry?.summary ?? '')?.[0] ?? '';
    const advice =
      notice || (CAPS_LOCKED.test(title) ? ' Is Caps Lock on?' : snapshot ? ' Esc goes back to the list.' : '');
    return entry ? `Saved ${title}${others}${note}.${advice}` : `${title} already has these values.`;
  };
  let saved: SavedRow;
  try {
    saved = await whileSaving(session, (options) => saveRow(session.store, edit, options), done);
  } catch (error) {
    return recover(session, error, values, snapshot);
  }
  if (!saved.entry && values[COMPOSER] !== saved.row[COMPOSER])
    session.say('Nothing changed: that is the same composer. To respell the name, use Tools, Tidy up.');
  await afterSave(session, saved.row);
}

export function whoChanged({ by }: Fate): string {
  return by ?? 'Someone';
}

async function resolveConflict(session: Session, mine: Row, snapshot: Snapshot): Promise<void> {
  const { stored: table } = recordForm(session);
  const fate = await fateOf(session.store, table, snapshot);
  const theirs = fate.row;
  const who = whoChanged(fate);
  if (!theirs) {
    return ask(session, {
      title: 'Add the record again?',
      text: [
        `${who} deleted ${quoted(titleOf(table, snapshot.row))}${fate.by ? '' : ', or rewrote it,'} while you were editing it.`,
      ],
      answers: [
        { label: 'Add it again, with my changes', run: () => write(session, mine, undefined) },
        RETURN_TO_EDITOR,
      ],
      yes: 0,
    });
  }
  const now = await takeSnapshot(session.store, table, theirs);
  const settle = async (row: Row, [name, ...others]: readonly string[]): Promise<void> => {
    if (name === undefined)
      return write(session, row, now, { note: `, together with the change by ${fate.by ?? 'someone else'}` });
    const label = table.fields.find((field) => field.name === name)?.label ?? name;
    ask(session, {
      title: `Keep your ${label}?`,
      text: [
        `${who} also changed this field while you were editing.`,
        `Yours:  ${valueIn(mine, name) || '(empty)'}`,
        `Theirs: ${valueIn(theirs, name) || '(empty)'}`,
      ],
      answers: [
        { label: 'Keep mine', run: () => settle(row, others) },
        { label: 'Keep theirs', run: () => settle({ ...row, [name]: valueIn(theirs, name) }, others) },
        RETURN_TO_EDITOR,
      ],
      yes: 0,
    });
  };
  const { row, clashes } = mergeEdits(snapshot.row, mine, theirs);
  await settle(row, clashes);
}

export async function saveForm(session: Session): Promise<void> {
  const form = withoutStrayYes(recordForm(session));
  session.change(form, form);
  const values = valuesOf(form);
  if (await asksWhoseBarcode(session, saveForm)) return;
  return write(session, values, form.snapshot, {
    allowsNewComposer: cleanText(valueIn(values, COMPOSER)).trim() === form.newComposer,
  });
}

/** Says so when someone else changes the record that is open in the form. */
export async function noticeOthersChange(session: Session): Promise<void> {
  const form = screenOf(session.state, RECORD_FORM);
  if (!form?.snapshot || form !== focusedScreen(session.state)) return;
  const { stored: table, snapshot } = form;
  if (snapshot.lastChange === session.state.overview.lastChange && session.state.status?.tone === 'done') return;
  if ((await session.store.select({ table: table.name }).indexOf(snapshot.row)) >= 0) return;
  const fate = await fateOf(session.store, table, snapshot);
  session.say(
    `${whoChanged(fate)} has just ${fate.row ? 'changed this record. Saving merges' : 'deleted this record. Saving brings back'} your work.`,
  );
}
