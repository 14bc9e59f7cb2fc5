import { isLinkTable } from '../../model/links/links.js';
import type { Progress } from '../../model/pace.js';
import { Refusal } from '../../model/refusal.js';
import type { Notice } from '../../model/remedy.js';
import type { SaveOptions, Store } from '../../model/store/store.js';
import { READ_ONLY } from '../../model/store/store.js';
import type { Table } from '../../model/tables/table.js';
import { counted } from '../../model/text/wording.js';
import type { Contents } from './contents.js';
import { catalogOf } from './contents.js';
import type { LoggedEntry } from './logged-entry.js';

/** A library as it is copied, backed up and restored. */
export interface WholeLibrary {
  readonly contents: Contents;
  /** Oldest first. */
  readonly history: readonly LoggedEntry[];
  /** Why rows may be missing from it, so that an earlier backup is worth more. */
  readonly losses?: readonly Notice[];
  /** Any other damage that was met. */
  readonly flaws?: readonly Notice[];
}

export function describeLibrary({ contents, history }: WholeLibrary): string {
  return [
    counted(catalogOf(contents).count, 'record'),
    counted([...contents.texts.keys()].filter((name) => !isLinkTable(name)).length - 1, 'other table'),
    counted(history.length, 'change'),
  ].join(', ');
}

/** A store, with what the commands need beyond the model's rules. */
export interface Backend extends Store {
  /** The catalog's real path, where it is a file. */
  readonly catalogPath: string | undefined;
  readonly tables: readonly Table[];
  /** The library at one moment, while others go on editing. */
  whole(progress?: Progress): Promise<WholeLibrary>;
  /** Puts another library in its place, in one step. Returns anything that the person should know. */
  replaceWith(library: WholeLibrary, options?: SaveOptions & Progress): Promise<string | undefined>;
}

export class MissingLibrary extends Refusal {
  constructor(readonly place: string) {
    super(`There is no catalog at ${place}.`, { remedy: { setting: 'catalog' } });
  }
}

export function isAddress(target: string): boolean {
  return /^[a-z]+:\/\//i.test(target);
}

export const OPENED_READ_ONLY: Notice = { message: READ_ONLY, remedy: { setting: 'readOnly' } };
