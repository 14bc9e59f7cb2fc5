import { derivedAmong, withDerivedInUse } from '../../../model/derived/fields.js';
import type { Field } from '../../../model/tables/table.js';
import { COMPOSER } from '../../../model/tables/table.js';
import { paneLayout } from '../../drawing/layout.js';
import { listName, PICKED_COLUMNS, pickedFields } from '../../screens/list/picked-columns.js';
import type { RowScreen } from '../../screens/list/row-screen.js';
import { hasRows } from '../../screens/list/row-screen.js';
import { shownColumns } from '../../screens/list/shown-columns.js';
import { askToTick } from '../../screens/question/ticks.js';
import { NO_KEY } from '../../shell/commands.js';
import { topScreen } from '../../shell/navigation.js';
import type { Feature, Session, UiState } from '../../shell/session.js';

/** The names of the columns that the list has room for. Beside a pane of groups, the composer counts as shown. */
function shownNames(state: UiState, screen: RowScreen, derived: readonly Field[] = []): string[] {
  const hidden = screen.hasGroups ? COMPOSER : undefined;
  const room = paneLayout(state.size, screen.hasGroups).listWidth - 4;
  return [hidden ?? [], shownColumns(state, screen, derived, room, { hidden }).map(({ field }) => field.name)].flat();
}

/** Shown at once, even if it then cannot be kept. */
async function keep(session: Session, screen: RowScreen, fields?: readonly Field[]): Promise<void> {
  const { preferences } = session.library;
  // Read afresh, since the same person may have picked others in another window.
  const { [listName(screen)]: _, ...others } = { ...PICKED_COLUMNS.of(session.state), ...preferences.read().columns };
  const columns = fields ? { ...others, [listName(screen)]: fields.map(({ name }) => name) } : others;
  PICKED_COLUMNS.set(session, columns);
  session.change(screen, { loaded: undefined });
  await preferences.write({ columns });
  const derived = derivedAmong(fields ?? []).map(({ field }) => field);
  const shown = shownNames(session.state, screen, derived);
  const cut = fields?.filter(({ name }) => name !== COMPOSER && !shown.includes(name)) ?? [];
  const advice =
    cut.length > 0
      ? ` There is no room for ${cut.map(({ label }) => label).join(', ')}: widen the window, or untick another.`
      : '';
  session.say(fields ? `These columns are kept for you.${advice}` : 'The columns follow what the list holds.', 'done');
}

function pickColumns(session: Session): void {
  const { state } = session;
  const screen = topScreen(state) as RowScreen;
  const { fields } = withDerivedInUse(state.overview, screen.table);
  const names = pickedFields(state, screen)?.map(({ name }) => name) ?? shownNames(state, screen);
  askToTick(session, {
    title: 'Tick the columns to show',
    noun: 'columns',
    items: fields,
    ticked: fields.filter(({ name }) => names.includes(name)),
    labelOf: ({ label }) => label,
    use: (ticked) => keep(session, screen, ticked),
    otherAnswer: { label: 'Let the program choose', run: () => keep(session, screen) },
  });
}

export const COLUMN_PICKING: Feature = {
  commands: [
    {
      ...NO_KEY,
      label: 'Columns…',
      help: 'Pick the columns that this list shows you',
      menu: 'Browse',
      words: 'show hide view fields layout',
      keepsScreens: true,
      whyNot: (state) =>
        hasRows(topScreen(state)) ? undefined : 'Only a list has columns. Press Esc to go back to one.',
      run: pickColumns,
    },
  ],
};
