import type { BigIntStats } from 'node:fs';
import { link, readdir, stat, unlink } from 'node:fs/promises';
import { NAMES } from '../../../model/composers/variants.js';
import type { ChangeSet } from '../../../model/store/change-set.js';
import { FORGET } from '../../../model/store/erasure.js';
import { ifThere } from '../../system/system-error.js';
import type { TableText } from '../../text/table-text.js';
import type { Folder } from '../disk/folder.js';
import { fileOf, type Stamps, sizeOf, stampOf } from '../disk/stamps.js';
import { type NewFile, targetPath } from '../disk/transaction.js';
import { type Fingerprinter, fingerprinter } from './fingerprint.js';
import {
  checkpointFile,
  copiesOf,
  fieldsOf,
  folderIdentity,
  formatLastSeen,
  IS_COPY,
  LAST_SEEN_FILE,
  type LastSeen,
  lastingStamp,
  type OpenLoss,
  type ReplacedFile,
  replacedFile,
  type SeenTable,
  seenTable,
} from './last-seen.js';

/** The library as one transaction will leave it. */
export interface Outcome {
  readonly change: number;
  readonly texts: ReadonlyMap<string, TableText>;
  /** The tables' files that it writes. */
  readonly files: readonly NewFile[];
  /** Those of the files that it does not write. */
  readonly stamps: Stamps;
  readonly changeSet?: ChangeSet;
  /** The tables whose present text the history does not lead to. */
  readonly renewed: readonly string[];
  readonly notes?: Partial<Pick<LastSeen, 'losses' | 'replaced'>>;
}

/** A checkpoint is due after this many saves, or a hundred times as many rows. */
const MOST_DRIFT = 200;
const ROWS_PER_DRIFT = 100;
const REPLACED_KEPT_MS = 24 * 3600 * 1000;

interface Renewal {
  readonly text: TableText;
  readonly pieces: readonly Buffer[];
  readonly isWritten: boolean;
  /** Undefined where a new checkpoint is written. */
  readonly drift?: number;
  fingerprint?: string;
}

/** The part of a transaction that records what this program has now seen. */
export class Sighting {
  /** Known once the transaction has described its files. */
  seen?: LastSeen;
  private readonly renewals = new Map<string, Renewal>();

  private constructor(
    private readonly folder: Folder,
    private readonly earlier: LastSeen | undefined,
    private readonly outcome: Outcome,
    private readonly identity: string,
    private readonly fingerprintOf: Fingerprinter,
  ) {
    for (const [table, text] of outcome.texts) {
      const written = outcome.files.find(({ name }) => name === fileOf(table));
      const isRenewed = this.reshapes(table) || outcome.renewed.includes(table);
      if (!written && !isRenewed) continue;
      const pieces = written?.pieces ?? text.toFile();
      this.renewals.set(table, {
        text,
        pieces,
        isWritten: !!written,
        drift: isRenewed ? undefined : this.driftOf(table),
      });
    }
  }

  static async of(folder: Folder, earlier: LastSeen | undefined, outcome: Outcome): Promise<Sighting> {
    const identity = folderIdentity(await stat(folder.path, { bigint: true }));
    return new Sighting(folder, earlier, outcome, identity, await fingerprinter());
  }

  get checkpoints(): NewFile[] {
    return [...this.renewals].flatMap(([table, { pieces, drift }]) =>
      drift === undefined ? { name: checkpointFile(table), pieces } : [],
    );
  }

  readonly takeFingerprints = (): void => {
    for (const renewal of this.renewals.values()) renewal.fingerprint ??= this.fingerprintOf(renewal.pieces);
  };

  readonly describe = (written: ReadonlyMap<string, BigIntStats>): NewFile => {
    const { earlier, outcome } = this;
    this.takeFingerprints();
    const tables = [...outcome.texts.keys()].flatMap((table) => {
      const seen = this.tableAfter(table, written.get(fileOf(table)));
      return seen ? [[table, seen] as const] : [];
    });
    const reverses = outcome.changeSet?.reverses;
    const { losses = [], replaced = [] } = { ...earlier, ...outcome.notes };
    const latest = new Map([...replaced, ...this.beingReplaced()].map((file) => [file.table, file]));
    this.seen = {
      change: outcome.change,
      folder: this.identity,
      tables: Object.fromEntries(tables),
      replaced: [...latest.values()].filter((file) => !this.releases(file)),
      losses: losses
        .filter(({ change }) => change === undefined || change !== reverses)
        // The bytes from before a loss are of no use once the table has changed again.
        .map((loss) => (this.outdates(loss) ? { ...loss, fingerprints: undefined } : loss)),
    };
    return { name: LAST_SEEN_FILE, pieces: [formatLastSeen(this.seen)] };
  };

