import type { Draft, KeptDraft } from '../../../model/ports/drafts.js';
import { Refusal } from '../../../model/refusal.js';
import { valueIn } from '../../../model/tables/row.js';
import { declareField } from '../../../model/tables/table.js';
import { localTime, quoted } from '../../../model/text/wording.js';
import type { FormScreen } from '../../screens/form/form-state.js';
import { editorsFor, withFocus } from '../../screens/form/form-state.js';
import { withFieldSettled } from '../../screens/form/leaving-a-field.js';
import { FORM_DRAFT, SETTINGS_FORM } from '../../screens/form/settings-form.js';
import { openPager } from '../../screens/pager/pager.js';
import { ask } from '../../screens/question/question.js';
import { closePopups, focusedScreen, screenOf } from '../../shell/navigation.js';
import type { Feature, Session } from '../../shell/session.js';

function typedIn({ values }: Draft): [string, string][] {
  return Object.entries(values).filter(([name]) => !name.startsWith('#'));
}

/** Opens the form as its command would, and fills it in. Where that is no longer possible, the text is shown instead. */
async function reopenForm(session: Session, draft: Draft): Promise<void> {
  const name = valueIn(draft.values, FORM_DRAFT);
  const [open] = session.state.registry.features.flatMap(
    ({ forms = {} }) => (Object.hasOwn(forms, name) && forms[name]) || [],
  );
  try {
    await open?.(session, draft.before ?? {});
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  const form = screenOf(session.state, SETTINGS_FORM);
  if (form?.name !== name || form !== focusedScreen(session.state)) {
    closePopups(session);
    const lines = typedIn(draft).flatMap(([field, text]) => (text ? `  ${declareField(field).label}  ${text}` : []));
    return openPager(session, valueIn(draft.values, '#title'), [
      'This form cannot be opened as it was. It held:',
      ...lines,
    ]);
  }
  const { fields } = form.table;
  const editors = editorsFor(form.table, { ...form.baseline, ...draft.values });
  let settled: FormScreen = { ...form, editors };
  for (const focus of fields.keys()) settled = withFieldSettled({ ...settled, focus });
  // What a search found, or what was marked, has gone with the connection.
  const lost = fields.findIndex(({ choices }, index) => choices?.includes(editors[index]?.text ?? '') === false);
  session.change(form, withFocus(settled, lost < 0 ? form.focus : lost, session.state.size));
  session.say(
    lost < 0
      ? `Your form is back as you left it. Ctrl+S presses ${form.buttons[0]?.label}.`
      : `Your form is back, but ${quoted(editors[lost]?.text ?? '')} is no longer there. Ctrl+O lists what is.`,
  );
}

export const DRAFTS: Feature = {
  commands: [],
  offerDraft: (_, draft) =>
    draft.table === FORM_DRAFT
      ? {
          noun: 'form',
          doing: `filling in ${quoted(valueIn(draft.values, '#title'))}`,
          restore: (session) => reopenForm(session, draft),
        }
      : undefined,
};

/** Offers what earlier runs left unsaved, one after another. */
export function offerDrafts(session: Session, [draft, ...others]: readonly KeptDraft[]): void {
  if (!draft) return;
  const [offer] = session.state.registry.features.flatMap(
    (feature) => feature.offerDraft?.(session.state, draft) ?? [],
  );
  if (!offer) {
    offerDrafts(session, others);
    return;
  }
  const restore = async (): Promise<void> => {
    await offer.restore(session);
    if (session.flushDraft()) draft.discard();
  };
  const discard = (): void => {
    draft.discard();
    offerDrafts(session, others);
  };
  ask(session, {
    title: `Restore your unsaved ${offer.noun}?`,
    text: [
      `On ${localTime(draft.time)} you were ${offer.doing}, and it was not saved.`,
      ...(draft.stillOpen ? ['It may still be open in another login.'] : []),
    ],
    answers: [
      { label: 'Restore it', run: restore },
      { label: 'Ask again next time' },
      { label: 'Discard it', run: discard },
    ],
    yes: 0,
  });
}
