import type { Drafts } from '../../model/ports/drafts.js';
import type { Exchange, FileLister } from '../../model/ports/exchange.js';
import type { PreferenceStore } from '../../model/ports/preferences.js';
import type { Store } from '../../model/store/store.js';
import type { Table } from '../../model/tables/table.js';

/** All that the screen needs from outside. The entry point supplies it. */
export interface Library {
  readonly store: Store;
  readonly user: string;
  readonly drafts: Drafts;
  readonly preferences: PreferenceStore;
  readonly exchange: Exchange;
  /** Only browsing and searching are offered. */
  readonly isKiosk?: boolean;
  /** A scratch copy of the sample library, which goes when the program ends. */
  readonly isDemo?: boolean;
}

/** What can be done when there is no catalog yet. */
export interface Welcome {
  readonly path: string;
  readonly files: FileLister;
  create(catalog?: Table): Promise<Library>;
  /** Gives the library, and a sentence on what it holds. */
  restore(backupPath: string): Promise<{ readonly library: Library; readonly summary: string }>;
  demo(): Promise<Library>;
}
