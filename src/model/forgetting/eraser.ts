import { spokenNameKey } from '../circulation/person-names.js';
import type { Change } from '../store/change-set.js';
import type { Eraser, PastEntry } from '../store/erasure.js';
import { FORGOTTEN } from '../store/erasure.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import { wordsOf } from '../text/fold.js';
import type { KnownNames } from './known-names.js';
import { withoutSpans } from './mentions.js';
import type { Role, RoleOf } from './roles.js';
import { erasedSummary, mayNameBorrower } from './summaries.js';

/** Which rows of one history, and of its tables, lose their name. */
export interface Scope {
  readonly roleOf: RoleOf;
  /** For a row as it stood once the change was made. */
  covers(role: Role, row: Row, change: number): boolean;
  /** Whether a name goes from that change's summary, though none of its rows holds it. */
  coversMention(name: string, change: number): boolean;
  /** Whether a name goes from a row's free text. All versions of a row must agree, or an undo would not find it. */
  coversNote(name: string, isRowCovered: boolean): boolean;
}

/** A person, or the loans up to a date, as found in one library. */
export interface Target {
  readonly scope: Scope;
  scopeInCopy(history: readonly PastEntry[], roleOf: RoleOf): Scope;
  /** The names, e-mail addresses and cards that give it away in free text. */
  readonly names: readonly string[];
  /** For the question, in words: "Ann Lee", formerly "Ann Roe". */
  readonly description: string;
  /** For the history, so without a name. */
  summary(loans: number): string;
  /** What a person should know of the names that stay. */
  readonly notes: readonly string[];
}

type Side = 'before' | 'after';

const SHORTEST_FRAGMENT = 3;

/** A key that begins with `_` holds the program's own value, and no text. */
function fieldsOf(row: Row): string[] {
  return Object.keys(row).filter((field) => !field.startsWith('_'));
}

function blanked(role: Role, row: Row): Row {
  return { ...Object.fromEntries(Object.entries(row).filter(([key]) => key.startsWith('_'))), [role.name]: FORGOTTEN };
}

/** Erases by the role of each field where a row is sound, and by its words where it is garbled. */
export function eraserOf(scope: Scope, known: KnownNames): Eraser {
  /** Adds to `gone` each text that it erases. */
  function erasedRow(role: Role, row: Row, change: number, gone: string[] = []): Row {
    const name = valueIn(row, role.name);
    const isCovered = scope.covers(role, row, change);
    const isGarbled = known.isGarbled(role, row);
    let erased = row;
    let losesAll = false;
    for (const field of fieldsOf(row)) {
      const isFixed = field === role.name || role.fields.includes(field);
      if (isFixed && !isGarbled) continue;
      const text = valueIn(row, field);
      const found = known.mentions.in(text).filter((mention) => scope.coversNote(mention.name, isCovered));
      if (found.length === 0) continue;
      gone.push(text, ...found.map((mention) => mention.name));
      erased = { ...erased, [field]: withoutSpans(text, found) };
      losesAll ||= isFixed;
    }
    if (name === FORGOTTEN) return erased;
    if (isCovered) gone.push(name);
    if (role.kind === 'loans') return isCovered ? { ...erased, [role.name]: FORGOTTEN } : erased;
    if (!isCovered && !losesAll) return erased;
    gone.push(...Object.values(row));
    return role.kind === 'scans' ? { ...row, [role.name]: FORGOTTEN } : blanked(role, row);
  }

  /** Tells the rows that another program made of rows with these names: cut off, recoded or shifted. */
  function remnantTest(names: ReadonlySet<string>, change: number): (role: Role, row: Row) => boolean {
    const keys = new Set([...names].map(spokenNameKey));
    const words = [...names].flatMap(wordsOf);
    const isFragment = (part: string): boolean =>
      part.length >= SHORTEST_FRAGMENT && words.some((word) => word.startsWith(part));
    return (role, row) => {
      if (names.size === 0 || role.kind === 'scans' || known.isVouchedFor(role, row)) return false;
      const text = fieldsOf(row)
        .map((field) => row[field])
        .join('|');
      const found = known.sureMentions.in(text);
      if (found.length === 0) return !text.includes(FORGOTTEN) && wordsOf(text).some(isFragment);
      return found.some(({ name }) => keys.has(spokenNameKey(name)) || scope.coversMention(name, change));
    };
  }

  function erasedEntry(entry: PastEntry): PastEntry {
    const { id } = entry;
    const gone: string[] = [];
    const roleOf = (table: string): Role | undefined => scope.roleOf(table, id);
    const erasedSide = (side: Side, opposite: Side): (Row | undefined)[] => {
      const timeOf = (of: Side): number => (of === 'before' ? id - 1 : id);
      const lost = entry.changes.flatMap(({ table, [opposite]: row }) => {
        const role = roleOf(table);
        const isLost = role && row && !known.isGarbled(role, row) && scope.covers(role, row, timeOf(opposite));
        return isLost && row[role.name] !== FORGOTTEN ? valueIn(row, role.name) : [];
      });
      const isRemnant = remnantTest(new Set(lost), id);
      return entry.changes.map(({ table, [side]: row }) => {
        const role = roleOf(table);
        if (!role || !row) return row;
        const erased = erasedRow(role, row, timeOf(side), gone);
        if (erased[role.name] === FORGOTTEN || !isRemnant(role, erased)) return erased;
        gone.push(...Object.values(row));
        return blanked(role, row);
      });
    };
    const [befores, afters] = [erasedSide('before', 'after'), erasedSide('after', 'before')];
    const changes = entry.changes.map((change, index): Change => {
      const [before, after] = [befores[index], afters[index]];
      return before === change.before && after === change.after ? change : { table: change.table, before, after };
    });
    const namesBorrowers = (table: string): boolean => !!roleOf(table);
    if (!changes.some(({ table }) => namesBorrowers(table)) && !mayNameBorrower(entry.summary, changes.length > 0))
      return entry;
    const spellings = [...new Set(gone)];
    // A borrower who stays listed keeps their name in the summary of a renaming that their old loans followed.
    const keys = new Set(spellings.map(spokenNameKey));
    for (const { table, after } of changes) {
      const role = roleOf(table);
      if (role?.kind === 'borrowers') keys.delete(spokenNameKey(valueIn(after, role.name)));
    }
    const summary = erasedSummary(entry.summary, {
      mentions: known.mentions,
      namesBorrowers,
      isErased: (name) => keys.has(spokenNameKey(name)) || scope.coversMention(name, id),
      spellings,
    });
    return gone.length === 0 && summary === entry.summary ? entry : { ...entry, summary, changes };
  }

  return {
    entry: erasedEntry,
    row(table, row, change = Number.MAX_SAFE_INTEGER) {
      const role = scope.roleOf(table, change);
      if (!role) return row;
      const erased = erasedRow(role, row, change);
      return role.kind !== 'loans' && erased !== row && erased[role.name] === FORGOTTEN ? undefined : erased;
    },
  };
}
