import type { HistoryFilter } from '../../../model/changes/history.js';
import { filterHistory, HISTORY_TABLE, historyRow } from '../../../model/changes/history.js';
import type { HistoryEntry } from '../../../model/store/change-set.js';
import { valueIn } from '../../../model/tables/row.js';
import type { Table } from '../../../model/tables/table.js';
import { declareField } from '../../../model/tables/table.js';
import type { Line } from '../../drawing/line.js';
import { gap, span } from '../../drawing/line.js';
import { askInForm } from '../../screens/form/settings-form.js';
import { listKind, switchToList } from '../../screens/list/list.js';
import type { ListKind } from '../../screens/list/list-screen.js';
import { highlightedItem, listContents, onItem, printsAsShown } from '../../screens/list/list-screen.js';
import { ALWAYS, NO_KEY, whyReadOnly } from '../../shell/commands.js';
import type { Feature, Session } from '../../shell/session.js';
import { historyOnScreen } from '../export/listings.js';
import type { Visit } from '../visits/visit-log.js';
import { VISITS } from '../visits/visit-log.js';
import { confirmUndo, glanceAtEntry, HAS_UNDONE, redoLatest, showEntry, undoLatest } from './changes.js';
import { describeVisit, revisit, VISIT_LIST, visitListings, visitRow } from './visits.js';

const FILTER: Table = {
  name: 'filter by',
  fields: [
    declareField('record', { width: 40 }),
    declareField('user', { label: 'Person' }),
    declareField('since', { label: 'From', type: 'date' }),
    declareField('until', { label: 'To', type: 'date' }),
  ],
};

function termsOf(filter: HistoryFilter): string[] {
  return FILTER.fields.flatMap(({ name, label }) =>
    valueIn({ ...filter }, name) ? `${label} ${valueIn({ ...filter }, name)}` : [],
  );
}

function tabs(current: number): Line {
  const shown = ['Changes', 'Recent searches'].flatMap((label, index) => [
    gap(1),
    index === current ? span(`[${label}]`, 'key') : span(` ${label} `),
  ]);
  return [span(' History:', 'label'), ...shown];
}

function openChanges(session: Session): Promise<void> {
  return switchToList(session, CHANGES, {});
}

function openVisits(session: Session): Promise<void> {
  return switchToList(session, THIS_RUN, undefined);
}

function filterChanges(session: Session): void {
  askInForm(session, {
    title: 'Filter the history',
    instruction: 'Fill in any of these, or none to see every change; then press Ctrl+S.',
    name: 'history filter',
    fields: FILTER.fields,
    button: 'Filter',
    submit: (values) => switchToList(session, CHANGES, values),
  });
}

export const CHANGES: ListKind<HistoryFilter, HistoryEntry> = listKind({
  help: 'History',
  scopes: ['list', 'markable', 'main', 'undoable', 'printable'],
  commands: [
    {
      label: 'Details',
      help: 'Show all the fields that changed, with a way to undo it',
      keys: ['enter'],
      footer: 1,
      run: onItem(showEntry),
    },
    {
      label: 'Undo this change',
      help: 'Undo the highlighted change',
      keys: [],
      whyNot: whyReadOnly,
      run: onItem(confirmUndo),
    },
    { label: 'Filter', help: 'Filter by record, person or date', keys: ['/', 'ctrl+f'], footer: 3, run: filterChanges },
    {
      label: 'Recent searches',
      help: 'Show your searches and opened records',
      keys: ['tab'],
      footer: 4,
      run: openVisits,
    },
  ],
  header: { kind: 'text', text: () => tabs(0) },
  table: () => HISTORY_TABLE,
  title: (filter) => ['Changes', ...termsOf(filter)].join(' · '),
  whenEmpty: (filter) =>
    termsOf(filter).length > 0 ? 'No change matches. Press / to filter differently.' : 'Nothing has been changed yet.',
  async load({ store }, filter) {
    const entries: HistoryEntry[] = [];
    for await (const entry of filterHistory(store, filter, { forgiving: true })) entries.push(entry);
    return listContents(HISTORY_TABLE, entries, historyRow);
  },
  describe: glanceAtEntry,
  listings: (session, { data }) => new Map([['These changes', () => historyOnScreen(session, data)]]),
});

export const THIS_RUN: ListKind<undefined, Visit> = listKind({
  help: 'Recent searches',
  scopes: ['list', 'markable', 'main', 'searchable', 'undoable', 'printable'],
  commands: [
    { label: 'Go there', help: 'Return to the search or record', keys: ['enter'], footer: 1, run: onItem(revisit) },
    { label: 'Changes', help: "Show everyone's changes", keys: ['tab'], footer: 4, run: openChanges },
  ],
  header: { kind: 'text', text: () => tabs(1) },
  table: () => VISIT_LIST,
  title: () => 'Searches made and records opened',
  whenEmpty: () => 'You have made no search and opened no record yet.',
  load: ({ state }) => listContents(VISIT_LIST, VISITS.of(state), visitRow),
  describe: (_, visit) => describeVisit(visit),
  listings(session, screen) {
    const visit = highlightedItem(screen);
    return new Map([...(visit ? visitListings(session, visit) : []), ...printsAsShown(session, screen)]);
  },
});

export const HISTORY: Feature = {
  commands: [
    {
      label: 'Undo',
      help: 'Undo your latest change',
      keys: ['ctrl+z'],
      scopes: ['undoable'],
      menu: 'Edit',
      isInFront: ALWAYS,
      words: 'mistake oops revert get back undelete',
      footer: 50,
      whyNot: whyReadOnly,
      run: undoLatest,
    },
    {
      label: 'Redo',
      help: 'Bring back what you undid',
      keys: ['ctrl+y'],
      scopes: ['undoable'],
      menu: 'Edit',
      isInFront: (state) => HAS_UNDONE.of(state),
      words: 'again',
      footer: 80,
      whyNot: whyReadOnly,
      run: redoLatest,
    },
    {
      label: 'History',
      help: "Show everyone's changes",
      keys: ['ctrl+r'],
      scopes: ['records', 'searchBox'],
      menu: 'Edit',
      isInFront: ALWAYS,
      words: 'log changes changed what who today audit',
      footer: 78,
      run: openChanges,
    },
    {
      ...NO_KEY,
      label: 'Recent searches',
      help: 'Show your searches and opened records',
      menu: 'Search',
      words: 'earlier this run',
      run: openVisits,
    },
  ],
  forms: { 'history filter': filterChanges },
};
