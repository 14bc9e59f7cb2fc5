import type { BestOptions, Forgiveness, Found } from '../../../model/finding/best-search.js';
import type { Query } from '../../../model/query/query.js';
import { selectRows } from '../../../model/store/rows-selection.js';
import type { Overview, Selection, Wanted } from '../../../model/store/store.js';
import type { Row } from '../../../model/tables/row.js';
import type { Table } from '../../../model/tables/table.js';
import type { Line } from '../../drawing/line.js';
import type { Editor } from '../../input/editor.js';
import type { Key } from '../../input/key.js';
import type { Command, KeyMap, Listings, Screen, ScreenKind, Session } from '../../shell/session.js';
import type { RowScreen } from './row-screen.js';
import { highlightedRow, shownRows } from './row-screen.js';

/** What a list holds, until the library or the list's data changes. */
export interface ListContents<Item> {
  select(wanted: Pick<Wanted, 'query' | 'sort'>, signal?: AbortSignal): Selection;
  /** How its search box searches, where that is forgiving. */
  find?(table: Table, text: string, options: BestOptions): Promise<Found>;
  /** What a row stands for. */
  itemOf(row: Row): Item | undefined;
}

/** The line above the rows: some text, a search box that narrows them, or a box that takes other input. */
export type ListHeader<Data, Item> =
  | { readonly kind: 'text'; text(data: Data): string | Line }
  | {
      readonly kind: 'search';
      /** Keys that work in the box besides the usual ones. */
      readonly commands?: readonly Command<ListScreen<Data, Item>>[];
      /** Called when a person leaves the box, or the list. */
      onSearched?(session: Session, screen: ListScreen<Data, Item>): void;
    }
  | {
      readonly kind: 'prompt';
      label(data: Data): string;
      /** The arrow keys move among the rows meanwhile. */
      readonly hasCursor?: boolean;
      type(session: Session, key: Key, screen: ListScreen<Data, Item>): Promise<void> | void;
    };

/** One kind of list. `Data` is what it is opened with, and `Item` what each row stands for. */
export interface ListSpec<Data, Item>
  extends Pick<ScreenKind<ListScreen<Data, Item>>, 'listings' | 'draft' | 'beforeLeaving'>,
    Pick<KeyMap<ListScreen<Data, Item>>, 'scopes' | 'commands' | 'helpStart' | 'kiosk'> {
  /** The title of its keys in the help. */
  readonly help: string;
  /** Its rows are the library's own. */
  readonly holdsRecords?: boolean;
  readonly header: ListHeader<Data, Item>;
  /** What an import from here reads, where that is not the table beneath. */
  readonly importsInto?: Table;
  /** Its columns. Where there are none any more, the list closes. */
  table(data: Data, overview: Overview): Table | undefined;
  title(data: Data): string;
  /** Shown in place of rows when there are none. */
  whenEmpty(data: Data): string;
  load(session: Session, data: Data): Promise<ListContents<Item>> | ListContents<Item>;
  /** Lines about the highlighted item, to show instead of its row's fields. */
  describe?(session: Session, item: Item, data: Data): Promise<string[]> | string[];
}

export interface ListKind<Data, Item> extends ScreenKind<ListScreen<Data, Item>> {
  readonly spec: ListSpec<Data, Item>;
}

export interface ListScreen<Data = unknown, Item = unknown> extends RowScreen {
  readonly kind: ListKind<Data, Item>;
  readonly data: Data;
  readonly contents?: ListContents<Item>;
  readonly details?: readonly string[];
  /** The text in the header's box. */
  readonly input: Editor;
  readonly query?: Query;
  /** The text that the rows were found by. */
  readonly searched?: string;
  readonly nearest?: string;
  /** Why the search is wrong, where it found nothing. */
  readonly problem?: string;
  readonly forgiveness?: Forgiveness;
  /** How many of the rows are forgiven matches, once they are counted. */
  readonly near?: number;
}

export function isList(screen: Screen): screen is ListScreen {
  return 'spec' in screen.kind;
}

/** The contents of a list whose items are all at hand. */
export function listContents<Item>(
  table: Table,
  items: readonly Item[],
  rowOf: (item: Item, index: number) => Row,
): ListContents<Item> {
  const byRow = new Map(items.map((item, index) => [rowOf(item, index), item]));
  const rows = [...byRow.keys()];
  return { select: (wanted) => selectRows(table, rows, wanted), itemOf: (row) => byRow.get(row) };
}

/** The same, where the items are the rows themselves. */
export function rowContents(table: Table, rows: readonly Row[]): ListContents<Row> {
  return { select: (wanted) => selectRows(table, rows, wanted), itemOf: (row) => row };
}

export function highlightedItem<Data, Item>(screen: ListScreen<Data, Item>): Item | undefined {
  const row = highlightedRow(screen);
  return row && screen.contents?.itemOf(row);
}

/** A command's `run` that works on the highlighted item, and does nothing in an empty list. */
export function onItem<Data, Item>(
  run: (session: Session, item: Item, screen: ListScreen<Data, Item>) => Promise<void> | void,
): Command<ListScreen<Data, Item>>['run'] {
  return (session, _, screen) => {
    const item = highlightedItem(screen);
    return item === undefined ? undefined : run(session, item, screen);
  };
}

/** Returns the list other data, for which it is loaded afresh. */
export function setListData<Data, Item>(session: Session, screen: ListScreen<Data, Item>, data: Data): void {
  session.change(screen, { data, loaded: undefined, contents: undefined });
}

/** The `listings` of a list that prints as it is shown. */
export function printsAsShown<Data, Item>(session: Session, screen: ListScreen<Data, Item>): Listings {
  const title = screen.kind.spec.title(screen.data);
  return new Map([[`This list (${title})`, () => shownRows(session, screen, title)]]);
}
