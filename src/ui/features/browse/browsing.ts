import type { GroupBy } from '../../../model/store/grouping.js';
import { GROUPINGS } from '../../../model/store/grouping.js';
import { NO_KEY } from '../../shell/commands.js';
import type { Feature, SharedCommand } from '../../shell/session.js';
import { browseBy } from './browse.js';
import { BROWSE_BY_FIELD } from './by-field.js';

function browseCommand(label: string, by: GroupBy, words: string, needs: string): SharedCommand {
  return {
    ...NO_KEY,
    label,
    menu: 'Browse',
    words,
    kiosk: true,
    whyNot: ({ overview }) =>
      GROUPINGS[by].fields(overview.catalog).length > 0 ? undefined : `This catalog has no ${needs}.`,
    run: (session) => browseBy(session, by),
  };
}

export const BROWSING: Feature = {
  commands: [
    browseCommand('By composer', 'composer', 'home start authors', 'composers'),
    browseCommand('By performer', 'performer', 'artists conductors', 'field named performer'),
    browseCommand(
      'Along the shelves',
      'shelf',
      'shelf location boxes call number',
      'field for shelf marks. Give one that type under Tools, Fields',
    ),
    BROWSE_BY_FIELD,
  ],
};
