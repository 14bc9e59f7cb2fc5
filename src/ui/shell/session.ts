import type { Draft } from '../../model/ports/drafts.js';
import type { Listing } from '../../model/print/printout.js';
import type { Remedy } from '../../model/remedy.js';
import type { Overview, Store } from '../../model/store/store.js';
import type { Row } from '../../model/tables/row.js';
import type { Table } from '../../model/tables/table.js';
import type { Choice, ChoiceKey } from '../drawing/frame.js';
import type { Size } from '../drawing/layout.js';
import type { Line } from '../drawing/line.js';
import type { Key } from '../input/key.js';
import type { Library } from './library.js';

// A screen acts through the session, and the session holds the screens, so these types share a file.

export type Action = (session: Session) => Promise<void> | void;

export interface Button {
  readonly label: string;
  readonly run: Action;
}

/** One open screen. Each kind extends this with its own state. */
export interface Screen {
  readonly id: number;
  readonly kind: ScreenKind<Screen>;
}

/** What can be printed or exported, by the name that a person picks it by. The likeliest comes first. */
export type Listings = ReadonlyMap<string, () => Promise<Listing> | Listing>;

/** All that one kind of screen does. */
export interface ScreenKind<S extends Screen> {
  /**
   * `records` lists rows of the library, and `list` anything else. A `dialog` is a form or a page of text, which
   * closes when its work is done. A `popup` is a menu or a question, which lies over the screen beneath.
   */
  readonly layer: 'records' | 'list' | 'dialog' | 'popup';
  /** One for each place that the keys can go. The help lists them all. */
  readonly keyMaps: readonly KeyMap<S>[];
  keyMapOf(screen: S): KeyMap<S>;
  /** The lines under the menubar, or for a popup its box. */
  view(screen: S, state: UiState): readonly Line[] | Choice;
  /** For the status line, while there is no message. */
  hint?(screen: S, state: UiState): string | undefined;
  listings(session: Session, screen: S): Listings;
  /** Called before and after each key, to follow the library and the window. */
  refresh?(session: Session, screen: S): Promise<void> | void;
  /** What a dropped connection would lose. */
  draft?(screen: S, state: UiState): Draft | undefined;
  /** Whether it has typing that Esc would put at risk. */
  holdsTyping?(screen: S): boolean;
  /** Called once its unsaved typing has been given up, and what that made way for is done. */
  afterDiscarding?(session: Session, screen: S): void;
  /** Called once it is closed, by whatever means. */
  afterClosing?(session: Session, screen: S): void;
  /** Called before a menu's command that may take the screen away. */
  beforeLeaving?(session: Session, screen: S): Promise<void>;
}

/**
 * Where a shared command's keys work. `anywhere` and `screen`, which is all but the popups, need no declaring.
 * - `list`: the cursor is in a list, so no text is being edited. `records`: it is of the library's rows.
 * - `record`: the cursor is on one such row. `searchBox`: it is in a search box.
 * - `markable`: it is on a row that can be marked.
 * - `main`: a record can be added from here, and the list sorted.
 */
export type Scope =
  | 'anywhere'
  | 'screen'
  | 'list'
  | 'records'
  | 'record'
  | 'markable'
  | 'searchBox'
  | 'main'
  | 'searchable'
  | 'undoable'
  | 'printable';

export interface HelpSection {
  readonly title: string;
  /** Keys or an example, and what they do. */
  readonly entries: readonly (readonly [string, string])[];
}

export interface KeyMap<S extends Screen> {
  /** Its section of the help, with any entries that no command gives. */
  readonly help: HelpSection;
  /** The title of the section that follows the help's tasks, if not its own. Empty for the usual order. */
  readonly helpStart?: string;
  /** It is reached at a public terminal too. */
  readonly kiosk?: boolean;
  readonly scopes: readonly Scope[];
  /** They come before the shared commands on the same keys. */
  readonly commands: readonly Command<S>[];
  /** Takes typing, and any other key that no command has. */
  otherKey(session: Session, key: Key, screen: S): Promise<void> | void;
}

/** Drives a key, its entry in the footer, the help and the docs. */
export interface Command<S extends Screen = Screen> {
  readonly label: string;
  /** What it does, for the help. A command without this is left out there. */
  readonly help?: string;
  /** Other words that the palette finds it by. */
  readonly words?: string;
  /** The first is the one that the footer and the menu show. A screen's rare commands have none: the palette runs them. */
  readonly keys: readonly string[];
  /** Its place in the footer. The highest numbers below 90 give way first in a narrow window. */
  readonly footer?: number;
  /** A shorter label for the footer. */
  readonly short?: string;
  /** A label for the footer that depends on the screen. */
  labelOn?(screen: S): string | undefined;
  /** Why it cannot be used now. Empty where another command takes the key instead. */
  whyNot?(state: UiState, screen: S): string | undefined;
  run(session: Session, key: Key, screen: S): Promise<void> | void;
}

export const MENUS = ['File', 'Search', 'Browse', 'Edit', 'Loans', 'Tools', 'Quit'] as const;
export type MenuName = (typeof MENUS)[number];

