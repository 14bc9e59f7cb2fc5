import { addingConcert, changingConcert, concertTables } from '../../../model/repertoire/concert-edits.js';
import { allConcerts } from '../../../model/repertoire/tables.js';
import type { Row } from '../../../model/tables/row.js';
import { askInForm } from '../../screens/form/settings-form.js';
import { carryOut } from '../../shell/saving.js';
import type { Session } from '../../shell/session.js';
import { Slot } from '../../shell/slot.js';

/** The id of the concert that works are added to: the one last opened or added to. */
export const PLANNED_CONCERT = new Slot<string | undefined>(undefined);

export async function plannedConcert({ store, state }: Session): Promise<Row | undefined> {
  const id = PLANNED_CONCERT.of(state);
  return (await allConcerts(store)).find((concert) => concert.id === id);
}

function askForConcert(session: Session, about: Row | undefined, submit: (values: Row) => Promise<void>): void {
  const { concerts } = concertTables(session.state.overview);
  askInForm(session, {
    name: 'concert',
    about,
    title: about ? 'Change the concert' : 'A new concert',
    instruction: 'Tab goes to the next field. Ctrl+S saves.',
    fields: concerts.fields.filter(({ name }) => name !== 'id'),
    suggestsFrom: concerts,
    values: about,
    button: 'Save',
    submit,
  });
}

/** Adds a concert that starts with these works, and makes it the planned one. */
export function askForNewConcert(
  session: Session,
  records: readonly Row[],
  then: (concert: Row) => Promise<void> | void,
): void {
  askForConcert(session, undefined, async (values) => {
    let concert: Row = {};
    await carryOut(session, async () => {
      const changeSet = await addingConcert(session.store, values, records);
      concert = changeSet.changes[0]?.after ?? {};
      return changeSet;
    });
    PLANNED_CONCERT.set(session, concert.id);
    await then(concert);
  });
}

export function askToChangeConcert(session: Session, concert: Row): void {
  askForConcert(session, concert, (values) => carryOut(session, () => changingConcert(session.store, concert, values)));
}
