import { review } from '../../../model/changes/save.js';
import { today } from '../../../model/circulation/loans.js';
import { CONCERT_HISTORY } from '../../../model/import/columns/built-in-columns.js';
import { deletingConcert } from '../../../model/repertoire/concert-edits.js';
import { CONCERT_LIST, concertList } from '../../../model/repertoire/programme.js';
import type { Period } from '../../../model/repertoire/report.js';
import {
  describePeriod,
  PERFORMANCE_REPORT,
  performanceReport,
  unmatchedWorks,
} from '../../../model/repertoire/report.js';
import { describeConcert, entriesOf } from '../../../model/repertoire/tables.js';
import type { ChangeSet } from '../../../model/store/change-set.js';
import { together } from '../../../model/store/change-set.js';
import type { Row } from '../../../model/tables/row.js';
import { valueIn } from '../../../model/tables/row.js';
import type { Table } from '../../../model/tables/table.js';
import { declareField } from '../../../model/tables/table.js';
import { counted } from '../../../model/text/wording.js';
import { askInForm } from '../../screens/form/settings-form.js';
import { listKind, openList } from '../../screens/list/list.js';
import type { ListKind } from '../../screens/list/list-screen.js';
import { listContents, onItem, printsAsShown, rowContents } from '../../screens/list/list-screen.js';
import { onMarkedItems } from '../../screens/list/marked-work.js';
import { ask } from '../../screens/question/question.js';
import { whyReadOnly } from '../../shell/commands.js';
import { closeDialogs } from '../../shell/navigation.js';
import { carryOut } from '../../shell/saving.js';
import type { Session } from '../../shell/session.js';
import { askForNewConcert } from './concert-form.js';
import { openProgramme } from './programme.js';

const WITH_VENUE: Table = {
  ...CONCERT_LIST,
  fields: [...CONCERT_LIST.fields.slice(1), declareField('venue', { width: 24 })],
};

/** Opened with a period, or without for the works that match no record. */
export const WORKS_PERFORMED = listKind<Period | undefined, Row>({
  help: 'Concerts',
  scopes: ['list', 'markable', 'searchable', 'printable'],
  commands: [],
  header: { kind: 'text', text: () => 'Ctrl+P prints this; File, Export writes it as CSV.' },
  table: () => PERFORMANCE_REPORT,
  title: (period) => (period ? `Works performed ${describePeriod(period)}` : 'Works that match no record'),
  whenEmpty: (period) => (period ? 'Nothing was performed in that time.' : 'Every work matches a record.'),
  load: async ({ store }, period) =>
    rowContents(PERFORMANCE_REPORT, await (period ? performanceReport(store, period) : unmatchedWorks(store))),
  listings: printsAsShown,
});

export function askForPeriod(session: Session): void {
  askInForm(session, {
    title: 'Report on the works performed',
    instruction: 'A day, a month or a year, as 2026-03. Either may be empty. Ctrl+S shows it.',
    name: 'period',
    fields: [declareField('since', { label: 'From' }), declareField('until', { label: 'To' })],
    values: { since: today().slice(0, 4) },
    button: 'Show',
    async submit(period) {
      // So that a wrong date is corrected in the form.
      await performanceReport(session.store, period);
      closeDialogs(session);
      openList(session, WORKS_PERFORMED, period);
    },
  });
}

export function addConcert(session: Session): void {
  askForNewConcert(session, [], (concert) => openProgramme(session, concert));
}

function confirmDelete(session: Session, concerts: readonly Row[], announcement: readonly string[]): void {
  const [only] = concerts.length === 1 ? concerts : [];
  const plan = async (): Promise<ChangeSet> => {
    const changeSet = together(
      await Promise.all(concerts.map((concert) => deletingConcert(session.store, concert))),
    ) as ChangeSet;
    return only ? changeSet : { ...changeSet, summary: `Deleted ${counted(concerts.length, 'concert')}` };
  };
  // The question has said what the rules would.
  const run = async (): Promise<void> =>
    carryOut(session, plan, (await review(session.store, await plan())).objections);
  const them = only ? 'it' : 'them';
  ask(session, {
    title: only ? 'Delete this concert?' : `Delete ${counted(concerts.length, 'marked concert')}?`,
    text: [
      ...announcement,
      `${only ? `${describeConcert(only)} goes with its programme` : 'They go with their programmes'}. The works stay in the catalog.`,
    ],
    answers: [{ label: `No, keep ${them}` }, { label: `Yes, delete ${them}`, run }],
    yes: 1,
  });
}

const NEW_CONCERT = {
  label: 'New',
  help: 'Add a concert',
  keys: ['ctrl+n'],
  footer: 2,
  whyNot: whyReadOnly,
  run: addConcert,
};

export const CONCERTS_LISTED: ListKind<undefined, Row> = listKind({
  help: 'Concerts',
  scopes: ['list', 'markable', 'searchable', 'undoable', 'printable'],
  commands: [
    { label: 'Open', help: 'Open the programme', keys: ['enter'], footer: 1, run: onItem(openProgramme) },
    NEW_CONCERT,
    { label: 'Report', help: 'List the works performed in a period', keys: [], run: askForPeriod },
    {
      label: 'Delete',
      help: 'Delete the concert, or the marked ones, after asking',
      keys: ['ctrl+d', 'delete'],
      footer: 4,
      whyNot: whyReadOnly,
      run: onMarkedItems(confirmDelete),
    },
    {
      label: 'Unmatched',
      help: 'List the works of programmes that match no record',
      keys: [],
      run: (session) => openList(session, WORKS_PERFORMED, undefined),
    },
  ],
  header: {
    kind: 'search',
    commands: [{ ...NEW_CONCERT, help: undefined, footer: 22 }],
  },
  importsInto: CONCERT_HISTORY,
  table: () => WITH_VENUE,
  title: () => 'Concerts',
  whenEmpty: () => 'There is no concert yet. Ctrl+N adds one; File, Import reads past ones from a spreadsheet.',
  async load({ store }) {
    const concerts = (await concertList(store)).reverse();
    return listContents(
      WITH_VENUE,
      concerts.map(({ concert }) => concert),
      ({ venue = '' }, index) => ({ ...concerts[index]?.row, venue }),
    );
  },
  async describe({ store }, concert) {
    const titles = (await entriesOf(store, concert)).map(({ composer, title }) =>
      [composer?.split(',')[0], title].filter(Boolean).join(', '),
    );
    return [valueIn(concert, 'venue'), titles.join('; ')].filter(Boolean);
  },
  listings: printsAsShown,
});
