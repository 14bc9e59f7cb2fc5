import { LOANS } from '../circulation/loans.js';
import { isSamePerson, spokenNameKey } from '../circulation/person-names.js';
import { memoize } from '../memoize.js';
import { STOCKTAKE } from '../stocktake/paused.js';
import type { Erased, Erasure } from '../store/erasure.js';
import { erasingRows } from '../store/erasure.js';
import type { EraseOptions, Store } from '../store/store.js';
import { requireWritable } from '../store/store.js';
import { spellingKey } from '../text/fold.js';
import { counted } from '../text/wording.js';
import { eraserOf, type Target } from './eraser.js';
import { KnownNames } from './known-names.js';
import type { Ledger } from './ledger.js';
import { readLedger, versionsIn } from './ledger.js';
import { withoutSpans } from './mentions.js';
import { oldLoansTarget } from './old-loans.js';
import { personTarget } from './person.js';
import { BORROWER_TABLES, rolesIn } from './roles.js';

/** A name or a card, or the last day of return. */
export type ForgetRequest = { readonly name: string } | { readonly before: string };

export interface Forgetting extends Erased {
  /** False where nothing in the library held the name. */
  readonly isFound: boolean;
  /** For a trial, what would be erased; otherwise what was. */
  readonly message: string;
}

/** A shorter start of a name is too often another word. */
const SHORTEST_START = 5;

function erasureOf({ tables, versions }: Ledger, target: Target): Erasure {
  const known = new KnownNames(versions, target.names);
  const eraser = eraserOf(target.scope, known);
  const changes = [...tables].flatMap(([table, rows]) => erasingRows(eraser, table, rows));
  const keys = target.names.flatMap((name) => [spellingKey(name), spokenNameKey(name)]);
  const isErased = memoize((name) => target.names.some((each) => isSamePerson(each, name)), Infinity);
  const text: Erasure['text'] = (whole) =>
    withoutSpans(
      whole,
      known.mentions.in(whole).filter(({ name }) => isErased(name)),
    );
  const endsInName = (whole: string): boolean => {
    const last = whole.slice(-200).split(/["|]/).at(-1) ?? '';
    const start = spellingKey(last);
    const isWhole = known.mentions.in(last).some(({ name }) => spellingKey(name) === start);
    return start.length >= SHORTEST_START && !isWhole && keys.some((key) => key.startsWith(start));
  };
  return {
    ...eraser,
    summary: target.summary(changes.filter(({ before, after }) => after && after.borrower !== before?.borrower).length),
    changes,
    tables: BORROWER_TABLES,
    forCopy(tablesOfCopy, history) {
      const roleOf = rolesIn(tablesOfCopy, history);
      const inCopy = new KnownNames(versions.concat(versionsIn(history, roleOf)), target.names);
      return eraserOf(target.scopeInCopy(history, roleOf), inCopy);
    },
    text,
    isMentionedIn(escaped) {
      // In JSON, an escaped tab or line break would join the next word.
      const plain = escaped.replace(/\\[nrt]/g, ' ');
      return text(plain) !== plain || endsInName(plain);
    },
  };
}

function describePlaces({ changes }: Erasure, { entries, files }: Erased): string {
  const countIn = (name: string): number => changes.filter(({ table }) => table === name).length;
  const [loans, scans] = [countIn(LOANS.name), countIn(STOCKTAKE.name)];
  const places = [
    changes.length > loans + scans && 'the list of borrowers',
    loans > 0 && counted(loans, 'loan'),
    scans > 0 && 'a paused stocktake',
    entries > 0 && counted(entries, 'history entry', 'history entries'),
    files > 0 && counted(files, 'kept copy or draft', 'kept copies or drafts'),
  ].filter(Boolean);
  return places.length > 1 ? `${places.slice(0, -1).join(', ')} and ${places.at(-1)}` : places.join();
}

/** Erases a borrower, or the names on old loans, from all that the library keeps. It cannot be undone. */
export async function forget(store: Store, request: ForgetRequest, options: EraseOptions = {}): Promise<Forgetting> {
  await store.catchUp();
  requireWritable(await store.overview());
  let target!: Target;
  let erasure!: Erasure;
  const erased = await store.erase(async (history) => {
    const ledger = await readLedger(store, history);
    target = 'name' in request ? personTarget(ledger, request.name) : oldLoansTarget(ledger, request.before);
    erasure = erasureOf(ledger, target);
    return erasure;
  }, options);
  const places = describePlaces(erasure, erased);
  const { description, notes } = target;
  const [held, unknown] =
    'name' in request
      ? ['the name', `The library does not know ${description}, so nothing was erased. Check the spelling.`]
      : ['the names', 'No loan that was returned by then has a name, so nothing was erased.'];
  const found = options.isTrial
    ? `This erases ${description} from ${places}. It cannot be undone.`
    : `Erased ${description} from ${places}. Backups and copies made earlier still hold ${held}.`;
  return { ...erased, isFound: !!places, message: [places ? found : unknown, ...notes].join(' ') };
}
