import { today } from '../../../model/circulation/loans.js';
import { ProgrammeEdits } from '../../../model/repertoire/concert-edits.js';
import type { Performance } from '../../../model/repertoire/performances.js';
import { hasConcerts, Performances } from '../../../model/repertoire/performances.js';
import { programmeOf } from '../../../model/repertoire/programme.js';
import { allConcerts, dateOfConcert, describeConcert, inDateOrder } from '../../../model/repertoire/tables.js';
import { keyOfEntry, Works } from '../../../model/repertoire/works.js';
import type { Row } from '../../../model/tables/row.js';
import { describeRow } from '../../../model/tables/row.js';
import type { Table } from '../../../model/tables/table.js';
import { RECORDS } from '../../../model/tables/table.js';
import { counted, listed } from '../../../model/text/wording.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { switchToList } from '../../screens/list/list.js';
import type { ListScreen } from '../../screens/list/list-screen.js';
import { announceMarks, confirmingMarks } from '../../screens/list/marked-work.js';
import { markedRows, markOnly, marksIn } from '../../screens/list/marks.js';
import type { RowScreen } from '../../screens/list/row-screen.js';
import { currentRecord, recordScreen, whyNoCatalogRecord } from '../../screens/list/row-screen.js';
import { ask } from '../../screens/question/question.js';
import { whyReadOnly } from '../../shell/commands.js';
import { topScreen } from '../../shell/navigation.js';
import { carryOut } from '../../shell/saving.js';
import type { Feature, Session, SharedCommand, UiState } from '../../shell/session.js';
import { askForNewConcert, askToChangeConcert, PLANNED_CONCERT, plannedConcert } from './concert-form.js';
import { addConcert, askForPeriod, CONCERTS_LISTED } from './concert-list.js';
import { openProgramme } from './programme.js';

const MOST_OFFERED = 6;
const MOST_DETAILED = 12;

/** Only then do the keys for concerts take room in the footer. */
function plansConcerts({ overview }: UiState): boolean {
  return hasConcerts(overview) || overview.catalog.fields.some(({ type }) => type === 'voicing' || type === 'scoring');
}

function openConcerts(session: Session): Promise<void> {
  return leavingForm(session, async () => {
    const planned = await plannedConcert(session);
    await switchToList(session, CONCERTS_LISTED, undefined);
    session.change(topScreen(session.state) as ListScreen, { focus: 'rows' });
    if (planned) openProgramme(session, planned);
  });
}

function sayAdded(session: Session): void {
  markOnly(session, session.state.overview.catalog, []);
  session.say(`${session.state.status?.text} F7 opens the programme.`, 'done');
}

async function appendTo(session: Session, concert: Row, records: readonly Row[]): Promise<void> {
  await carryOut(session, async () => (await ProgrammeEdits.of(session.store, concert)).appending(records));
  PLANNED_CONCERT.set(session, concert.id);
  sayAdded(session);
}

/** `past` is the planned concert, where that is over. It comes last, so that Enter does not take it. */
async function askWhichConcert(session: Session, records: readonly Row[], past?: Row): Promise<void> {
  const coming = inDateOrder(await allConcerts(session.store)).filter((concert) => dateOfConcert(concert) >= today());
  const start = (): void => askForNewConcert(session, records, () => sayAdded(session));
  if (coming.length === 0 && !past) return start();
  ask(session, {
    title: `Add ${counted(records.length, 'work')} to`,
    text: past ? [`${describeConcert(past)} is in the past.`] : [],
    answers: [
      ...coming.slice(0, MOST_OFFERED).map((concert) => ({
        label: `${concert.date}  ${concert.title}`,
        run: () => appendTo(session, concert, records),
      })),
      { label: 'A new concert…', run: start },
      ...(past ? [{ label: `${past.date} ${past.title} (past)`, run: () => appendTo(session, past, records) }] : []),
    ],
  });
}

