import { programmeListing, pullListing } from '../../../model/print/concerts.js';
import { ProgrammeEdits } from '../../../model/repertoire/concert-edits.js';
import type { Piece } from '../../../model/repertoire/programme.js';
import {
  describeRunningTime,
  describeWant,
  dueAfter,
  handingOutProgramme,
  itemsOf,
  PROGRAMME_LIST,
  pieceRow,
  programmeOf,
  worksIn,
} from '../../../model/repertoire/programme.js';
import { allConcerts } from '../../../model/repertoire/tables.js';
import { playersNeeded } from '../../../model/scoring/describe.js';
import type { ChangeSet } from '../../../model/store/change-set.js';
import type { Row } from '../../../model/tables/row.js';
import { valueIn } from '../../../model/tables/row.js';
import type { Table } from '../../../model/tables/table.js';
import { declareField, fieldOfKind } from '../../../model/tables/table.js';
import { counted, quoted } from '../../../model/text/wording.js';
import type { Key } from '../../input/key.js';
import { askInForm } from '../../screens/form/settings-form.js';
import { listKind, openList } from '../../screens/list/list.js';
import type { ListKind, ListScreen } from '../../screens/list/list-screen.js';
import { highlightedItem, listContents, onItem } from '../../screens/list/list-screen.js';
import { confirmingMarks, onMarkedItems } from '../../screens/list/marked-work.js';
import { NO_ROWS } from '../../screens/list/row-list.js';
import { whyReadOnly } from '../../shell/commands.js';
import { close, screenOf } from '../../shell/navigation.js';
import { carryOut } from '../../shell/saving.js';
import type { Session } from '../../shell/session.js';
import { Slot } from '../../shell/slot.js';
import { openPrint } from '../export/print.js';
import { askToHandOut } from '../parts/hand-out.js';
import { openResults } from '../search/results.js';
import { askToChangeConcert, PLANNED_CONCERT } from './concert-form.js';

/** Opened with the concert as it was then. */
type ProgrammeScreen = ListScreen<Row, Piece>;

const WITH_WANTS: Table = {
  ...PROGRAMME_LIST,
  fields: [...PROGRAMME_LIST.fields, declareField('note', { width: 14, key: true })],
};
/** The lines about the whole programme that is shown. */
const OVERVIEW = new Slot<readonly string[]>([]);

async function edit(
  session: Session,
  screen: ProgrammeScreen,
  plan: (edits: ProgrammeEdits) => ChangeSet,
  cursor?: number,
): Promise<void> {
  await carryOut(session, async () => plan(await ProgrammeEdits.of(session.store, screen.data)));
  // With no rows, so that the cursor goes by its place and not after a row.
  if (cursor !== undefined) session.change(screen, { list: { ...NO_ROWS, cursor, top: screen.list.top } });
}

async function move(session: Session, { name }: Key, screen: ProgrammeScreen): Promise<void> {
  const piece = highlightedItem(screen);
  const { cursor, selection } = screen.list;
  const step = name === '<' ? -1 : 1;
  if (!piece || cursor + step < 0 || cursor + step >= (await selection.count())) return;
  await edit(
    session,
    screen,
    (edits) => edits.moving(edits.positionOf(piece.entry), edits.positionOf(piece.entry) + step),
    cursor + step,
  );
}

function askForDuration(session: Session, { entry, record }: Piece, screen: ProgrammeScreen): void {
  askInForm(session, {
    title: `How long is ${quoted(valueIn(entry, 'title'))} this time?`,
    instruction: 'Ctrl+S saves.',
    hints: { duration: `Minutes, or as 4:33.${record ? " Empty means the record's own." : ''} Ctrl+S saves.` },
    name: 'duration',
    fields: [declareField('duration')],
    values: { duration: valueIn(entry, 'duration') },
    button: 'Save',
    submit: (values) =>
      edit(session, screen, (edits) => edits.timing(edits.positionOf(entry), valueIn(values, 'duration'))),
  });
}

function addInterval(session: Session, _: Key, screen: ProgrammeScreen): Promise<void> {
  const piece = highlightedItem(screen);
  return edit(
    session,
    screen,
    (edits) => edits.addingInterval(undefined, piece && edits.positionOf(piece.entry)),
    screen.list.cursor + 1,
  );
}

function findWork(session: Session, _: Key, { data: concert }: ProgrammeScreen): void {
  openResults(session, session.state.overview.catalog);
  session.say(
    `Find a work, press Enter, and then + to add it to ${quoted(valueIn(concert, 'title'))}. For the next, just type. F7 comes back here.`,
  );
}

