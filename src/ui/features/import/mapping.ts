import type { MappedColumn } from '../../../model/import/columns/mapping.js';
import { columnDecision } from '../../../model/import/decisions.js';
import type { ImportPlan } from '../../../model/import/plan.js';
import { saveImport } from '../../../model/import/plan.js';
import { countsOf, firstRows, hasRemarks, importReport, previewOf } from '../../../model/import/report.js';
import type { MapRule } from '../../../model/import/source/choices.js';
import type { Progress } from '../../../model/pace.js';
import { Refusal } from '../../../model/refusal.js';
import type { SaveOptions } from '../../../model/store/store.js';
import type { Table } from '../../../model/tables/table.js';
import { declareField, titleField } from '../../../model/tables/table.js';
import { typeOf } from '../../../model/tables/values.js';
import { counted, quoted } from '../../../model/text/wording.js';
import { paneLayout } from '../../drawing/layout.js';
import { listKind, openList } from '../../screens/list/list.js';
import type { ListContents, ListScreen } from '../../screens/list/list-screen.js';
import { isList, listContents, onItem, setListData } from '../../screens/list/list-screen.js';
import { NO_ROWS } from '../../screens/list/row-list.js';
import { aimAt, currentTable } from '../../screens/list/row-screen.js';
import { openPager } from '../../screens/pager/pager.js';
import { ask } from '../../screens/question/question.js';
import { NO_LISTINGS } from '../../shell/commands.js';
import { returnTo, topScreen } from '../../shell/navigation.js';
import { whileSaving } from '../../shell/saving.js';
import type { Session, UiState } from '../../shell/session.js';
import { SCREEN_WORDING } from '../../shell/wording.js';
import type { ImportJob } from './import-job.js';
import { importJob } from './import-job.js';
import type { Switch } from './switches.js';
import { switchesOf } from './switches.js';

const COLUMN_LIST: Table = {
  name: 'import columns',
  fields: [
    declareField('position', { label: 'No.', width: 3, type: 'int', key: true }),
    declareField('column', { label: 'Decision or column', width: 20, key: true }),
    declareField('field', { label: 'Goes to', width: 24, key: true }),
    declareField('title', { label: 'For example', width: 22 }),
  ],
};

/** A column's position from 1, or a decision about the whole file. */
type Item = number | Switch;
type MappingScreen = ListScreen<ImportJob, Item>;

function planOf({ plan, table }: ImportJob): ImportPlan {
  if (!plan)
    throw new Refusal(`Pick the column that holds the ${titleField(table).label}, press Enter, and send it there.`);
  return plan;
}

function describeItem({ size }: UiState, item: Item, job: ImportJob): string[] {
  const { plan, table } = job;
  const { sideWidth, listWidth, detailRows } = paneLayout(size, false);
  const guess = plan && typeof item === 'number' ? columnDecision(plan, item - 1) : [];
  const reasons = (typeof item === 'number' ? guess : item.explain(job)).map(({ message }) => message);
  if (reasons.length > 0 && typeof item !== 'number') return reasons;
  if (plan) return [...reasons, ...firstRows(plan, detailRows - 1, (sideWidth || listWidth) - 4)];
  return [
    `It cannot be told which column holds the ${titleField(table).label}. Pick it, press Enter, and send it there.`,
  ];
}

function shownDestination({ field, isNew, isForenames, isTypeShown }: MappedColumn): string {
  if (!field) return '(left out)';
  const note = isForenames ? 'forenames' : isTypeShown ? `new: ${typeOf(field).label}` : isNew && 'new field';
  return note ? `${field.label} (${note})` : field.label;
}

function contentsOf(job: ImportJob): ListContents<Item> {
  const { columns } = job.structure;
  return listContents<Item>(COLUMN_LIST, [...switchesOf(job), ...columns.map((_, index) => index + 1)], (item) => {
    if (typeof item !== 'number') return { position: '', column: item.label, field: item.state(job) ?? '', title: '' };
    const column = columns[item - 1] as MappedColumn;
    return {
      position: String(item),
      column: column.header,
      field: shownDestination(column),
      title: column.example ?? '',
    };
  });
}

