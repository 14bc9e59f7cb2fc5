import type { NewSection } from '../../../model/composers/lookup.js';
import type { OtherFiling } from '../../../model/composers/other-filings.js';
import { otherFilings } from '../../../model/composers/other-filings.js';
import { UNKNOWN_COMPOSER, valueIn } from '../../../model/tables/row.js';
import { COMPOSER, fieldNamed } from '../../../model/tables/table.js';
import { fold } from '../../../model/text/fold.js';
import { quoted } from '../../../model/text/wording.js';
import { editorsFor, valuesOf } from '../../screens/form/form-state.js';
import { RETURN_TO_EDITOR } from '../../screens/form/leaving.js';
import type { Answer } from '../../screens/question/question.js';
import { ask } from '../../screens/question/question.js';
import type { Action, Session } from '../../shell/session.js';
import { addUsualField } from '../fields/usual-field.js';
import { laidOut } from './form-layout.js';
import { recordForm } from './record-form.js';

const ARRANGER = 'arranger';

/** The question was about this very name, so the save asks no second one. */
function saveUnder({ composer, arranger }: Pick<OtherFiling, 'composer' | 'arranger'>, saveAgain: Action): Action {
  return async (session) => {
    const form = recordForm(session);
    if (arranger && !fieldNamed(form.stored, ARRANGER)) {
      await addUsualField(session, ARRANGER);
      session.change(form, laidOut(session.state.overview.catalog, valuesOf(form)));
    }
    const shown = recordForm(session);
    const values: Record<string, string> = { ...valuesOf(shown), [COMPOSER]: composer };
    const field = arranger && fieldNamed(shown.table, ARRANGER)?.name;
    if (field && !fold(valueIn(values, field)).includes(fold(arranger)))
      values[field] = [values[field], arranger].filter(Boolean).join('; ');
    session.change(shown, { editors: editorsFor(shown.table, values), problems: {}, newComposer: composer });
    return saveAgain(session);
  };
}

function labelOf({ composer, arranger, isKnown }: OtherFiling): string {
  if (arranger) return `Save under ${composer}, with ${arranger} as the arranger`;
  return isKnown ? `Save under ${composer}` : `Put the surname first: ${composer}`;
}

/** `y` and Enter both take the likeliest answer, so that a hurried hand files the record rightly. */
export async function askAboutComposer(session: Session, section: NewSection, saveAgain: Action): Promise<void> {
  const { name, before, after, meant } = section;
  const filings = otherFilings(await session.store.groups('composer'), section);
  const likely = filings.find(({ isLikely }) => isLikely);
  // Only a hint, since Tavener is not Taverner.
  const alike = likely?.isKnown ? undefined : filings.find(({ isKnown }) => isKnown);
  const answerFor = (filing: OtherFiling): Answer => ({ label: labelOf(filing), run: saveUnder(filing, saveAgain) });
  const create = { label: likely ? 'Create it as typed' : 'Create', run: saveUnder({ composer: name }, saveAgain) };
  const place =
    before && after
      ? [`It would come after ${before}`, `      and before ${after}`]
      : [before ? `It would come last, after ${before}.` : `It would come first${after ? `, before ${after}` : ''}.`];
  ask(session, {
    title: likely?.isKnown ? `File it under ${likely.composer}?` : 'Create a new composer section?',
    text: [
      `${quoted(name)} is not in the catalog${meant ? `, but ${quoted(meant)} is` : ''}.`,
      ...(alike ? [`Did you mean ${quoted(alike.composer)}? Then pick it below, with the arrows.`] : []),
      ...(likely ? [] : place),
      ...(recordForm(session).snapshot ? ['To correct a name in all its records, use Tools, Tidy up.'] : []),
    ],
    answers: [
      ...(likely ? [answerFor(likely)] : []),
      create,
      RETURN_TO_EDITOR,
      ...filings.filter((filing) => filing !== likely).map(answerFor),
    ],
    yes: 0,
  });
}

export function offerUnknownComposer(session: Session, saveAgain: Action): void {
  ask(session, {
    title: 'Save it without a composer?',
    text: [`Works whose composer is not known are filed under ${UNKNOWN_COMPOSER}.`],
    answers: [
      { label: `Save under ${UNKNOWN_COMPOSER}`, run: saveUnder({ composer: UNKNOWN_COMPOSER }, saveAgain) },
      RETURN_TO_EDITOR,
    ],
    yes: 0,
  });
}
