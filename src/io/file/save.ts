import { stat } from 'node:fs/promises';
import type { ChangeSet, HistoryEntry } from '../../model/change-set.js';
import { Refusal } from '../../model/refusal.js';
import type { SaveOptions } from '../../model/store.js';
import { quoted } from '../../model/text/wording.js';
import { formatSchema } from '../schema-toml.js';
import type { Access } from './access.js';
import { checkClaims } from './claims.js';
import { type Folder, HISTORY_FILE, SCHEMA_FILE } from './folder.js';
import { formatEntry, historyLeadIn, readHistory } from './history-log.js';
import type { Layout } from './layout.js';
import { catalogOf, fileOf, isCurrent, type LibraryState, stampsOf } from './library-state.js';
import { splice } from './splice.js';
import { LARGEST_FILE } from './split-sections.js';
import type { TableText } from './table-text.js';
import { commit, type NewFile, targetPath } from './transaction.js';

/** What a save is to write. */
export interface Plan {
  readonly changeSet: ChangeSet;
  /** The tables that change, as they will be. */
  readonly texts: ReadonlyMap<string, TableText>;
  readonly layouts?: ReadonlyMap<string, Layout>;
  readonly schema?: string;
  readonly otherFiles?: readonly NewFile[];
}

export function textOf(state: LibraryState, table: string): TableText {
  const text = state.texts.get(table);
  if (!text)
    throw new Refusal(`There is no table ${quoted(table)}. Use one of: ${[...state.texts.keys()].join(', ')}.`);
  return text;
}

async function layoutsToReverse(folder: Folder, id: number): Promise<ReadonlyMap<string, Layout>> {
  for await (const entry of readHistory(folder)) {
    if (entry.id === id) return entry.layouts();
    if (entry.reverses === id)
      throw new Refusal(`${entry.user} has just undone change ${id}. Look at the history again.`);
  }
  return new Map();
}

export async function planChanges(folder: Folder, state: LibraryState, changeSet: ChangeSet): Promise<Plan> {
  const { changes, reverses } = changeSet;
  if (changes.length === 0) throw new Refusal('Nothing was changed, so there is nothing to save.');
  const reversed = reverses === undefined ? undefined : await layoutsToReverse(folder, reverses);
  const texts = new Map<string, TableText>();
  const layouts = new Map<string, Layout>();
  for (const table of new Set(changes.map((change) => change.table))) {
    const old = textOf(state, table);
    const { text, layout } = splice(
      old,
      changes.filter((change) => change.table === table),
      reversed?.get(table),
    );
    await checkClaims(old, changeSet);
    texts.set(table, text);
    layouts.set(table, layout);
  }
  const schema = state.isUnused ? formatSchema([catalogOf(state).columns.table]) : undefined;
  return { changeSet, texts, layouts, schema };
}

function filesOf({ texts, schema, otherFiles = [] }: Plan): NewFile[] {
  const files = [...texts].map(([table, text]) => ({ name: fileOf(table), pieces: text.toFile() }));
  if (files.some(({ pieces }) => sizeOf(pieces) > LARGEST_FILE)) {
    throw new Refusal('The catalog would be larger than 1 GiB, so nothing was saved. Split it.');
  }
  return [
    ...files,
    ...(schema === undefined ? [] : [{ name: SCHEMA_FILE, pieces: [Buffer.from(schema)] }]),
    ...otherFiles,
  ];
}

function sizeOf(pieces: readonly Buffer[]): number {
  return pieces.reduce((size, piece) => size + piece.length, 0);
}

/** The stamps of what was just written. One that cannot be trusted is left wrong, so that the file is read again. */
async function stampsAfter(folder: Folder, files: readonly NewFile[]): Promise<Iterable<[string, string]>> {
  const names = [HISTORY_FILE, ...files.map((file) => file.name)];
  try {
    const stamps = new Map(await stampsOf(folder, names));
    for (const { name, pieces } of files) {
      if ((await stat(targetPath(folder, name))).size !== sizeOf(pieces)) stamps.set(name, 'unknown');
    }
    return stamps;
  } catch {
    return names.map((name) => [name, 'unknown']);
  }
}

/** Undefined when an outside editor changed the library meanwhile. Call it under the lock. */
export async function save(
  folder: Folder,
  access: Access,
  state: LibraryState,
  plan: Plan,
  { user, onWarning }: SaveOptions & { readonly user: string },
): Promise<{ state: LibraryState; entry: HistoryEntry } | undefined> {
  const { action, summary, changes, reverses } = plan.changeSet;
  const facts = {
    id: state.lastChange + 1,
    time: new Date().toISOString(),
    user,
    action,
    summary,
    count: changes.length,
    reverses,
  };
  const files = filesOf(plan);
  const leadIn = await historyLeadIn(folder);
  function* history(): Generator<Buffer> {
    yield leadIn;
    yield* formatEntry(facts, plan.changeSet, plan.layouts ?? new Map());
  }
  const isStillCurrent = (): Promise<boolean> => isCurrent(folder, state.stamps, HISTORY_FILE);
  if (!(await commit(folder, access, { files, history: history(), isStillCurrent, onWarning }))) return undefined;
  return {
    entry: { ...facts, changes: async () => [...changes] },
    state: {
      ...state,
      texts: new Map([...state.texts, ...plan.texts]),
      schema: plan.schema ?? state.schema,
      isUnused: false,
      lastChange: facts.id,
      stamps: new Map([...state.stamps, ...(await stampsAfter(folder, files))]),
    },
  };
}
