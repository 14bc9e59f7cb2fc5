import { review } from '../../../model/changes/save.js';
import type { ChangeSet } from '../../../model/store/change-set.js';
import { changedFields, type Row, titleOf, valueIn } from '../../../model/tables/row.js';
import { COMPOSER, declareField, type Field, requireField, type Table } from '../../../model/tables/table.js';
import { fit, wrap } from '../../../model/text/display.js';
import { contestedFields, findDuplicates, mergingPair, type Pair } from '../../../model/upkeep/duplicates.js';
import { paneLayout } from '../../drawing/layout.js';
import { listKind, switchToList } from '../../screens/list/list.js';
import { listContents, onItem, printsAsShown } from '../../screens/list/list-screen.js';
import { openPager } from '../../screens/pager/pager.js';
import { ask } from '../../screens/question/question.js';
import { NO_KEY } from '../../shell/commands.js';
import { carryOut, warningsOf } from '../../shell/saving.js';
import type { Session, SharedCommand } from '../../shell/session.js';

const PAIRS: Table = {
  name: 'likely duplicates',
  fields: [
    declareField(COMPOSER, { width: 22 }),
    declareField('title', { width: 34 }),
    declareField('differs', { label: 'Differs in', width: 18, key: true }),
  ],
};
const LABEL_WIDTH = 12;

function sideBySide(fields: readonly Field[], pair: Pair, width: number): string[] {
  const half = Math.floor((width - LABEL_WIDTH - 4) / 2);
  return fields.flatMap(({ name, label }) => {
    const [left = [], right = []] = pair.map((row) => wrap(valueIn(row, name), half));
    const lines = Array.from(
      { length: Math.max(left.length, right.length) },
      (_, line) => `${fit(line ? '' : label, LABEL_WIDTH)} ${fit(left[line] ?? '', half)} │ ${right[line] ?? ''}`,
    );
    return pair.some((row) => valueIn(row, name)) ? lines : [];
  });
}

async function merge(session: Session, changeSet: ChangeSet): Promise<void> {
  const { objections } = await review(session.store, changeSet);
  const run = (): Promise<void> => carryOut(session, () => changeSet, objections);
  if (objections.length === 0) return run();
  ask(session, {
    title: 'Merge them all the same?',
    text: warningsOf(objections),
    answers: [{ label: 'No, go back' }, { label: 'Yes, merge them', run }],
    yes: 1,
  });
}

function comparePair(session: Session, pair: Pair): void {
  const { catalog, readOnly } = session.state.overview;
  const settle = async (chosen: Row, [name, ...others]: readonly string[]): Promise<void> => {
    if (name === undefined) return merge(session, mergingPair(catalog, pair, chosen));
    const answers = pair.map((row) => ({
      label: valueIn(row, name),
      run: () => settle({ ...chosen, [name]: valueIn(row, name) }, others),
    }));
    ask(session, { title: `Which ${requireField(catalog, name).label} is right?`, text: [], answers, docked: true });
  };
  const confirm = readOnly ? undefined : { label: 'Merge', run: () => settle({}, contestedFields(catalog, pair)) };
  openPager(session, 'Side by side', sideBySide(catalog.fields, pair, session.state.size.columns - 4), {
    left: 0,
    confirm,
  });
  if (confirm) session.say('Ctrl+S merges them into one, and asks about each field that differs.');
}

export const DUPLICATES = listKind<undefined, Pair>({
  help: 'Duplicates',
  scopes: ['list', 'markable', 'undoable', 'printable'],
  commands: [
    {
      label: 'Compare',
      help: 'Show the two side by side, to merge them',
      keys: ['enter'],
      footer: 1,
      run: onItem(comparePair),
    },
  ],
  header: { kind: 'text', text: () => 'Records that differ only in spelling or an empty field.' },
  table: () => PAIRS,
  title: () => 'Duplicates',
  whenEmpty: () => 'No duplicates.',
  async load(session) {
    const pairs = await session.runCancellable((signal, report) => findDuplicates(session.store, { signal, report }));
    return listContents(PAIRS, pairs, (pair) => ({
      composer: valueIn(pair[0], COMPOSER),
      title: titleOf(session.state.overview.catalog, pair[0]),
      differs: changedFields(...pair).join(', ') || 'nothing',
    }));
  },
  describe({ state }, pair) {
    const { sideWidth, listWidth } = paneLayout(state.size, false);
    const differing = changedFields(...pair);
    const fields = state.overview.catalog.fields
      .slice(1)
      .toSorted((a, b) => Number(differing.includes(b.name)) - Number(differing.includes(a.name)));
    return sideBySide(fields, pair, (sideWidth || listWidth) - 4);
  },
  listings: printsAsShown,
});

export const SHOW_DUPLICATES: SharedCommand = {
  ...NO_KEY,
  label: 'Duplicates',
  help: 'Find records that are there twice, and merge them',
  menu: 'Tools',
  isUnlisted: true,
  words: 'doubles twice merge',
  run: (session) => switchToList(session, DUPLICATES, undefined),
};
