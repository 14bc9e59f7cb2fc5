import { merging, ResemblingName, recordingVariant } from '../../../model/composers/name-edits.js';
import { likelyPairs, NAME_PAIRS } from '../../../model/composers/name-pairs.js';
import { describeTurns, sectionsToTurn, turning } from '../../../model/composers/turn-sections.js';
import type { Store } from '../../../model/store/store.js';
import { suggestValue } from '../../../model/store/suggestions.js';
import type { Row } from '../../../model/tables/row.js';
import { valueIn } from '../../../model/tables/row.js';
import { COMPOSER, declareField, type Field, requireField } from '../../../model/tables/table.js';
import { spellingKey } from '../../../model/text/fold.js';
import { counted } from '../../../model/text/wording.js';
import { formScreen } from '../../screens/form/form-state.js';
import { leavingForm, RETURN_TO_EDITOR } from '../../screens/form/leaving.js';
import type { Settings } from '../../screens/form/settings-form.js';
import { askInForm } from '../../screens/form/settings-form.js';
import { listKind, switchToList } from '../../screens/list/list.js';
import { onItem, printsAsShown, rowContents } from '../../screens/list/list-screen.js';
import { openPager } from '../../screens/pager/pager.js';
import { ask } from '../../screens/question/question.js';
import { NO_KEY, whyReadOnly } from '../../shell/commands.js';
import { closeDialogs } from '../../shell/navigation.js';
import { carryOut } from '../../shell/saving.js';
import type { Feature, Session, SharedCommand } from '../../shell/session.js';

function mergePair(session: Session, { from, to, reason, ...counts }: Row): void {
  if (!from || !to) return;
  const keeping = (kept: string, other: string): { label: string; run: () => Promise<void> } => ({
    label: `Yes, as ${kept}`,
    run: () => carryOut(session, () => merging(session.store, other, kept)),
  });
  ask(session, {
    title: 'Are these one composer?',
    text: ['Search will still find the other spelling.'],
    answers: [{ label: 'No, leave them' }, keeping(to, from), keeping(from, to)],
    // With as many records under each, nothing says which spelling is the slip.
    yes: counts.from_records === counts.to_records && reason !== 'initials' && reason !== 'name order' ? undefined : 1,
  });
}

function askForNames(
  session: Session,
  labels: readonly [string, string],
  settings: Omit<Settings, 'fields' | 'button'>,
): void {
  closeDialogs(session);
  const { catalog } = session.state.overview;
  const fields = [
    declareField('name', { label: labels[0], required: true }),
    declareField('other', { label: labels[1], required: true }),
  ];
  const suggest = async ({ name }: Field, typed: string): Promise<string | undefined> => {
    const first = formScreen(session).editors[0]?.text ?? '';
    const suggestion = await suggestValue(session.store, catalog, requireField(catalog, COMPOSER), typed);
    // A new spelling is not to be completed to the old one.
    const isFirst = spellingKey(suggestion ?? '') === spellingKey(first);
    return name === 'other' && isFirst ? undefined : suggestion;
  };
  askInForm(session, { ...settings, fields, suggest, button: 'Save' });
}

function addVariant(session: Session): void {
  askForNames(session, ['Composer', 'Other spelling'], {
    name: 'other spelling',
    title: 'Add another spelling of a name',
    instruction: 'Search will find the composer under that spelling too. Ctrl+S saves.',
    submit: ({ name = '', other = '' }) => carryOut(session, () => recordingVariant(session.store, other, name)),
  });
}

function mergeOrRespell(session: Session): void {
  askForNames(session, ['Composer', 'Becomes'], {
    name: 'respell',
    title: 'Merge or respell a name',
    instruction: 'Give another composer to merge with, or a new spelling. Ctrl+S saves.',
    submit: async ({ name = '', other = '' }) => {
      const merge = (mayResemble: boolean): Promise<void> =>
        carryOut(session, () => merging(session.store, name, other, mayResemble));
      await merge(false).catch((error: unknown) => {
        if (!(error instanceof ResemblingName)) throw error;
        ask(session, {
          title: 'Use the new name?',
          text: [error.message],
          answers: [RETURN_TO_EDITOR, { label: 'Yes, use it', run: () => merge(true) }],
          yes: 1,
        });
      });
    },
  });
}

