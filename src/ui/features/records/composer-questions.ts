import type { NewSection } from '../../../model/composers/lookup.js';
import { beginsAsPerson, invertedName } from '../../../model/composers/name-forms.js';
import { UNKNOWN_COMPOSER } from '../../../model/tables/row.js';
import { quoted } from '../../../model/text/wording.js';
import { editorOf } from '../../input/editor.js';
import { RETURN_TO_EDITOR } from '../../screens/form/leaving.js';
import { ask } from '../../screens/question/question.js';
import type { Action, Session } from '../../shell/session.js';
import { recordForm } from './record-form.js';

function saveUnder(composer: string, saveAgain: Action, isAgreed = false): Action {
  return (session) => {
    const form = recordForm(session);
    session.change(form, {
      editors: form.editors.with(0, editorOf(composer)),
      problems: {},
      newComposer: isAgreed ? composer : undefined,
    });
    return saveAgain(session);
  };
}

export function askAboutComposer(
  session: Session,
  { name, before, after, near, meant }: NewSection,
  saveAgain: Action,
): void {
  const place =
    before && after
      ? [`It would come after  ${before}`, `         and before  ${after}`]
      : [before ? `It would come last, after ${before}.` : `It would come first${after ? `, before ${after}` : ''}.`];
  const inverted = invertedName(name);
  const turned = inverted && !near.includes(inverted) ? inverted : undefined;
  const isTurnLikely = turned && near.length === 0 && beginsAsPerson(name);
  const respelling = recordForm(session).snapshot ? ['To correct a name in all its records, use Tools, Names.'] : [];
  const leading = [{ label: 'Create', run: saveUnder(name, saveAgain, true) }, RETURN_TO_EDITOR];
  ask(session, {
    title: 'Create a new composer section?',
    text: [
      `${quoted(name)} is not in the catalog${meant ? `, but ${quoted(meant)} is` : ''}.`,
      ...place,
      ...respelling,
    ],
    answers: [
      ...leading,
      ...near.map((composer) => ({ label: `Save under ${composer}`, run: saveUnder(composer, saveAgain) })),
      ...(turned ? [{ label: `Put the surname first: ${turned}`, run: saveUnder(turned, saveAgain) }] : []),
    ],
    yes: 0,
    selected: meant ? leading.length + near.indexOf(meant) : isTurnLikely ? leading.length : 0,
  });
}

export function offerUnknownComposer(session: Session, saveAgain: Action): void {
  ask(session, {
    title: 'Save it without a composer?',
    text: [`Works whose composer is not known are filed under ${UNKNOWN_COMPOSER}.`],
    answers: [
      { label: `Save under ${UNKNOWN_COMPOSER}`, run: saveUnder(UNKNOWN_COMPOSER, saveAgain, true) },
      RETURN_TO_EDITOR,
    ],
    yes: 0,
  });
}
