import type { NamedField } from '../../../model/counts/named-fields.js';
import { namedFieldsOf } from '../../../model/counts/named-fields.js';
import { withDerivedInUse } from '../../../model/derived/fields.js';
import { COMPOSER, RECORDS } from '../../../model/tables/table.js';
import { leavingForm } from '../../screens/form/leaving.js';
import type { ListScreen } from '../../screens/list/list-screen.js';
import { isList } from '../../screens/list/list-screen.js';
import { ask } from '../../screens/question/question.js';
import { ALWAYS, NO_KEY } from '../../shell/commands.js';
import { push, returnTo, screenOf } from '../../shell/navigation.js';
import type { Session, SharedCommand, UiState } from '../../shell/session.js';
import { BROWSE, browseBy, newBrowseScreen } from './browse.js';
import type { BrowseScreen } from './browse-screen.js';
import { FieldBrowsing } from './field-browsing.js';

/** The search result or other table that is shown, or is already being browsed. */
function shownResult(state: UiState): ListScreen | undefined {
  const shown = state.screens.findLast(({ kind }) => kind.layer === 'records' || kind.layer === 'list');
  if (!shown || !isList(shown)) {
    const by = screenOf(state, BROWSE)?.by;
    const within = typeof by === 'object' ? by.within : undefined;
    return state.screens.find((screen): screen is ListScreen => screen.id === within?.id);
  }
  const isNarrowed = shown.input.text.trim() || shown.table.name !== RECORDS;
  return shown.kind.spec.holdsRecords && isNarrowed ? shown : undefined;
}

async function browseField(session: Session, named: NamedField, within?: ListScreen): Promise<void> {
  const table = within?.table ?? session.state.overview.catalog;
  if (!within && named.field.name === COMPOSER) return browseBy(session, 'composer');
  if (!within && named.columns.length > 1) return browseBy(session, 'performer');
  const by = await FieldBrowsing.count(session, table, named, within);
  if (!within) return browseBy(session, by);
  returnTo(session, ({ id }) => id === within.id);
  push<BrowseScreen>(session, newBrowseScreen(table, by, 0));
}

function chooseField(session: Session): void {
  const within = shownResult(session.state);
  const table = within?.table ?? session.state.overview.catalog;
  const answers = namedFieldsOf(withDerivedInUse(session.state.overview, table)).map((named) => ({
    label: named.columns.length > 1 ? 'All performers' : named.field.label,
    run: () => leavingForm(session, () => browseField(session, named, within)),
  }));
  const scope = within?.input.text.trim() ? 'this result' : within && `the table ${table.name}`;
  ask(session, { title: scope ? `Browse ${scope} by` : 'Browse by', text: [], answers });
}

export const BROWSE_BY_FIELD: SharedCommand = {
  ...NO_KEY,
  label: 'By any field…',
  help: 'Count the values of a field, in the catalog or in the result that is shown',
  menu: 'Browse',
  isInFront: ALWAYS,
  words: 'count group statistics totals',
  kiosk: true,
  run: chooseField,
};