/** A command that belongs to no one screen. From its menu it can be run anywhere. */
export interface SharedCommand extends Command {
  readonly scopes: readonly Scope[];
  readonly menu?: MenuName;
  /** Whether its menu shows it at once, as it should once the library uses the feature. Otherwise More… holds it. */
  isInFront?(state: UiState): boolean;
  /** Another entry leads to it, so its menu shows it only when its name is typed. */
  readonly isUnlisted?: boolean;
  /** It is offered at a public terminal too. */
  readonly kiosk?: boolean;
  /** For a command that is seldom needed: it is out of the menu, and its key does nothing, until this holds. */
  isOffered?(state: UiState): boolean;
  /** It leaves the open screens as they are, so their `beforeLeaving` is not called. */
  readonly keepsScreens?: boolean;
}

/** How to take up a draft that an earlier run left. */
export interface DraftOffer {
  /** "form", and what completes "you were …". */
  readonly noun: string;
  readonly doing: string;
  readonly restore: Action;
}

/** Opens a form again for its draft. `about` is the row that the form was opened for. */
export type FormOpener = (session: Session, about: Row) => Promise<void> | void;

/** One job in the help. */
export interface Task {
  readonly title: string;
  readonly steps: string;
  /** It can be done at a public terminal too. */
  readonly kiosk?: boolean;
}

/** What a feature adds to the screen. `features/index.ts` lists them. */
export interface Feature {
  readonly commands: readonly SharedCommand[];
  /** Sections that follow the keys in the help. */
  readonly help?: readonly HelpSection[];
  /** Called after anyone's change, once the overview has been read. */
  onLibraryChange?(session: Session): Promise<void>;
  /** What is wrong until a person acts, for the status line. */
  notice?(state: UiState): string | undefined;
  /** A few words to show with a row. */
  noteOn?(state: UiState, table: Table, row: Row): string | undefined;
  /** What other rows have to do with this one, by label, for its details. It is looked up in the background. */
  relatedTo?(session: Session, table: Table, row: Row, signal: AbortSignal): Promise<Row>;
  offerDraft?(state: UiState, draft: Draft): DraftOffer | undefined;
  /** By the `name` of each form that it asks in. */
  readonly forms?: Readonly<Record<string, FormOpener>>;
  /** What it can do about a refusal, which is then offered instead of described. */
  readonly remedies?: Partial<Record<Remedy['setting'], Button>>;
}

export interface Registry {
  /** Menus list their commands in this order. */
  readonly features: readonly Feature[];
  /** The help lists their keys in this order. */
  readonly screens: readonly ScreenKind<Screen>[];
  /** The help opens with these. */
  readonly tasks: readonly Task[];
  /** Shows a refusal as a question whose first answer puts it right. */
  offerRemedy(session: Session, message: string, remedy: Button): void;
}

export interface Status {
  readonly text: string;
  readonly tone: 'plain' | 'done' | 'problem';
}

export interface UiState {
  readonly registry: Registry;
  readonly isKiosk?: boolean;
  readonly size: Size;
  /** It has no tables until a library is open. */
  readonly overview: Overview;
  /** Each covers the one before. */
  readonly screens: readonly Screen[];
  /** What features keep beyond their screens; see `Slot`. */
  readonly slots: ReadonlyMap<object, unknown>;
  /** Counts the keys, so that a screen can tell whether one directly follows another. */
  readonly keyCount: number;
  readonly status?: Status;
  /** Why the library cannot be reached, for as long as that lasts. */
  readonly outage?: string;
  /** Something slow is under way, and Esc would stop it. */
  readonly busy?: string;
  /** A key is taking long, and has nothing more exact to say. */
  readonly isWorking?: boolean;
}

export interface Terminal {
  redraw(): void;
  bell(): void;
  /** `farewell` stays in the terminal afterwards. */
  exit(farewell?: string): void;
  /** Returns what to tell the person about an unexpected error. */
  reportCrash(error: unknown): string;
  /** Hands a key to the open popup's list. Returns the position of the item that the list highlights or chooses. */
  pressInChoice(state: UiState, key: ChoiceKey): Promise<number>;
  /** Hands a key to the open popup's text input. Returns the text that it then holds. */
  typeInChoice(state: UiState, key: Key): Promise<string>;
}

export interface Session {
  readonly state: UiState;
  readonly library: Library;
  readonly store: Store;
  readonly terminal: Terminal;
  newId(): number;
  set(change: Partial<UiState>): void;
  change<S extends Screen>(screen: S, change: Partial<S>): void;
  /** The screen as it is now. */
  latest<S extends Screen>(screen: S): S;
  say(text: string, tone?: Status['tone']): void;
  /** Brings the screen up to date now, for an action that goes on after its own save. */
  catchUp(): Promise<void>;
  /** Starts work that keys need not wait for. Newer work under the same name cancels it. */
  inBackground(name: string, work: (signal: AbortSignal) => Promise<void>): void;
  cancel(name: string): void;
  finished(name: string): Promise<void>;
  /** Runs work that may be slow. It can show how it is getting on, and Esc then stops it. */
  runCancellable<T>(work: (signal: AbortSignal, report: (progress: string) => void) => Promise<T>): Promise<T>;
  /** Writes the draft now. False if it could not be kept. */
  flushDraft(): boolean;
}
