import type { GroupBy } from '../../../model/store/grouping.js';
import { GROUPINGS } from '../../../model/store/grouping.js';
import { NO_KEY } from '../../shell/commands.js';
import type { Feature, SharedCommand } from '../../shell/session.js';
import { browseBy } from './browse.js';
import { BROWSE_BY_FIELD } from './by-field.js';

function browseCommand(label: string, by: GroupBy, needs: string): SharedCommand {
  return {
    ...NO_KEY,
    label,
    menu: 'Browse',
    kiosk: true,
    whyNot: ({ overview }) =>
      GROUPINGS[by].fields(overview.catalog).length > 0 ? undefined : `This catalog has no ${needs}.`,
    run: (session) => browseBy(session, by),
  };
}

export const BROWSING: Feature = {
  commands: [
    browseCommand('By composer', 'composer', 'composers'),
    browseCommand('By performer', 'performer', 'field named performer'),
    browseCommand('Along the shelves', 'shelf', 'field of the type shelfmark. Give one that type under Tools, Fields'),
    BROWSE_BY_FIELD,
  ],
};
