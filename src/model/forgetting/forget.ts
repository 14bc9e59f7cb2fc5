import { LOANS } from '../circulation/loans.js';
import type { Erased, Erasure } from '../store/erasure.js';
import { erasingRows } from '../store/erasure.js';
import type { EraseOptions, Store } from '../store/store.js';
import { requireWritable } from '../store/store.js';
import { counted } from '../text/wording.js';
import { eraserOf } from './eraser.js';
import type { Ledger } from './ledger.js';
import { readLedger } from './ledger.js';
import { Mentions } from './mentions.js';
import { oldLoansTarget } from './old-loans.js';
import { contactsIn, personTarget } from './person.js';
import { BORROWER_TABLES, rolesIn } from './roles.js';
import type { Target } from './target.js';

/** A name or a card, or the last day of return. */
export type ForgetRequest = { readonly name: string } | { readonly before: string };

export interface Forgetting extends Erased {
  /** False where nothing in the library held the name. */
  readonly isFound: boolean;
  /** For a trial, what would be erased; otherwise what was. */
  readonly message: string;
}

function erasureOf({ loans, borrowers, borrowersTable, versions }: Ledger, target: Target): Erasure {
  // The other borrowers' names are known too, so that a part of one is not taken for the target.
  const mentions = new Mentions(
    new Set([...target.keys, ...versions.map(({ name }) => name), ...contactsIn(versions)]),
  );
  const eraser = eraserOf(target.scope, mentions);
  const onLoans = erasingRows(eraser, LOANS.name, loans);
  return {
    ...eraser,
    summary: target.summary(onLoans.length),
    changes: onLoans.concat(erasingRows(eraser, borrowersTable, borrowers)),
    tables: BORROWER_TABLES,
    forCopy: (tables, history) => eraserOf(target.scopeInCopy(history, rolesIn(tables, history)), mentions),
    isMentionedIn: (text) => mentions.in(text).some(({ key }) => target.keys.has(key)),
  };
}

function describePlaces({ changes }: Erasure, { entries, files }: Erased): string {
  const loans = changes.filter(({ table }) => table === LOANS.name).length;
  const places = [
    changes.length > loans && 'the list of borrowers',
    loans > 0 && counted(loans, 'loan'),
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
