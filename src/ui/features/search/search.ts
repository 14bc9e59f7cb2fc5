import { NICKNAMES, recordingNickname } from '../../../model/finding/nicknames.js';
import { titleOf, valueIn } from '../../../model/tables/row.js';
import { COMPOSER } from '../../../model/tables/table.js';
import { selected } from '../../input/editor.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { askInForm } from '../../screens/form/settings-form.js';
import { hasSearchBox, SEARCH_SYNTAX_TITLE } from '../../screens/list/list-keys.js';
import { currentRecord, currentTable } from '../../screens/list/row-screen.js';
import { ALWAYS, NO_KEY, whyReadOnly } from '../../shell/commands.js';
import { closeDialogs, topScreen } from '../../shell/navigation.js';
import { carryOut } from '../../shell/saving.js';
import type { Feature, HelpSection, Session } from '../../shell/session.js';
import { openFieldSearch } from './field-search.js';
import { openResults } from './results.js';

const SEARCH_HELP: HelpSection = {
  title: SEARCH_SYNTAX_TITLE,
  entries: [
    ['dvorak cello', 'Every word, in any field; the best match comes first'],
    ['beethoven ninth', 'Spellings, languages and nicknames are forgiven'],
    ['"new world"', 'Exactly these words, in this order'],
    ['bach -cantata', 'Without a word'],
    ['oboe OR flute', 'Either word; ( ) groups'],
    ['title:mass', 'In one field'],
    ['location="CD 114"', 'The whole value; ="" finds an empty one'],
    ['year:1950..1959', 'A range; either end may be left out'],
    ['year<1950', 'Also <=, > and >=; a date may be "2 years ago"'],
    ['status:overdue', 'Also in, out or partly out; missing:oboe'],
    ['c# minor, kv 626', 'A key or work number, however it is spelled'],
    ['title:/^Sym.*9/', 'A regular expression'],
  ],
};

function openSearch(session: Session): Promise<void> {
  return leavingForm(session, () => {
    closeDialogs(session);
    const screen = topScreen(session.state);
    if (hasSearchBox(screen)) session.change(screen, { focus: 'input', input: selected(screen.input.text) });
    else openResults(session, session.state.overview.catalog);
  });
}

function askForNickname(session: Session): Promise<void> {
  return leavingForm(session, () => {
    closeDialogs(session);
    const row = currentRecord(session.state);
    askInForm(session, {
      title: 'Nickname a work',
      instruction: 'Search will find the work under this name too. Ctrl+S saves.',
      name: 'nickname',
      fields: NICKNAMES.fields,
      suggestsFrom: NICKNAMES,
      values: { composer: valueIn(row, COMPOSER), work: titleOf(currentTable(session), row) },
      button: 'Save',
      submit: (values) => carryOut(session, () => recordingNickname(session.store, values)),
    });
  });
}

export const SEARCHING: Feature = {
  commands: [
    {
      label: 'Search as you type',
      short: 'Search',
      help: 'Search',
      keys: ['/', 'ctrl+f'],
      scopes: ['searchable'],
      menu: 'Search',
      isInFront: ALWAYS,
      words: 'find look up filter',
      footer: 40,
      kiosk: true,
      run: openSearch,
    },
    {
      label: 'Search by fields',
      short: 'By fields',
      help: 'Search by filling in the form',
      keys: ['ctrl+g'],
      scopes: ['records', 'searchBox'],
      menu: 'Search',
      isInFront: ALWAYS,
      words: 'find advanced filter form duration length short long voicing scoring year',
      footer: 75,
      kiosk: true,
      run: openFieldSearch,
    },
    {
      ...NO_KEY,
      label: 'Nickname…',
      help: 'Give the current work a name of your own, to search by',
      menu: 'Search',
      words: 'alias synonym',
      whyNot: whyReadOnly,
      run: askForNickname,
    },
  ],
  help: [SEARCH_HELP],
  forms: { search: openFieldSearch, nickname: askForNickname },
};