async function turnRound(session: Session): Promise<void> {
  closeDialogs(session);
  const turns = sectionsToTurn(await session.store.groups('composer'));
  if (turns.size === 0) return session.say('No name is forename first.');
  const lines = [
    `Ctrl+S files ${counted(turns.size, 'name')} by surname. One undo takes it all back.`,
    '',
    ...describeTurns(turns),
  ];
  const run = (): Promise<void> => carryOut(session, () => turning(session.store, turns));
  openPager(session, 'Turn names round', lines, { confirm: { label: 'Turn them round', run } });
}

async function sampleOf(store: Store, name: string, count: string): Promise<string[]> {
  const rows = await store.select({ group: { by: 'composer', name } }).rows(0, 2);
  return [`${name} (${count})`, ...rows.map((row) => `  ${Object.values(row)[1]?.slice(0, 70)}`)];
}

export const LIKE_NAMES = listKind<undefined, Row>({
  help: 'Names',
  scopes: ['list', 'markable', 'undoable', 'printable'],
  commands: [
    {
      label: 'Merge',
      help: 'Merge the two, after asking',
      keys: ['enter'],
      footer: 1,
      whyNot: whyReadOnly,
      run: onItem(mergePair),
    },
  ],
  header: { kind: 'text', text: () => 'Composers who may be one person. Enter merges a pair.' },
  table: () => NAME_PAIRS,
  title: () => 'Names',
  whenEmpty: () => 'No two names look alike. Tools, Tidy up can respell a name, or put surnames first.',
  load: async ({ store }) => rowContents(NAME_PAIRS, likelyPairs(await store.groups('composer'))),
  describe: async ({ store }, pair) => [
    ...(await sampleOf(store, valueIn(pair, 'from'), valueIn(pair, 'from_records'))),
    ...(await sampleOf(store, valueIn(pair, 'to'), valueIn(pair, 'to_records'))),
  ],
  listings: printsAsShown,
});

const UNDER_TIDY_UP = { ...NO_KEY, menu: 'Tools', isUnlisted: true } as const;

export const SHOW_NAMES: SharedCommand = {
  ...UNDER_TIDY_UP,
  label: 'Names',
  help: 'Merge composers whose names look alike',
  words: 'composers spelling misspelt merge',
  run: (session) => switchToList(session, LIKE_NAMES, undefined),
};

export const RESPELL: SharedCommand = {
  ...UNDER_TIDY_UP,
  label: 'Respell a name…',
  help: 'Correct a composer in all their records, or merge any two',
  words: 'composers rename spelling misspelt correct fix merge',
  whyNot: whyReadOnly,
  run: (session) => leavingForm(session, mergeOrRespell),
};

export const SURNAMES_FIRST: SharedCommand = {
  ...UNDER_TIDY_UP,
  label: 'Surnames first…',
  help: 'File the forename-first names by surname, after a preview',
  words: 'turn round invert composers',
  whyNot: whyReadOnly,
  run: (session) => leavingForm(session, turnRound),
};

export const OTHER_SPELLING: SharedCommand = {
  ...UNDER_TIDY_UP,
  label: 'Other spelling…',
  help: 'Let search find a composer under another name too',
  words: 'variant alias',
  whyNot: whyReadOnly,
  run: (session) => leavingForm(session, addVariant),
};

export const NAME_MERGING: Feature = {
  commands: [SHOW_NAMES, RESPELL, SURNAMES_FIRST, OTHER_SPELLING],
  forms: { respell: mergeOrRespell, 'other spelling': addVariant },
};
