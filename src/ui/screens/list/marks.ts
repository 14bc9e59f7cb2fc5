import { Refusal } from '../../../model/refusal.js';
import { spellingOf } from '../../../model/store/grouping.js';
import type { Store } from '../../../model/store/store.js';
import { allRows, pagesOf } from '../../../model/store/store.js';
import { composerName, type Row, rowIdentity } from '../../../model/tables/row.js';
import type { Table } from '../../../model/tables/table.js';
import { RECORDS } from '../../../model/tables/table.js';
import { spellingKey } from '../../../model/text/fold.js';
import { counted } from '../../../model/text/wording.js';
import type { Session, UiState } from '../../shell/session.js';
import { Slot } from '../../shell/slot.js';
import type { ListScreen } from './list-screen.js';
import { isList } from './list-screen.js';
import type { RowScreen } from './row-screen.js';

type MarkPlace = Pick<Table, 'name'>;

/** For each table of the library, and for each other list while it is open, its marked rows by `markKeys`. */
const MARKS = new Slot<ReadonlyMap<string, ReadonlyMap<string, Row>>>(new Map());

/** A key for each row. Identical copies are told apart by counting them. */
export function markKeys(rows: readonly Row[]): string[] {
  const seen = new Map<string, number>();
  return rows.map((row) => {
    const identity = rowIdentity(row);
    seen.set(identity, (seen.get(identity) ?? 0) + 1);
    return `${identity}${seen.get(identity)}`;
  });
}

export function hasMarks(state: UiState): boolean {
  return MARKS.of(state).size > 0;
}

/** Where a list's marks are kept. The library's rows stay marked from one list of them to the next. */
export function markPlace({ id, kind, table }: RowScreen): MarkPlace {
  return kind.layer === 'records' ? table : { name: `#${id}` };
}

export function marksOn(state: UiState, screen: RowScreen): ReadonlyMap<string, Row> | undefined {
  return marksIn(state, markPlace(screen));
}

export function marksIn(state: UiState, { name }: MarkPlace): ReadonlyMap<string, Row> | undefined {
  return MARKS.of(state).get(name);
}

export function setMarks(session: Session, { name }: MarkPlace, rows: ReadonlyMap<string, Row>): void {
  const marks = new Map(MARKS.of(session.state)).set(name, rows);
  if (rows.size === 0) marks.delete(name);
  MARKS.set(session, marks);
}

export function markOnly(session: Session, place: MarkPlace, rows: readonly Row[]): void {
  setMarks(session, place, new Map(markKeys(rows).map((key, index) => [key, rows[index] as Row])));
}

export function clearMarks(session: Session): void {
  MARKS.set(session, new Map());
}

/** Has a row's mark follow it when it is modified, and go when it is deleted. */
export function moveMark(session: Session, table: Table, before: Row, after: Row | undefined): void {
  const [key = ''] = markKeys([before]);
  const marks = marksIn(session.state, table);
  if (marks?.has(key))
    markOnly(
      session,
      table,
      [...marks].flatMap(([other, row]): Row | Row[] => (other === key ? (after ?? []) : row)),
    );
}

/** In the usual order, the rows of the table that these could be: in the catalog, only their composers'. */
async function* pagesAround(store: Store, table: string, rows: readonly Row[]): AsyncGenerator<Row[]> {
  const keys = new Set(rows.map((row) => spellingKey(composerName(row))));
  if (table !== RECORDS) return yield* pagesOf(store.select({ table }));
  for (const group of await store.groups('composer'))
    if (keys.has(spellingOf(group))) yield* pagesOf(store.select({ group: { by: 'composer', name: group.name } }));
}

/** The marked rows among these pages. Marks on rows that someone has since changed are dropped, with a refusal. */
async function markedAmong(
  session: Session,
  place: MarkPlace,
  pages: (marked: readonly Row[]) => AsyncIterable<Row[]>,
): Promise<Row[]> {
  const marked = [...(marksIn(session.state, place)?.values() ?? [])];
  const wanted = new Map<string, number>();
  for (const identity of marked.map(rowIdentity)) wanted.set(identity, (wanted.get(identity) ?? 0) + 1);
  const found: Row[] = [];
  for await (const rows of pages(marked)) {
    for (const row of rows) {
      const identity = rowIdentity(row);
      const left = wanted.get(identity);
      if (left) wanted.set(identity, left - 1);
      if (left) found.push(row);
    }
  }
  if (found.length === marked.length) return found;
  markOnly(session, place, found);
  throw new Refusal(
    `Changed since being marked, and now unmarked: ${counted(marked.length - found.length, 'record')}. Check the marks, then try again.`,
  );
}

/** In the usual order. */
export function markedRows(session: Session, table: Table): Promise<Row[]> {
  return markedAmong(session, table, (marked) => pagesAround(session.store, table.name, marked));
}

/** The same for any list, with those that its search hides. */
export function markedOn(session: Session, screen: RowScreen): Promise<Row[]> {
  if (screen.kind.layer === 'records' || !isList(screen)) return markedRows(session, screen.table);
  return markedAmong(session, markPlace(screen), () => pagesOf(screen.contents?.select({}) ?? screen.list.selection));
}

/** Another list's marks go when their rows do, as after a return. */
export async function dropLostMarks(session: Session, screen: ListScreen): Promise<void> {
  const marks = screen.kind.layer === 'records' ? undefined : marksOn(session.state, screen);
  if (!marks || !screen.contents) return;
  const present = new Set(markKeys(await allRows(screen.contents.select({}))));
  setMarks(session, markPlace(screen), new Map([...marks].filter(([key]) => present.has(key))));
}

/** For each line in view, the keys of its records. */
export function markKeysInView({ list }: RowScreen): string[][] {
  const keys = markKeys(list.lines.flatMap(({ records }) => records));
  return list.lines.map(({ records }) => keys.splice(0, records.length));
}

/** The marked rows that the list does not show at the moment. A closed fold hides its records. */
export function marksOutOfSight(state: UiState, screen: RowScreen): Row[] {
  const shown = new Set(markKeysInView(screen).flatMap((keys) => (keys.length === 1 ? keys : [])));
  return [...(marksOn(state, screen) ?? [])].flatMap(([key, row]) => (shown.has(key) ? [] : [row]));
}
