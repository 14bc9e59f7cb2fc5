import { withDerivedInUse } from '../../../model/derived/fields.js';
import { NO_ROWS } from '../../screens/list/row-list.js';
import { hasRows, highlightedRow } from '../../screens/list/row-screen.js';
import { ask } from '../../screens/question/question.js';
import { ALWAYS } from '../../shell/commands.js';
import { topScreen } from '../../shell/navigation.js';
import type { Feature, Session } from '../../shell/session.js';

function chooseSort(session: Session): void {
  const screen = topScreen(session.state);
  if (!hasRows(screen)) return;
  const { sort } = screen;
  const table = withDerivedInUse(session.state.overview, screen.table);
  const by = (field?: string) => (): void => {
    const descending = field === sort?.field && !sort?.descending;
    const row = highlightedRow(screen);
    // From the top, where the rows that the new order was chosen for are.
    session.change(screen, {
      sort: field ? { field, descending } : undefined,
      loaded: undefined,
      list: row ? NO_ROWS : screen.list,
    });
  };
  const answers = table.fields.map(({ name, label }) => ({
    label: name === sort?.field && !sort.descending ? `${label}, reversed` : label,
    run: by(name),
  }));
  const selected = Math.max(
    0,
    table.fields.findIndex(({ name }) => name === sort?.field),
  );
  ask(session, {
    title: 'Sort by',
    text: [],
    answers: [...answers, { label: 'The usual order', run: by() }],
    selected,
  });
}

export const SORTING: Feature = {
  commands: [
    {
      label: 'Sort by…',
      short: 'Sort',
      help: 'Sort the list by any field',
      keys: ['f9'],
      scopes: ['main'],
      menu: 'Browse',
      isInFront: ALWAYS,
      words: 'order arrange alphabetical',
      footer: 70,
      kiosk: true,
      keepsScreens: true,
      whyNot: (state) =>
        hasRows(topScreen(state)) ? undefined : 'Only a list can be sorted. Press Esc to go back to one.',
      run: chooseSort,
    },
  ],
};
