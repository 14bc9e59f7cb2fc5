import { withDerivedInUse } from '../../../model/derived/fields.js';
import { NICKNAMES, recordingNickname } from '../../../model/finding/nicknames.js';
import type { Row } from '../../../model/tables/row.js';
import { blankRow, titleOf, valueIn } from '../../../model/tables/row.js';
import type { Table } from '../../../model/tables/table.js';
import { COMPOSER } from '../../../model/tables/table.js';
import { editorOf } from '../../input/editor.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { askInForm } from '../../screens/form/settings-form.js';
import { hasSearchBox, SEARCH_SYNTAX_TITLE } from '../../screens/list/list-keys.js';
import { currentRecord, currentTable, recordScreen } from '../../screens/list/row-screen.js';
import { NO_KEY, whyReadOnly } from '../../shell/commands.js';
import { closeDialogs, screenOf, topScreen } from '../../shell/navigation.js';
import { carryOut } from '../../shell/saving.js';
import type { Feature, HelpSection, Session } from '../../shell/session.js';
import { Slot } from '../../shell/slot.js';
import { openResults, RESULTS } from './results.js';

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

/** The last search by fields, which is offered again while its result is shown. */
const FIELD_SEARCH = new Slot<Row>({});

function openSearch(session: Session): Promise<void> {
  return leavingForm(session, () => {
    closeDialogs(session);
    const screen = topScreen(session.state);
    if (hasSearchBox(screen)) session.change(screen, { focus: 'input', input: editorOf(screen.input.text) });
    else openResults(session, session.state.overview.catalog);
  });
}

function searchFor(table: Table, values: Row): string {
  return table.fields
    .flatMap(({ name }) => {
      const value = valueIn(values, name).trim();
      const [, comparison, limit] = /^([<>]=?) *"?([^"]+)"?$/.exec(value) ?? [];
      if (comparison) return `${name}${comparison}"${limit}"`;
      if (/^\/.*\/$|^[^\s()"-][^\s()"]*$/.test(value)) return `${name}:${value}`;
      const balanced = value.replace(value.split('"').length % 2 ? /[()]/g : /[()"]/g, ' ').trim();
      return balanced ? `${name}:(${balanced})` : [];
    })
    .join(' ');
}

function openFieldSearch(session: Session): Promise<void> {
  return leavingForm(session, () => {
    const { overview } = session.state;
    const table = withDerivedInUse(overview, recordScreen(session.state)?.table ?? overview.catalog);
    closeDialogs(session);
    const fieldSearch = FIELD_SEARCH.of(session.state);
    const isShown = screenOf(session.state, RESULTS)?.input.text === searchFor(table, fieldSearch);
    askInForm(session, {
      title: 'Search by fields',
      instruction: 'Fill in a word or two in any fields, then press Ctrl+S to search.',
      table: { ...table, fields: table.fields.map(({ name, label, width }) => ({ name, label, width, type: 'text' })) },
      values: isShown ? fieldSearch : blankRow(table),
      button: 'Search',
      submit: (values) => {
        FIELD_SEARCH.set(session, values);
        return openResults(session, table, searchFor(table, values));
      },
    });
  });
}

function askForNickname(session: Session): Promise<void> {
  return leavingForm(session, () => {
    closeDialogs(session);
    const row = currentRecord(session.state);
    askInForm(session, {
      title: 'Nickname a work',
      instruction: 'Search will find the work under this name too. Ctrl+S saves.',
      table: NICKNAMES,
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
      footer: 75,
      kiosk: true,
      run: openFieldSearch,
    },
    {
      ...NO_KEY,
      label: 'Nickname…',
      help: 'Give the current work a name of your own, to search by',
      menu: 'Search',
      whyNot: whyReadOnly,
      run: askForNickname,
    },
  ],
  help: [SEARCH_HELP],
};
