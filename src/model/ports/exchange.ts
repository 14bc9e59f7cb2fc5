import type { ReadOptions, Source } from '../import/source/source.js';
import type { Progress } from '../pace.js';
import type { LabelRun } from '../print/labels/labels.js';
import type { Paper } from '../print/paper.js';
import type { Listing, Printout } from '../print/printout.js';
import type { Notice, Wording } from '../remedy.js';
import type { SqlEvent } from '../sql/engine.js';
import type { SqlSession } from '../sql/sql-session.js';
import type { SaveOptions } from '../store/store.js';

/** What people call a file format. */
export interface FormatName {
  /** For the commands. */
  readonly name: string;
  /** For the screen. */
  readonly label: string;
  /** The usual one first. */
  readonly endings: readonly string[];
}

export function formatByEnding<Format extends FormatName>(
  formats: readonly Format[],
  path: string,
): Format | undefined {
  return formats.findLast(({ endings }) => endings.some((ending) => path.toLowerCase().endsWith(ending)));
}

/** A file, or a printer by its name; the empty name is the default printer. */
export type Destination = { readonly path: string } | { readonly printer: string };

export type PrintTarget = { readonly format: 'text' | 'pdf'; readonly paper: Paper } & Destination;

export interface PrintedLabels {
  readonly summary: string;
  /** What could not be printed as it should be. */
  readonly warnings: readonly string[];
}

export interface WrittenBackup {
  readonly summary: string;
  /** What is wrong with the library, and so with its backup. */
  readonly warnings: readonly Notice[];
}

export interface RestorePlan {
  /** What would be replaced, in a few lines. */
  readonly preview: readonly string[];
  restore(options?: SaveOptions & Progress): Promise<string>;
}

/** Each folder's name or path ends in a slash. */
export interface FolderListing {
  readonly path: string;
  /** Absent at the root. */
  readonly parent?: string;
  /** The files and then the folders, but not the hidden ones. */
  readonly names: readonly string[];
}

export interface FileLister {
  listFolder(path: string): Promise<FolderListing>;
  /** The first path that begins as the typed one does. */
  complete(typed: string): Promise<string | undefined>;
}

/** The library's dealings with other files and with printers. Writing gives a sentence on what was done. */
export interface Exchange extends FileLister {
  readonly exportFormats: readonly FormatName[];
  /** The size that is usual where this person is. */
  readonly paper: Paper;
  read(path: string, options: ReadOptions, progress?: Progress): Promise<Source>;
  export(
    listing: Listing,
    path: string,
    format: FormatName,
    options?: Progress & { readonly root?: string },
  ): Promise<string>;
  print(printout: Printout, target: PrintTarget, progress?: Progress): Promise<string>;
  printLabels(run: LabelRun, destination: Destination, progress?: Progress): Promise<PrintedLabels>;
  readText(path: string): Promise<string>;
  openSql(wording: Wording): Promise<SqlSession>;
  exportResult(
    events: AsyncIterable<SqlEvent>,
    path: string,
    format: 'csv' | 'tsv' | 'json' | 'jsonl',
  ): Promise<string>;
  backUp(path: string): Promise<WrittenBackup>;
  planRestore(path: string): Promise<RestorePlan>;
  exists(path: string): Promise<boolean>;
  /** The printers that can be used, the usual one first. The empty name is a usual one whose name is not known. */
  printers(): Promise<readonly string[]>;
  /** What to put before a new file's name so that it can be written: nothing, or the person's own folder. */
  writableFolder(): Promise<string>;
  /** In a login from another computer, the command that fetches a file to there. */
  fetchCommand(path: string): string | undefined;
}