  /** A pause in another program's writing can outlast any wait, so its file lives on, to take what follows. */
  readonly keepReplaced = async (): Promise<void> => {
    for (const replaced of this.beingReplaced()) {
      const path = this.folder.pathOf(replacedFile(replaced));
      await ifThere(unlink(path));
      // Some file systems have no hard links, and saving must work there too.
      await link(targetPath(this.folder, fileOf(replaced.table)), path).catch(() => undefined);
    }
  };

  /** Deletes the copies that are no longer needed. One that stays only takes room, until the next time. */
  async sweep(): Promise<void> {
    const needed = copiesOf(this.seen);
    if (this.earlier && copiesOf(this.earlier).every((name) => needed.includes(name))) return;
    const names = await readdir(this.folder.path).catch(() => []);
    const needless = names.filter((name) => IS_COPY.test(name) && !needed.includes(name));
    await Promise.allSettled(needless.map((name) => unlink(this.folder.pathOf(name))));
  }

  private outdates({ table = '', change }: OpenLoss): boolean {
    return change !== this.outcome.change && this.renewals.has(table) && !!this.outcome.changeSet;
  }

  private reshapes(table: string): boolean {
    return !!this.outcome.changeSet?.reshapes?.some((reshape) => reshape.table === table);
  }

  private driftOf(table: string): number | undefined {
    const before = seenTable(this.earlier, table);
    const rows = this.outcome.changeSet?.changes.reduce((sum, change) => sum + Number(change.table === table), 0);
    // A repair has no rows to replay, and a merge of names takes empty headings that its rows do not tell of.
    if (!before || !rows || this.outcome.changeSet?.changes.some((change) => change.table === NAMES.name))
      return undefined;
    const drift = before.drift + 1 + Math.floor(rows / ROWS_PER_DRIFT);
    // Many deletes would leave the checkpoint far larger than the catalog.
    return drift < MOST_DRIFT && rows <= ROWS_PER_DRIFT + before.count / 10 ? drift : undefined;
  }

  private beingReplaced(): ReplacedFile[] {
    const { files, change } = this.outcome;
    return Object.entries(this.earlier?.tables ?? {}).flatMap(
      ([table, { isOwn, fingerprint, stamp, size, fields }]) => {
        if (isOwn || !stamp || !files.some(({ name }) => name === fileOf(table))) return [];
        const file = { table, fingerprint, stamp, size, fields, change, time: Date.now() };
        return this.releases(file) ? [] : file;
      },
    );
  }

  private releases({ table, time }: ReplacedFile): boolean {
    const { changeSet, renewed, texts, files, notes } = this.outcome;
    // The file would keep the names that are being erased.
    if (changeSet?.action === FORGET && (renewed.includes(table) || !texts.has(table))) return true;
    // Only a save of one's own lets an old file go, since late writes are brought in before that.
    return files.length > 0 && !notes && Date.now() - time > REPLACED_KEPT_MS;
  }

  private tableAfter(table: string, stats: BigIntStats | undefined): SeenTable | undefined {
    const before = seenTable(this.earlier, table);
    const renewal = this.renewals.get(table);
    if (!renewal) return before;
    const { text, pieces, isWritten, drift, fingerprint = '' } = renewal;
    const stamp = lastingStamp(isWritten ? stampOf(stats) : this.outcome.stamps.get(fileOf(table)));
    return {
      fingerprint,
      stamp,
      size: sizeOf(pieces),
      count: text.count,
      fields: fieldsOf(text),
      isOwn: isWritten || (!!before?.isOwn && before.stamp === stamp && before.fingerprint === fingerprint),
      checkpoint: before && drift !== undefined ? before.checkpoint : { change: this.outcome.change, fingerprint },
      drift: drift ?? 0,
    };
  }
}
