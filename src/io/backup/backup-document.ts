import * as v from 'valibot';
import { newerFormat, Refusal } from '../../model/refusal.js';
import type { Row } from '../../model/tables/row.js';

export const BACKUP_FORMAT = 'musiclib-backup';
export const BACKUP_VERSION = 1;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const ROW = v.custom<Row>(
  (row) => isObject(row) && Object.values(row).every((value) => typeof value === 'string'),
  'a row of text is expected',
);
const OBJECT = v.custom<object>(isObject, 'settings are expected');
const CHANGE = v.looseObject({
  table: v.string(),
  before: v.optional(ROW),
  after: v.optional(ROW),
  place: v.optional(OBJECT),
});
const ENTRY = v.looseObject({
  id: v.pipe(v.number(), v.integer()),
  time: v.pipe(v.string(), v.isoTimestamp()),
  user: v.string(),
  action: v.string(),
  summary: v.string(),
  reverses: v.optional(v.number()),
  reshapes: v.optional(v.array(OBJECT)),
  respells: v.optional(v.boolean()),
  layouts: v.optional(v.record(v.string(), OBJECT), {}),
  changes: v.array(CHANGE),
});
/** `bytes` is the file in base64, where writing the rows would not give it back exactly. */
const TABLE = v.looseObject({ name: v.string(), rows: v.array(ROW), bytes: v.optional(v.string()) });
const BACKUP = v.looseObject({
  format: v.string(),
  version: v.number(),
  time: v.optional(v.string()),
  schema: v.optional(v.string()),
  /** In a backup of chosen tables, their names, with commas between. */
  only: v.optional(v.string()),
  tables: v.array(TABLE),
  history: v.optional(v.array(ENTRY), []),
});

/** A whole library. JSON holds this as it is, and XML element for element. */
export type Backup = v.InferOutput<typeof BACKUP>;
/** A backup that is being written, without its history. Its rows are made only as they are needed. */
export type NewBackup = Pick<Backup, 'format' | 'version' | 'time' | 'schema' | 'only'> & {
  readonly tables: readonly { readonly name: string; readonly rows: Iterable<Row>; readonly bytes?: string }[];
};
export type BackupEntry = v.InferOutput<typeof ENTRY>;

/** Writes a backup in pieces, so that a long history is never held twice. */
export interface BackupWriter {
  /** All that comes before the first entry. */
  start(backup: NewBackup): Iterable<string>;
  entry(entry: BackupEntry, isFirst: boolean): Iterable<string>;
  readonly end: string;
}

export function notABackup(name: string, found: string): Refusal {
  return new Refusal(`${name} is not a backup: ${found}, not ${BACKUP_FORMAT}.`, { remedy: { setting: 'import' } });
}

/** Checks a parsed backup, and lists what it holds that this version does not know. */
export function checkBackup(document: unknown, name: string): { backup: Backup; unknown: string[] } {
  const { format, version } = isObject(document) ? document : { format: undefined, version: undefined };
  if (format !== BACKUP_FORMAT) throw notABackup(name, `its format is ${format ?? 'not given'}`);
  if (typeof version === 'number' && version > BACKUP_VERSION) throw newerFormat(name, version);
  if (version !== BACKUP_VERSION)
    throw new Refusal(`${name} does not give a known version, so it may be damaged. Use another backup.`);
  const checked = v.safeParse(BACKUP, document);
  if (!checked.success) {
    const [issue] = checked.issues;
    throw new Refusal(`${name} is damaged at ${v.getDotPath(issue)}: ${issue.message}. Use another backup.`);
  }
  const backup = checked.output;
  const unknown = new Set<string>();
  const note = (object: object, known: object, place: string): void => {
    for (const key of Object.keys(object)) if (!Object.hasOwn(known, key)) unknown.add(`${key}, in ${place}`);
  };
  note(backup, BACKUP.entries, 'the backup');
  for (const table of backup.tables) note(table, TABLE.entries, `the table ${table.name}`);
  for (const entry of backup.history) {
    note(entry, ENTRY.entries, 'the history');
    for (const change of entry.changes) note(change, CHANGE.entries, 'the history');
  }
  return { backup, unknown: [...unknown] };
}
