import { constants } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { messageOf, Refusal } from '../../model/refusal.js';
import type { Eraser, Erasure, PastEntry } from '../../model/store/erasure.js';
import { erasingRows } from '../../model/store/erasure.js';
import { RECORDS, type Table } from '../../model/tables/table.js';
import { parseSchema } from '../schema/schema-toml.js';
import { using } from '../system/file-handles.js';
import { codeOf, explained } from '../system/system-error.js';
import { splice } from '../text/edit/splice.js';
import { DRAFT_PREFIX, type Folder, HISTORY_FILE, SCHEMA_FILE } from './disk/folder.js';
import { fileOf } from './disk/stamps.js';
import type { NewFile } from './disk/transaction.js';
import { ErasableLog } from './history/erase-log.js';
import { textOfCopy } from './history/former-text.js';
import type { LibraryState } from './library-state.js';
import { copiesOf, IS_COPY, LAST_SEEN_FILE } from './tracking/last-seen.js';

/** The fields and the history that a copy belongs with. */
interface Origin {
  readonly tables: readonly Table[];
  readonly eraser: Eraser;
  /** The last change that the copy has, where that history goes on. */
  readonly change?: number;
}

const RESTORE_COPY = /^(\w+)(?:\.txt|\.jsonl|\.toml)?\.(before-restore-\d+\.bak)$/;
const NUMBERED_COPY = /^(\w+)\.(?:before|late)-(\d+)\.bak$/;
const OF_A_SAVE = /^(lock|pending\.json|pending-\d+\.tmp)$/;

/** What an erasure does to the folder's files, apart from the tables, the history and the drafts. */
export class ErasedCopies {
  readonly rewritten: NewFile[] = [];
  /** Copies for tracking that a crash left behind, and that nothing needs. */
  readonly needless: string[] = [];
  readonly warnings: string[] = [];
  private readonly restores = new Map<string, Promise<Origin>>();
  private readonly tables: readonly Table[];
  private names: readonly string[] = [];

  private constructor(
    private readonly folder: Folder,
    state: LibraryState,
    private readonly history: readonly PastEntry[],
    private readonly erasure: Erasure,
  ) {
    this.tables = Array.from(state.texts.values(), ({ columns }) => columns.table);
  }

  static async plan(
    folder: Folder,
    state: LibraryState,
    history: readonly PastEntry[],
    erasure: Erasure,
  ): Promise<ErasedCopies> {
    const copies = new ErasedCopies(folder, state, history, erasure);
    const inUse = [
      SCHEMA_FILE,
      HISTORY_FILE,
      LAST_SEEN_FILE,
      ...copiesOf(state.seen),
      ...[...state.texts.keys()].map(fileOf),
    ];
    copies.names = await readdir(folder.path).catch((error: unknown) =>
      codeOf(error) === 'ENOENT' ? [] : Promise.reject(error),
    );
    for (const name of copies.names) {
      if (inUse.includes(name) || OF_A_SAVE.test(name) || name.startsWith(DRAFT_PREFIX)) continue;
      if (IS_COPY.test(name)) copies.needless.push(name);
      else await copies.examine(name).catch((error: unknown) => copies.noteFailure(name, error));
    }
    return copies;
  }

  private async examine(name: string): Promise<void> {
    const [, restored, suffix] = RESTORE_COPY.exec(name) ?? [];
    const [, numbered, change] = NUMBERED_COPY.exec(name) ?? [];
    const subject = restored ?? numbered;
    if (name.startsWith(`${HISTORY_FILE}.`) ? suffix : numbered === 'history') return this.eraseLog(name, suffix);
    if (!subject) return this.noteIfMentioned(name);
    if (subject === RECORDS || !this.erasure.tables.includes(subject)) return;
    return this.eraseTable(name, subject, await (suffix ? this.restoreOf(suffix) : this.originAt(Number(change) - 1)));
  }

  private async eraseLog(name: string, suffix?: string): Promise<void> {
    const log = new ErasableLog(await this.read(name));
    const tables = suffix ? await this.tablesOfRestore(suffix) : this.tables;
    const { pieces, entries } = log.erased(this.erasure.forCopy(tables, log.entries), this.erasure);
    if (entries > 0) this.rewritten.push({ name, pieces });
  }

  private async eraseTable(name: string, table: string, { tables, eraser, change }: Origin): Promise<void> {
    const fields = tables.find((each) => each.name === table)?.fields.map((field) => field.name);
    if (!fields) return this.noteIfMentioned(name);
    const text = await textOfCopy(await this.read(name), table, fields);
    const rows = Array.from({ length: text.count }, (_, record) => text.row(record));
    const changes = erasingRows(eraser, table, rows, change);
    if (changes.length > 0) this.rewritten.push({ name, pieces: splice(text, changes).text.toFile() });
  }

  /** The tables had then the fields that the next reshape of each found. */
  private originAt(change: number): Origin {
    const later = this.history.flatMap(({ id, reshapes = [] }) => (id > change ? reshapes : []));
    return { tables: [...later.flatMap(({ before }) => before ?? []), ...this.tables], eraser: this.erasure, change };
  }

  /** A restore keeps the old schema and history beside the old tables, unless someone has since deleted them. */
  private restoreOf(suffix: string): Promise<Origin> {
    const read = async (): Promise<Origin> => {
      const name = `${HISTORY_FILE}.${suffix}`;
      const history = this.names.includes(name) ? new ErasableLog(await this.read(name)).entries : [];
      const tables = await this.tablesOfRestore(suffix);
      return { tables, eraser: this.erasure.forCopy(tables, history) };
    };
    const origin = this.restores.get(suffix) ?? read();
    this.restores.set(suffix, origin);
    return origin;
  }

  private async tablesOfRestore(suffix: string): Promise<readonly Table[]> {
    const name = `${SCHEMA_FILE}.${suffix}`;
    return this.names.includes(name)
      ? parseSchema((await this.read(name)).toString(), this.folder.shortPathOf(name))
      : this.tables;
  }

  private async noteIfMentioned(name: string): Promise<void> {
    const bytes = await this.read(name);
    // A spreadsheet may have saved it in a code page or in UTF-16.
    if ([bytes.toString(), bytes.toString('latin1').replaceAll('\0', '')].some(this.erasure.isMentionedIn))
      this.warnings.push(
        `${this.folder.shortPathOf(name)} holds an erased name, but is not a copy that this program can clean. Edit or delete it.`,
      );
  }

  private noteFailure(name: string, error: unknown): void {
    const path = this.folder.shortPathOf(name);
    const refusal = explained(error, 'read it');
    if (!(refusal instanceof Refusal)) throw error;
    this.warnings.push(`${path} was not cleaned, so delete it if it is not needed. ${messageOf(refusal)}`);
  }

  private read(name: string): Promise<Buffer> {
    return using(this.folder.open(name, constants.O_RDONLY), (handle) => handle.readFile());
  }
}
