import type { Draft, KeptDraft } from '../../../model/ports/drafts.js';
import { Refusal } from '../../../model/refusal.js';
import { valueIn } from '../../../model/tables/row.js';
import { declareField } from '../../../model/tables/table.js';
import { localTime, quoted } from '../../../model/text/wording.js';
import { editorsFor } from '../../screens/form/form-state.js';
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
  session.change(form, { editors: editorsFor(form.table, { ...form.baseline, ...draft.values }) });
  session.say(`Your form is back as you left it. Ctrl+S presses ${form.buttons[0]?.label}.`);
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
