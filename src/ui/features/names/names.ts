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
import { RETURN_TO_EDITOR } from '../../screens/form/leaving.js';
import type { Settings } from '../../screens/form/settings-form.js';
import { askInForm } from '../../screens/form/settings-form.js';
import { listKind, switchToList } from '../../screens/list/list.js';
import { onItem, printsAsShown, rowContents } from '../../screens/list/list-screen.js';
import { openPager } from '../../screens/pager/pager.js';
import { ask } from '../../screens/question/question.js';
import { NO_KEY, whyReadOnly } from '../../shell/commands.js';
import { carryOut } from '../../shell/saving.js';
import type { Feature, Session } from '../../shell/session.js';

function mergePair(session: Session, { from, to }: Row): void {
  if (!from || !to) return;
  const keeping = (kept: string, other: string): { label: string; run: () => Promise<void> } => ({
    label: `Yes, as ${kept}`,
    run: () => carryOut(session, () => merging(session.store, other, kept)),
  });
  ask(session, {
    title: 'Merge the two sections?',
    text: ['The other name is kept as a variant, which search still finds.'],
    answers: [{ label: 'No, leave them' }, keeping(to, from), keeping(from, to)],
    yes: 1,
  });
}

function askForNames(
  session: Session,
  labels: readonly [string, string],
  settings: Omit<Settings, 'table' | 'values' | 'button'>,
): void {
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
  askInForm(session, { ...settings, table: { name: 'two names', fields }, values: {}, suggest, button: 'Save' });
}

function addVariant(session: Session): void {
  askForNames(session, ['Composer', 'Variant'], {
    title: 'Record a variant of a name',
    instruction: 'Search will find the composer under the variant too. Ctrl+S saves.',
    submit: ({ name = '', other = '' }) => carryOut(session, () => recordingVariant(session.store, other, name)),
  });
}

function mergeOrRespell(session: Session): void {
  askForNames(session, ['Composer', 'Becomes'], {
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
    {
      label: 'Variant',
      help: 'Record a variant of a name',
      keys: ['ctrl+n'],
      footer: 4,
      whyNot: whyReadOnly,
      run: addVariant,
    },
    {
      label: 'Merge or respell',
      short: 'Respell',
      help: 'Merge any two composers, or respell one',
      keys: ['ctrl+e'],
      footer: 2,
      whyNot: whyReadOnly,
      run: mergeOrRespell,
    },
    {
      label: 'Turn round',
      help: 'File the forename-first names by surname, after a preview',
      keys: ['ctrl+t'],
      footer: 2,
      whyNot: whyReadOnly,
      run: turnRound,
    },
  ],
  header: { kind: 'text', text: () => 'Composers who may be one person. Enter merges a pair.' },
  table: () => NAME_PAIRS,
  title: () => 'Names',
  whenEmpty: () => 'No two names look alike. Ctrl+E corrects the spelling of a name, and Ctrl+T puts surnames first.',
  load: async ({ store }) => rowContents(NAME_PAIRS, likelyPairs(await store.groups('composer'))),
  describe: async ({ store }, pair) => [
    ...(await sampleOf(store, valueIn(pair, 'from'), valueIn(pair, 'from_records'))),
    ...(await sampleOf(store, valueIn(pair, 'to'), valueIn(pair, 'to_records'))),
  ],
  listings: printsAsShown,
});

export const NAME_MERGING: Feature = {
  commands: [
    {
      ...NO_KEY,
      label: 'Names',
      help: 'Merge, respell or turn round composers, and record variants',
      menu: 'Tools',
      words: 'composers rename spelling misspelt correct fix merge',
      run: (session) => switchToList(session, LIKE_NAMES, undefined),
    },
  ],
};
