import { lstatSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import type { Draft, Drafts, KeptDraft } from '../../model/ports/drafts.js';
import { newerFormat } from '../../model/refusal.js';
import type { Erasure } from '../../model/store/erasure.js';
import { stateFolder } from '../system/state-folder.js';
import { codeOf } from '../system/system-error.js';
import { DRAFT_PREFIX, Folder } from './disk/folder.js';

const VERSION = 1;
const ROW = v.custom<Record<string, string>>(
  (row) => typeof row === 'object' && row !== null && Object.values(row).every((value) => typeof value === 'string'),
);
const STORED = v.object({
  time: v.pipe(v.string(), v.isoTimestamp()),
  pid: v.number(),
  table: v.string(),
  values: ROW,
  before: v.optional(ROW),
  lastChange: v.optional(v.number()),
});

function isRunning(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch {
    return false;
  }
}

interface DraftFolder {
  readonly path: string;
  make(): Promise<unknown>;
}

/** Beside a catalog file; or for a library on a server, in the user's own folder for such state. */
export function draftFolder(catalogPath: string | undefined, name: string): DraftFolder {
  const folder = catalogPath && new Folder(catalogPath);
  if (folder) return { path: folder.path, make: async () => folder.prepare(await folder.catalogAccess()) };
  const path = join(stateFolder(), encodeURIComponent(name));
  return { path, make: () => mkdir(path, { recursive: true, mode: 0o700 }) };
}

function namesIn(path: string): string[] {
  try {
    return readdirSync(path);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'EACCES'].includes(codeOf(error) ?? '')) return [];
    throw error;
  }
}

function draftIn(text: string): v.InferOutput<typeof STORED> | undefined {
  try {
    return v.parse(STORED, JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** A name that begins with `#` is no table's or field's, so what it holds is free text. */
function holdsErased({ table, values, before = {} }: Draft, erasure: Erasure): boolean {
  return [values, before].some(
    (row) =>
      erasure.row(table, row) !== row ||
      Object.entries(row).some(
        ([field, text]) => (table[0] === '#' || field[0] === '#') && erasure.isMentionedIn(text),
      ),
  );
}

/** Deletes the drafts, anyone's, that hold an erased name. A trial only counts them. */
export function eraseDrafts(
  folder: string,
  erasure: Erasure,
  isTrial?: boolean,
): { count: number; warnings: string[] } {
  let count = 0;
  const warnings: string[] = [];
  for (const name of namesIn(folder).filter((each) => each.startsWith(DRAFT_PREFIX))) {
    const path = join(folder, name);
    try {
      if (!lstatSync(path).isFile()) continue;
      const text = readFileSync(path, 'utf8');
      const draft = draftIn(text);
      if (!(draft ? holdsErased(draft, erasure) : erasure.isMentionedIn(text))) continue;
      if (!isTrial) rmSync(path);
      count++;
      if (draft && isRunning(draft.pid))
        warnings.push(`A form with an erased name is still open, in process ${draft.pid}. Have it closed unsaved.`);
    } catch (error) {
      if (!codeOf(error)) throw error;
      if (codeOf(error) !== 'ENOENT')
        warnings.push(`${path} is an unsaved form that you may not read or delete. Ask its owner to discard it.`);
    }
  }
  return { count, warnings };
}

/** Each run's unsaved form is a file of its own, which only its user can read. */
export class FileDrafts implements Drafts {
  private readonly uid = process.getuid?.() ?? 0;
  private readonly prefix = `${DRAFT_PREFIX}${this.uid}-`;
  private readonly ownName = `${this.prefix}${Date.now()}-${process.pid}.json`;

  constructor(private readonly folder: DraftFolder) {}

  async prepare(): Promise<void> {
    await this.folder.make();
  }

  keep(draft: Draft | undefined): void {
    const path = join(this.folder.path, this.ownName);
    rmSync(draft ? `${path}.tmp` : path, { force: true });
    if (!draft) return;
    const stored = { version: VERSION, time: new Date().toISOString(), pid: process.pid, ...draft };
    writeFileSync(`${path}.tmp`, `${JSON.stringify(stored)}\n`, { mode: 0o600, flag: 'wx' });
    renameSync(`${path}.tmp`, path);
  }

  left(): KeptDraft[] {
    return namesIn(this.folder.path)
      .filter((name) => name.startsWith(this.prefix) && name.endsWith('.json') && name !== this.ownName)
      .flatMap((name) => this.read(join(this.folder.path, name)) ?? [])
      .sort((a, b) => Date.parse(b.time) - Date.parse(a.time));
  }

  private read(path: string): KeptDraft | undefined {
    let stored: { version?: number } | null;
    try {
      const stats = lstatSync(path);
      if (!stats.isFile() || stats.uid !== this.uid) return undefined;
      stored = JSON.parse(readFileSync(path, 'utf8'));
    } catch {
      return undefined;
    }
    if (stored?.version !== undefined && stored.version > VERSION) throw newerFormat(path, stored.version);
    const checked = v.safeParse(STORED, stored);
    if (!checked.success) return undefined;
    const { pid, ...draft } = checked.output;
    return { ...draft, stillOpen: isRunning(pid), discard: () => rmSync(path, { force: true }) };
  }
}