async function addToConcert(session: Session): Promise<void> {
  const { catalog } = session.state.overview;
  const records = marksIn(session.state, catalog)
    ? await markedRows(session, catalog)
    : [currentRecord(session.state) as Row];
  const planned = await plannedConcert(session);
  if (!planned) return askWhichConcert(session, records);
  if (dateOfConcert(planned) < today()) return askWhichConcert(session, records, planned);
  const works = new Works(catalog);
  const pieces = await programmeOf(session.store, planned);
  const again = records.find((record) =>
    pieces.some(
      ({ entry, forces }) => keyOfEntry(entry) === works.keyOf(record) && works.isSameWork(entry, record, forces),
    ),
  );
  if (!again) return appendTo(session, planned, records);
  ask(session, {
    title: 'Add it again?',
    text: [`${describeRow(catalog, again)} is already in ${describeConcert(planned)}.`],
    answers: [
      { label: 'No, go back' },
      { label: 'Yes, add it again', run: () => appendTo(session, planned, records) },
      { label: 'Add it to another concert…', run: () => askWhichConcert(session, records) },
    ],
    yes: 1,
  });
}

function confirmAdding(session: Session): Promise<void> | void {
  const { state } = session;
  const marks = marksIn(state, state.overview.catalog);
  const screen = recordScreen(state) as RowScreen;
  const announcement =
    screen.table.name === RECORDS
      ? announceMarks(state, screen)
      : ['They are marked in the catalog, and out of sight.'];
  return confirmingMarks(
    session,
    `Add ${counted(marks?.size ?? 1, 'marked record')} to a concert?`,
    announcement,
    addToConcert,
  );
}

async function performancesOf({ store, state }: Session, table: Table, record: Row): Promise<Row> {
  if (table.name !== RECORDS || state.isKiosk || !hasConcerts(state.overview)) return {};
  const all = (await Performances.of(store)).ofRecord(record);
  const named = (some: readonly Performance[]): string =>
    listed(
      some.map(({ date, concert }) => `${date} ${concert.title}`),
      MOST_DETAILED,
      '; ',
    );
  const past = all.filter(({ date }) => date <= today()).reverse();
  return {
    [past.length > 1 ? `Performed ${past.length} times` : 'Performed']: named(past),
    Planned: named(all.slice(past.length)),
  };
}

const OPEN_CONCERTS: SharedCommand = {
  label: 'Concerts',
  keys: ['f7'],
  scopes: ['records', 'searchBox'],
  run: openConcerts,
};

const ADD_TO_CONCERT: SharedCommand = {
  label: 'Add to a concert',
  short: 'Concert',
  keys: ['+'],
  scopes: ['record'],
  whyNot: (state) =>
    whyReadOnly(state) ?? (marksIn(state, state.overview.catalog) ? undefined : whyNoCatalogRecord(state)),
  run: (session) => leavingForm(session, () => confirmAdding(session)),
};

export const CONCERT_PLANNING: Feature = {
  commands: [
    {
      ...OPEN_CONCERTS,
      help: 'Plan concerts, and see what was performed',
      menu: 'Tools',
      isInFront: plansConcerts,
      words: 'programmes programs performances services events',
    },
    // While a concert is being planned, its keys are the last to leave the footer.
    { ...OPEN_CONCERTS, scopes: ['records'], footer: 6, isOffered: (state) => !!PLANNED_CONCERT.of(state) },
    { ...OPEN_CONCERTS, scopes: ['records'], footer: 46, isOffered: plansConcerts },
    { ...ADD_TO_CONCERT, footer: 5, isOffered: (state) => !!PLANNED_CONCERT.of(state) },
    {
      ...ADD_TO_CONCERT,
      help: 'Add the current or the marked records to a concert',
      menu: 'Tools',
      words: 'programme program',
      footer: 41,
      isOffered: plansConcerts,
    },
  ],
  relatedTo: performancesOf,
  forms: {
    concert: (session, about) => (about.id ? askToChangeConcert(session, about) : addConcert(session)),
    period: askForPeriod,
  },
};
