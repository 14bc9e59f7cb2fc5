import type { Recipient } from '../../../model/circulation/desk.js';
import { LOANS, usualDueDate } from '../../../model/circulation/loans.js';
import { prepareScans } from '../../../model/circulation/prepare-scans.js';
import { requireScanned } from '../../../model/circulation/scanned-parts.js';
import { hasBuiltInTable } from '../../../model/store/built-in-tables.js';
import type { Row } from '../../../model/tables/row.js';
import type { Table } from '../../../model/tables/table.js';
import { declareField } from '../../../model/tables/table.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { listKind, switchToList } from '../../screens/list/list.js';
import type { ListContents, ListKind } from '../../screens/list/list-screen.js';
import { listContents, onItem } from '../../screens/list/list-screen.js';
import { NO_LISTINGS, only, whyReadOnly } from '../../shell/commands.js';
import type { Feature, Session } from '../../shell/session.js';
import { withBarcodeField } from '../loans/barcode-field.js';
import { askForDueDate } from '../loans/lend.js';
import { openParts } from '../parts/parts.js';
import type { Desk, DeskLine } from './desk-state.js';
import { changeDesk } from './desk-state.js';
import { takeBack, typeAtDesk } from './scanning.js';

const DESK_LINES: Table = {
  name: 'desk',
  fields: [
    declareField('result', { width: 8, key: true }),
    declareField('scan', { width: 14, key: true }),
    declareField('title', { label: 'What', width: 60 }),
  ],
};
const RECIPIENTS: Table = {
  name: 'desk',
  fields: [declareField('name', { width: 40 }), declareField('note', { label: 'Group', width: 30 })],
};

function lineRow({ scan, result, text }: DeskLine): Row {
  // In capitals, to be seen from a step away.
  return { result: result === 'refused' ? 'REFUSED' : result, scan, title: text.replace(/^(Lent|Returned) /, '') };
}

function titleOfDesk({ isReturning, recipient, bringer, due }: Desk): string {
  if (isReturning) return bringer ? `Desk: returning from ${bringer.name}` : 'Desk: returning';
  return recipient ? `Desk: lending to ${recipient.name} until ${due}` : 'Desk: lending';
}

async function openPartsOfScan(session: Session, item: DeskLine | Recipient): Promise<void> {
  if ('scan' in item) await openParts(session, (await requireScanned(session.store, item.scan)).item.barcode);
}

export const DESK: ListKind<Desk, DeskLine | Recipient> = listKind({
  help: 'Desk',
  scopes: [],
  commands: [
    {
      label: 'Take it',
      help: 'Take the card, name or barcode, as a scanner does by itself',
      keys: ['enter', 'tab'],
      footer: 1,
      whyNot: only(({ input }) => input.text),
      run: typeAtDesk,
    },
    {
      label: 'Switch',
      labelOn: ({ data }) => (data.isReturning ? 'Lend' : 'Return'),
      help: 'Switch between lending and returning',
      keys: ['tab', 'shift+tab'],
      footer: 2,
      run: (session, _, screen) =>
        changeDesk(session, screen, { isReturning: !screen.data.isReturning, bringer: undefined }),
    },
    { label: 'Take back', help: 'Take back the last scan', keys: ['ctrl+z'], footer: 3, run: takeBack },
    {
      label: 'Due date',
      help: 'Change the due date of the next loans',
      keys: [],
      run: (session, _, screen) =>
        askForDueDate(session, screen.data.due, (due) => changeDesk(session, screen, { due })),
    },
    {
      label: 'Parts',
      help: "Show the parts of the highlighted scan's set",
      keys: ['f3'],
      footer: 5,
      run: onItem(openPartsOfScan),
    },
  ],
  header: {
    kind: 'prompt',
    label: ({ isReturning, recipient }) => (isReturning ? 'Return' : recipient ? 'Lend' : 'Borrower'),
    hasCursor: true,
    type: typeAtDesk,
  },
  table: ({ choices }) => (choices.length > 0 ? RECIPIENTS : DESK_LINES),
  title: titleOfDesk,
  whenEmpty: ({ isReturning, recipient }) =>
    isReturning
      ? 'Scan each item or part that comes back.'
      : recipient
        ? 'Scan each item or part. Another card or name changes the borrower.'
        : "Scan a borrower's card, or type a name or a group and press Enter.",
  load: (_, { choices, lines }): ListContents<DeskLine | Recipient> =>
    choices.length > 0
      ? listContents(RECIPIENTS, choices, ({ name, note }) => ({ name, note }))
      : listContents(DESK_LINES, lines, lineRow),
  describe(_, item, { lines }) {
    if (!('scan' in item)) return ['Up and Down pick another, and Enter takes the highlighted one.'];
    const refusal = lines.find(({ result }) => result === 'refused');
    const [own, refused] = [item, refusal].map(
      (line) => line && (line.result === 'refused' ? `Refused ${line.scan}: ${line.text}` : `${line.text}.`),
    );
    return [own ?? '', ...(refused && refusal !== item ? [refused] : [])];
  },
  listings: NO_LISTINGS,
});

function openDesk(session: Session): Promise<void> | void {
  return leavingForm(session, () =>
    withBarcodeField(session, () => {
      session.inBackground('preparing scans', (signal) => prepareScans(session.store, signal));
      return switchToList(session, DESK, { isReturning: false, due: usualDueDate(), lines: [], choices: [] });
    }),
  );
}

export const DESK_SERVICE: Feature = {
  commands: [
    {
      label: 'Desk',
      help: 'Lend and return with a scanner',
      keys: ['f2', 'ctrl+b'],
      scopes: ['records', 'searchBox'],
      menu: 'Loans',
      isInFront: ({ overview }) => hasBuiltInTable(overview, LOANS),
      words: 'scanner scan circulation barcode',
      footer: 58,
      whyNot: whyReadOnly,
      run: openDesk,
    },
  ],
};