function remapColumn(session: Session, position: number, screen: MappingScreen): void {
  const { table, choices, structure } = screen.data;
  const column = structure.columns[position - 1];
  if (!column) return;
  const sendTo = (field: string) => async (): Promise<void> => {
    const rules: MapRule[] = [
      ...choices.rules.filter(([other, taken]) => other !== `#${position}` && (!field || taken !== field)),
      [`#${position}`, field],
    ];
    // The header stays where it was found, whatever the rules now name.
    const remapped = { ...choices, rules, header: structure.header?.number ?? choices.header };
    setListData(session, screen, await importJob(session, { ...screen.data, choices: remapped }));
  };
  const own = column.header || `Column ${position}`;
  const isTaken = table.fields.some(({ name, label }) => [name, label.toLowerCase()].includes(own.toLowerCase()));
  ask(session, {
    title: `Send ${quoted(own)} to`,
    text: [],
    answers: [
      ...table.fields.map(({ name, label }) => ({ label, run: sendTo(name) })),
      { label: 'A new field', run: sendTo(isTaken ? `${own} ${position}` : own) },
      { label: 'Nowhere: leave it out', run: sendTo('') },
    ],
    selected:
      column.field && !column.isNew ? table.fields.indexOf(column.field) : table.fields.length + Number(!column.field),
  });
}

function change(session: Session, item: Item, screen: MappingScreen): void {
  if (typeof item === 'number') remapColumn(session, item, screen);
  else
    item.ask(session, screen.data, async (settings) =>
      setListData(session, screen, await importJob(session, settings)),
    );
}

async function carryOutImport(session: Session, job: ImportJob): Promise<void> {
  const previewed = planOf(job);
  const outcomeOf = (saved: ImportPlan): string => `${saved.changeSet.summary}; ${countsOf(saved)}.`;
  const saving = (options: SaveOptions & Progress): Promise<ImportPlan> => {
    options.report?.('Saving…');
    return saveImport(session.store, previewed, options);
  };
  const plan = await whileSaving(session, saving, outcomeOf);
  const done = outcomeOf(plan);
  returnTo(session, (screen) => screen.kind.layer === 'records' || (isList(screen) && !!screen.kind.spec.importsInto));
  if (currentTable(session).name === plan.table.name) await aimAt(session, plan.rows[0]);
  if (hasRemarks(plan))
    openPager(session, 'Imported', [
      done,
      ...(plan.rows.length > 0 ? ['To take it back, press Enter, and then Ctrl+Z.'] : []),
      '',
      ...importReport(plan, SCREEN_WORDING),
    ]);
}

function previewImport(session: Session, job: ImportJob): void {
  const lines = previewOf(planOf(job), session.state.size.columns - 4, SCREEN_WORDING);
  openPager(session, 'Preview', lines, { confirm: { label: 'Import', run: () => carryOutImport(session, job) } });
}

export const MAPPING = listKind<ImportJob, Item>({
  help: 'Import',
  scopes: ['list'],
  commands: [
    {
      label: 'Import',
      help: 'Add the records',
      keys: ['ctrl+s'],
      footer: 1,
      run: (session, _, { data }) => carryOutImport(session, data),
    },
    {
      label: 'Change',
      help: 'Change the decision, or send the column to another field',
      keys: ['enter'],
      footer: 2,
      run: onItem(change),
    },
    {
      label: 'Full preview',
      help: 'Show the first rows, all that was decided, and the warnings',
      keys: ['tab'],
      footer: 3,
      run: (session, _, { data }) => previewImport(session, data),
    },
  ],
  header: {
    kind: 'text',
    text: ({ plan }) =>
      plan
        ? `To add: ${counted(plan.rows.length, 'record')}; ${countsOf(plan)}.`
        : 'Some columns need to be mapped first.',
  },
  table: () => COLUMN_LIST,
  title: ({ source }) => `Import ${source.name}`,
  whenEmpty: () => 'The file has no columns.',
  load: (_, job) => contentsOf(job),
  describe: ({ state }, item, job) => describeItem(state, item, job),
  listings: NO_LISTINGS,
});

export function openMapping(session: Session, job: ImportJob): void {
  openList(session, MAPPING, job);
  // The decisions stand above the cursor, where they are read without being in the way.
  session.change(topScreen(session.state) as MappingScreen, { list: { ...NO_ROWS, cursor: switchesOf(job).length } });
  session.say('Check these. Enter changes one. Nothing is written until you press Ctrl+S.');
}
