import { withDerivedFields } from '../../../model/derived/fields.js';
import { selectIn } from '../../../model/derived/select.js';
import type { Query } from '../../../model/query/query.js';
import type { Group, GroupBy } from '../../../model/store/grouping.js';
import { GROUPINGS, indexOfGroup, placeAmong } from '../../../model/store/grouping.js';
import { lazily, selectRows } from '../../../model/store/rows-selection.js';
import type { Selection } from '../../../model/store/store.js';
import { allRows } from '../../../model/store/store.js';
import type { Row } from '../../../model/tables/row.js';
import { valueIn } from '../../../model/tables/row.js';
import { fieldNamed } from '../../../model/tables/table.js';
import { spellingKey } from '../../../model/text/fold.js';
import { quoted } from '../../../model/text/wording.js';
import { paneLayout, scrolledTo } from '../../drawing/layout.js';
import { loadDerived } from '../../screens/list/derived-columns.js';
import { sampleFields } from '../../screens/list/field-uses.js';
import { listHeight, listKeeping, listOf, rowToKeep } from '../../screens/list/reloading.js';
import { listAt, NO_ROWS } from '../../screens/list/row-list.js';
import type { RowScreen } from '../../screens/list/row-screen.js';
import { isUpToDate } from '../../screens/list/row-screen.js';
import { close, topScreen } from '../../shell/navigation.js';
import type { Session } from '../../shell/session.js';
import type { FieldBrowsing } from './field-browsing.js';

export interface BrowseScreen extends RowScreen {
  readonly by: GroupBy | FieldBrowsing;
  readonly groups: readonly Group[];
  /** The letters that some group files under. */
  readonly initials: ReadonlySet<string>;
  readonly group: number;
  readonly groupTop: number;
  /** The words that the group's records are narrowed by. */
  readonly narrowed?: { readonly text: string; readonly query: Query };
  /** What has been typed to jump: when, and with which key by `keyCount`. */
  readonly jump?: { readonly text: string; readonly isFound: boolean; readonly at: number; readonly key: number };
}

export const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];

export function initialAt(groups: readonly Group[], by: GroupBy, position: number): string {
  return GROUPINGS[by].key(groups[position]?.name ?? '').charAt(0);
}

export function selectGroup(
  session: Session,
  { by, groups, sort, table }: BrowseScreen,
  position: number,
  query?: Query,
): Selection {
  const group = groups[position];
  if (!group) return NO_ROWS.selection;
  if (typeof by !== 'object') return selectIn(session.store, table, { group: { by, name: group.name }, sort, query });
  const whole = by.select(session, position, sort);
  return query ? lazily(async () => selectRows(table, await allRows(whole), { query })) : whole;
}

export function shownName({ name }: Group): string {
  return name || '(empty)';
}

function groupTopFor(session: Session, screen: BrowseScreen, group: number, top = screen.groupTop): number {
  const height = paneLayout(session.state.size, true).groupRows;
  return scrolledTo(group, Math.min(top, screen.groups.length - height), height);
}

function namesIn({ by, table }: BrowseScreen, row: Row): string[] {
  if (typeof by === 'object') return by.namesIn(row);
  return GROUPINGS[by].fields(table).flatMap((field) => GROUPINGS[by].namesIn(valueIn(row, field.name)));
}

/** The group to show for a row: the present one if the row is in it. */
function groupNameFor(screen: BrowseScreen, present: string | undefined, row: Row | undefined): string | undefined {
  const names = row ? namesIn(screen, row) : [];
  return (
    names.find((name) => present !== undefined && spellingKey(name) === spellingKey(present)) ?? names[0] ?? present
  );
}

function initialsOf(groups: readonly Group[], by: BrowseScreen['by']): Set<string> {
  if (typeof by === 'object') return new Set();
  return new Set(LETTERS.map((letter) => initialAt(groups, by, placeAmong(groups, by, letter))));
}

function exactRowsWithin(by: BrowseScreen['by']): RowScreen['exactRows'] {
  const forgiveness = typeof by === 'object' ? by.within?.forgiveness : undefined;
  return (
    forgiveness &&
    (({ table, list }) =>
      lazily(async () => selectRows(table, (await allRows(list.selection)).filter(forgiveness.isExact))))
  );
}

