import { derivedFieldsIn, withDerivedFields } from '../../../model/derived/fields.js';
import type { Found } from '../../../model/finding/best-search.js';
import { parseQuery } from '../../../model/query/parse.js';
import { isEverything } from '../../../model/query/query.js';
import { describeUnknownChoice } from '../../../model/query/unknown-choice.js';
import { messageOf } from '../../../model/refusal.js';
import { inOwnSyntax } from '../../../model/store/did-you-mean.js';
import { fieldNamed } from '../../../model/tables/table.js';
import { close } from '../../shell/navigation.js';
import type { Session } from '../../shell/session.js';
import { loadDerived } from './derived-columns.js';
import { sampleFields } from './field-uses.js';
import type { ListScreen } from './list-screen.js';
import { isList } from './list-screen.js';
import { dropLostMarks } from './marks.js';
import { lookUpRelated } from './related.js';
import { listHeight, listKeeping, listOf, rowToKeep } from './reloading.js';
import type { RowList } from './row-list.js';
import { cursorLine, listAt, NO_ROWS } from './row-list.js';
import type { RowScreen } from './row-screen.js';
import { isUpToDate, nearMatches } from './row-screen.js';

/** Background work: the first page of a search, and then its count or a suggestion. */
export const FIRST_PAGE = 'first page';
export const AFTERWARDS = 'afterwards';
const PREPARING = 'preparing';

export async function showRows(session: Session, screen: RowScreen, list: RowList): Promise<void> {
  const latest = session.latest(screen);
  if (!isList(latest) || !latest.kind.spec.describe) return session.change(screen, { list });
  const row = cursorLine(list)?.row;
  const item = row && latest.contents?.itemOf(row);
  const details = item === undefined ? undefined : await latest.kind.spec.describe(session, item, latest.data);
  session.change(latest, { list, details });
}

function finishInBackground(session: Session, screen: ListScreen, list: RowList): void {
  session.inBackground(AFTERWARDS, async (signal) => {
    const { selection, lines } = list;
    const { text } = screen.input;
    const count = await selection.count();
    const isShown = (): boolean => !signal.aborted && session.latest(screen).list.selection === selection;
    if (!isShown()) return;
    session.change(screen, { list: { ...session.latest(screen).list, count } });
    if (lines.length > 0) {
      const near = await nearMatches(session.latest(screen));
      if (isShown() && near > 0) session.change(screen, { near });
    } else if (text) {
      const problem = await parseQuery(text, withDerivedFields(screen.table)).then(describeUnknownChoice, messageOf);
      const nearest =
        !problem && screen.kind.spec.holdsRecords && derivedFieldsIn(screen.table, text).length === 0
          ? await inOwnSyntax(session.store, screen.table, text, signal)
          : undefined;
      if (isShown()) session.change(screen, { nearest, problem });
    }
    if (screen.kind.spec.holdsRecords && !signal.aborted)
      session.inBackground(PREPARING, async (idle) => session.store.prepareSearches?.(screen.table.name, idle));
  });
}

async function find({ contents, table, sort }: ListScreen, text: string, signal?: AbortSignal): Promise<Found> {
  if (contents?.find) return contents.find(table, text, { sort, signal, forgiving: true });
  const query = await parseQuery(text, table, { forgiving: true });
  return { query, selection: contents?.select({ query, sort }, signal) ?? NO_ROWS.selection };
}

function noteFound(session: Session, screen: ListScreen, { query, forgiveness }: Found): void {
  session.change(screen, {
    query: isEverything(query) ? undefined : query,
    forgiveness,
    exactRows: forgiveness && (() => forgiveness.exactRows),
    near: undefined,
    problem: undefined,
  });
}

/** Reads the list for what its search box now holds. Typing goes on meanwhile, and cancels it. */
export function searchInBackground(session: Session, screen: ListScreen): void {
  session.cancel(AFTERWARDS);
  session.cancel(PREPARING);
  session.inBackground(FIRST_PAGE, async (signal) => {
    const found = await find(screen, screen.input.text, signal);
    const list = await listAt(listOf(session, screen, found.selection), 0, listHeight(session, screen));
    await loadDerived(session, screen, screen.input.text);
    signal.throwIfAborted();
    noteFound(session, screen, found);
    session.change(screen, { searched: screen.input.text.trim(), nearest: undefined });
    await showRows(session, screen, list);
    lookUpRelated(session, session.latest(screen));
    finishInBackground(session, screen, list);
  });
}

export async function reloadList(session: Session, old: ListScreen): Promise<void> {
  if (isUpToDate(old, session.state)) return;
  const { overview, size } = session.state;
  const { spec } = old.kind;
  const table = spec.table(old.data, overview);
  if (!table) return close(session, old);
  const sort = old.sort && fieldNamed(withDerivedFields(table), old.sort.field) ? old.sort : undefined;
  // Before the load, so that one which fails or is stopped is not tried again at every key.
  session.change(old, { table, sort, target: undefined, loaded: { overview, size } });
  const contents = (old.loaded?.overview === overview && old.contents) || (await spec.load(session, old.data));
  session.change(old, { contents });
  const screen = { ...old, table, sort, contents };
  await dropLostMarks(session, screen);
  await sampleFields(session, screen);
  const hasSearchBox = spec.header.kind === 'search';
  if (hasSearchBox && old.focus === 'input' && !old.target) return searchInBackground(session, screen);
  const found = await find(screen, hasSearchBox ? screen.input.text : '');
  const list = await listKeeping(session, screen, found.selection, await rowToKeep(session, old));
  await loadDerived(session, screen, screen.input.text);
  noteFound(session, screen, found);
  await showRows(session, screen, list);
  if (hasSearchBox && list.lines.length === 0) session.change(screen, { focus: 'input' });
  finishInBackground(session, screen, list);
}
