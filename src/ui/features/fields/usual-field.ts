import { addField, changeField } from '../../../model/changes/field-edits.js';
import type { Plan } from '../../../model/changes/save.js';
import { save } from '../../../model/changes/save.js';
import type { Field } from '../../../model/tables/table.js';
import { COMPOSER, fieldNamed, NEW_CATALOG, storedFields, titleField } from '../../../model/tables/table.js';
import { ask } from '../../screens/question/question.js';
import { carryOut, whileSaving } from '../../shell/saving.js';
import type { Action, Session } from '../../shell/session.js';

/** Adds a field that a feature needs to the catalog. Its usual name brings its type. */
export async function addUsualField(session: Session, name: string): Promise<void> {
  const plan: Plan = () => addField(session.store, session.state.overview.catalog, name);
  // An open form stays open, to go on with the field.
  await whileSaving(
    session,
    (options) => save(session.store, plan, options),
    ({ summary }) => `${summary}.`,
  );
  await session.catchUp();
}

/** Goes on once the catalog has a field that it lacks: a new one, or one of its own that already holds such values. */
export function offerField(session: Session, name: string, noun: string, reason: string, proceed: Action): void {
  const { catalog } = session.state.overview;
  const add = async (): Promise<void> => {
    await addUsualField(session, name);
    await proceed(session);
  };
  const adopt = async (field: Field): Promise<void> => {
    await carryOut(session, () =>
      changeField(session.store, catalog, field.name, { name, type: fieldNamed(NEW_CATALOG, name)?.type }),
    );
    await session.catchUp();
    await proceed(session);
  };
  const others = storedFields(catalog).filter((field) => field.name !== COMPOSER && field !== titleField(catalog));
  const pick = (): void =>
    ask(session, {
      title: `Which field holds the ${noun}?`,
      text: [],
      answers: others.map((field) => ({ label: field.label, run: () => adopt(field) })),
    });
  ask(session, {
    title: `Add a field for ${noun}?`,
    text: [
      `${reason}, and this catalog has no field for them. Adding it gives every line of the file one more column.`,
    ],
    answers: [
      { label: 'Yes, add it', run: add },
      ...(others.length > 0 ? [{ label: 'A field already holds them…', run: pick }] : []),
      { label: 'No, go back' },
    ],
    yes: 0,
  });
}
