import { addTo } from '../../model/multimap.js';
import type { Erased, PlanErasure } from '../../model/store/erasure.js';
import { FORGET } from '../../model/store/erasure.js';
import { RECORDS } from '../../model/tables/table.js';
import { draftFolder, eraseDrafts } from '../file/file-drafts.js';
import { erasedLines } from '../store/erased-lines.js';
import type { EntryFacts } from '../store/logged-entry.js';
import { writeChangeSet } from './apply-on-server.js';
import type { RunSql } from './server.js';
import type { ChangeLine } from './server-history.js';
import type { ServerState } from './server-state.js';
import { inBatches } from './server-tables.js';

/** A transaction that holds the library's lock, and what its entry needs. */
interface ErasingWriter {
  readonly state: ServerState;
  readonly user: string;
  readonly token: Buffer;
}

const OUT_OF_REACH =
  "Drafts that other accounts or computers keep, and the server's own logs, are out of reach. Ask whoever looks after them.";

/** Without a writer it is a trial. `name` is the library's, under which this user's drafts are kept. */
export async function eraseOnServer(
  runSql: RunSql,
  name: string,
  plan: PlanErasure,
  writer?: ErasingWriter,
): Promise<Erased> {
  const lines = new Map<number, ChangeLine[]>();
  const numbers = new Map<ChangeLine, number>();
  for (const [entry, number, json] of await runSql<[number, number, string]>(
    'SELECT entry, number, line FROM musiclib_changes WHERE line NOT LIKE ? ORDER BY entry, number',
    [`{"table":"${RECORDS}",%`],
  )) {
    const line: ChangeLine = JSON.parse(json);
    numbers.set(line, number);
    if (line.table !== RECORDS) addTo(lines, entry, line);
  }
  const history = (await runSql<[string]>('SELECT facts FROM musiclib_history ORDER BY id')).map(([json]) => {
    const facts: EntryFacts = JSON.parse(json);
    return { ...facts, facts, changes: lines.get(facts.id) ?? [] };
  });
  const erasure = await plan(history);
  const edits = history.flatMap((entry) => {
    const edit = erasedLines(erasure, entry);
    return edit ? { facts: { ...entry.facts, summary: edit.summary }, lines: edit.lines } : [];
  });
  const { summary, changes } = erasure;
  const drafts = eraseDrafts(draftFolder(undefined, name).path, erasure, !writer);
  const isNeeded = changes.length + edits.length > 0;
  const warnings = [...drafts.warnings, ...(isNeeded ? [OUT_OF_REACH] : [])];
  const erased = { rows: changes.length, entries: edits.length, files: drafts.count, warnings };
  if (!writer || !isNeeded) return erased;
  await inBatches(
    runSql,
    'INSERT INTO musiclib_history (id, facts, layouts) VALUES ? ON DUPLICATE KEY UPDATE facts = VALUES(facts)',
    edits.map(({ facts }) => [facts.id, JSON.stringify(facts), '{}']),
  );
  await inBatches(
    runSql,
    'INSERT INTO musiclib_changes (entry, number, line) VALUES ? ON DUPLICATE KEY UPDATE line = VALUES(line)',
    edits.flatMap((edit) =>
      Array.from(edit.lines, ([old, line]) => [edit.facts.id, numbers.get(old), JSON.stringify(line)]),
    ),
  );
  const { state, user, token } = writer;
  return { ...erased, entry: await writeChangeSet(runSql, state, { action: FORGET, summary, changes }, user, token) };
}
