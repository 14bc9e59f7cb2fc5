import { askWhich } from '../../screens/question/offers.js';
import { ALWAYS, NO_KEY } from '../../shell/commands.js';
import type { Feature, Session } from '../../shell/session.js';
import { CHANGE_MANY } from '../bulk/bulk.js';
import { SHOW_DUPLICATES } from '../duplicates/duplicates.js';
import { OTHER_SPELLING, RESPELL, SHOW_NAMES, SURNAMES_FIRST } from '../names/names.js';

function chooseTidying(session: Session): void {
  askWhich(session, 'Tidy up', [
    ['Composers who may be one person', SHOW_NAMES],
    ['Records that are there twice', SHOW_DUPLICATES],
    ['Change many records at once', CHANGE_MANY],
    ["Correct a composer's name", RESPELL],
    ['Put surnames first', SURNAMES_FIRST],
    ['Add another spelling of a name', OTHER_SPELLING],
  ]);
}

export const TIDYING: Feature = {
  commands: [
    {
      ...NO_KEY,
      label: 'Tidy up…',
      help: 'Correct names, merge duplicates, or change many records at once',
      menu: 'Tools',
      isInFront: ALWAYS,
      words: 'clean',
      run: chooseTidying,
    },
    SHOW_DUPLICATES,
  ],
};