function overviewOf(catalog: Table, pieces: readonly Piece[], wants: readonly string[]): string[] {
  const scoring = fieldOfKind(catalog, 'scoring')?.name;
  const { text, unread } = playersNeeded(scoring ? worksIn(pieces).map(({ record }) => valueIn(record, scoring)) : []);
  const uncounted = unread > 0 ? `${counted(unread, 'work gives', 'works give')} no counts` : '';
  const wanting = pieces.flatMap(({ entry }, index) => (wants[index] ? `${entry.title}: ${wants[index]}` : []));
  return [
    `${describeRunningTime(pieces)}.`,
    ...(text ? [`Players: ${[text, uncounted].filter(Boolean).join('; ')}.`] : []),
    ...(wanting.length > 0 ? [`${wanting.join('; ')}.`] : []),
  ];
}

export const PROGRAMME: ListKind<Row, Piece> = listKind({
  help: 'Programme',
  scopes: ['list', 'markable', 'undoable', 'printable'],
  commands: [
    { label: 'Print', keys: ['ctrl+p'], footer: 1, run: openPrint },
    {
      label: 'Add',
      help: 'Find a work to add',
      keys: ['ctrl+n', '+', '/'],
      footer: 2,
      whyNot: whyReadOnly,
      run: findWork,
    },
    {
      label: 'Move up',
      short: '> Move',
      help: 'Move the entry up, or down',
      keys: ['<', '>'],
      footer: 3,
      whyNot: whyReadOnly,
      run: move,
    },
    {
      label: 'Remove',
      help: 'Take the entry, or the marked ones, off the programme',
      keys: ['ctrl+d', 'delete'],
      footer: 4,
      whyNot: whyReadOnly,
      run: onMarkedItems((session, pieces, announcement, screen) =>
        confirmingMarks(
          session,
          `Remove ${counted(pieces.length, 'marked entry', 'marked entries')}?`,
          announcement,
          () =>
            edit(
              session,
              screen,
              (edits) => edits.removing(...pieces.map(({ entry }) => edits.positionOf(entry))),
              screen.list.cursor,
            ),
        ),
      ),
    },
    {
      label: 'Interval',
      help: 'Insert an interval after the entry',
      keys: [],
      words: 'intermission break pause',
      whyNot: whyReadOnly,
      run: addInterval,
    },
    {
      label: 'Hand out',
      help: 'Hand out all the sets to a group',
      keys: ['ctrl+t'],
      footer: 6,
      whyNot: whyReadOnly,
      run: (session, _, { data }) =>
        askToHandOut(
          session,
          'each set',
          (request) => handingOutProgramme(session.store, data, request),
          dueAfter(data),
        ),
    },
    {
      label: 'Duration',
      help: 'Give the entry another duration',
      keys: ['enter'],
      footer: 7,
      whyNot: whyReadOnly,
      run: onItem(askForDuration),
    },
    {
      label: 'Change the concert',
      help: "Change the concert's date, title or venue",
      keys: [],
      whyNot: whyReadOnly,
      run: (session, _, { data }) => askToChangeConcert(session, data),
    },
  ],
  header: { kind: 'text', text: ({ date, title, venue }) => [date, title, venue].filter(Boolean).join(' · ') },
  table: () => WITH_WANTS,
  title: () => 'Programme',
  whenEmpty: () => 'No works yet. Ctrl+N finds one to add; in the catalog, + adds the current or the marked records.',
  async load(session, { id }) {
    const { store, state } = session;
    const screen = screenOf(state, PROGRAMME) as ProgrammeScreen;
    const concert = (await allConcerts(store)).find((each) => each.id === id);
    if (concert) session.change(screen, { data: concert });
    else close(session, screen);
    const pieces = concert ? await programmeOf(store, concert) : [];
    const items = await itemsOf(store, pieces);
    const wants = pieces.map((piece) => describeWant(piece, items));
    OVERVIEW.set(session, overviewOf(state.overview.catalog, pieces, wants));
    return listContents(WITH_WANTS, pieces, (piece, index) => ({
      ...pieceRow(piece, index),
      note: wants[index] ?? '',
    }));
  },
  describe: ({ state }) => [
    ...OVERVIEW.of(state),
    'Ctrl+T hands out all the music. Ctrl+K adds an interval or changes the date.',
  ],
  listings: ({ store }, { data }) =>
    new Map([
      ['The programme', () => programmeListing(store, data)],
      ['A pull list, in shelf order', () => pullListing(store, data)],
    ]),
});

export function openProgramme(session: Session, concert: Row): void {
  PLANNED_CONCERT.set(session, concert.id);
  openList(session, PROGRAMME, concert);
}
