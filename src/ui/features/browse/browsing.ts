import type { GroupBy } from '../../../model/store/grouping.js';
import { GROUPINGS } from '../../../model/store/grouping.js';
import type { Field } from '../../../model/tables/table.js';
import { COMPOSER } from '../../../model/tables/table.js';
import { isFilledIn } from '../../screens/list/field-uses.js';
import { NO_KEY } from '../../shell/commands.js';
import type { Feature, Session, SharedCommand, UiState } from '../../shell/session.js';
import { offerField } from '../fields/usual-field.js';
import { browseBy } from './browse.js';
import { BROWSE_BY_FIELD } from './by-field.js';

/** `field` is the usual name of the field that it needs, and `noun` what that holds. */
function browseCommand(label: string, by: GroupBy, words: string, field: string, noun: string): SharedCommand {
  const fieldsOf = ({ overview }: UiState): readonly Field[] => GROUPINGS[by].fields(overview.catalog);
  const browse = (session: Session): Promise<void> => browseBy(session, by);
  return {
    ...NO_KEY,
    label,
    menu: 'Browse',
    words,
    kiosk: true,
    isInFront: (state) => by === 'composer' || fieldsOf(state).some(({ name }) => isFilledIn(state, name)),
    whyNot: (state) =>
      fieldsOf(state).length === 0 && state.overview.readOnly ? `This catalog has no ${noun}.` : undefined,
    run: (session) =>
      fieldsOf(session.state).length > 0
        ? browse(session)
        : offerField(session, field, noun, `This goes by ${noun}`, browse),
  };
}

export const BROWSING: Feature = {
  commands: [
    browseCommand('By composer', 'composer', 'home start authors', COMPOSER, 'composers'),
    browseCommand('By performer', 'performer', 'artists conductors', 'performer1', 'performers'),
    browseCommand('Along the shelves', 'shelf', 'shelf location boxes call number', 'location', 'shelf marks'),
    BROWSE_BY_FIELD,
  ],
};