/** Where the browsed field is gone: the result that was browsed, or else the composers. */
async function leaveField(session: Session, old: BrowseScreen, { named, within }: FieldBrowsing): Promise<void> {
  if (within) close(session, old);
  else session.change(old, { by: 'composer', groups: [], group: 0, groupTop: 0, list: NO_ROWS });
  const news = [session.state.status?.text, `The field ${named.field.label} is gone, and can no longer be browsed.`];
  session.say(news.filter(Boolean).join(' '));
  const shown = topScreen(session.state);
  await shown.kind.refresh?.(session, shown);
}

export async function reloadBrowse(session: Session, old: BrowseScreen): Promise<void> {
  if (isUpToDate(old, session.state)) return;
  const { overview, size } = session.state;
  const row = await rowToKeep(session, old);
  let { by } = old;
  if (typeof by === 'object') {
    const counted = await by.upToDate(session).catch((error: unknown) => {
      // So that counting which was stopped is not begun again at every key.
      session.change(old, { target: undefined, loaded: { overview, size } });
      throw error;
    });
    if (!counted) return leaveField(session, old, by);
    by = counted;
  }
  const table = typeof by === 'object' ? by.table : overview.catalog;
  const groups = typeof by === 'object' ? by.groups : await session.store.groups(by);
  const sort = old.sort && fieldNamed(withDerivedFields(table), old.sort.field) ? old.sort : undefined;
  const name = groupNameFor({ ...old, by, table }, old.groups[old.group]?.name, row === 'deleted' ? undefined : row);
  const indexOf = (wanted: string): number =>
    typeof by === 'object' ? by.indexOf(wanted) : indexOfGroup(groups, by, wanted);
  const found = name === undefined ? 0 : indexOf(name);
  const group = found >= 0 ? found : Math.max(0, Math.min(groups.length - 1, placeAmong(groups, by, name ?? '')));
  const screen = {
    ...old,
    by,
    table,
    groups,
    initials: initialsOf(groups, by),
    exactRows: exactRowsWithin(by),
    group,
    sort,
    list: found >= 0 ? old.list : { ...old.list, cursor: 0, top: 0 },
  };
  await loadDerived(session, screen);
  await sampleFields(session, screen);
  const fewer =
    old.narrowed &&
    found >= 0 &&
    table.fields.length === old.table.fields.length &&
    selectGroup(session, screen, group, old.narrowed.query);
  const staysNarrowed =
    fewer &&
    groups[group]?.name === old.groups[old.group]?.name &&
    (await fewer.count()) > 0 &&
    (typeof row !== 'object' || (await fewer.indexOf(row)) >= 0);
  const list = await listKeeping(session, screen, staysNarrowed ? fewer : selectGroup(session, screen, group), row);
  session.change(old, {
    ...screen,
    narrowed: staysNarrowed ? old.narrowed : undefined,
    list: { ...list, count: staysNarrowed ? await fewer.count() : (groups[group]?.count ?? 0) },
    groupTop: groupTopFor(session, screen, group, group - (old.group - old.groupTop)),
    focus: found >= 0 && list.lines.length > 0 ? old.focus : 'groups',
    target: undefined,
    loaded: { overview, size },
  });
}

export async function showGroup(session: Session, screen: BrowseScreen, wanted: number, top?: number): Promise<void> {
  const group = Math.max(0, Math.min(wanted, screen.groups.length - 1));
  const members = listOf(session, screen, selectGroup(session, screen, group), screen.groups[group]?.count ?? 0);
  const list = await listAt(members, 0, listHeight(session, screen));
  session.change(screen, { group, groupTop: groupTopFor(session, screen, group, top), list, narrowed: undefined });
}

export function listTitle({ groups, group, narrowed }: BrowseScreen): string {
  const name = groups[group] ? shownName(groups[group]) : 'Records';
  return narrowed ? `${name}, with ${quoted(narrowed.text.trim())}` : name;
}
