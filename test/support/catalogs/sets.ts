import { save } from '../../../src/model/changes/save.js';
import { undo } from '../../../src/model/changes/undo.js';
import { addingBorrower } from '../../../src/model/circulation/borrowers.js';
import { handingOutScanned } from '../../../src/model/circulation/hand-out.js';
import { itemState } from '../../../src/model/circulation/item-state.js';
import { lending } from '../../../src/model/circulation/lending.js';
import { partRow } from '../../../src/model/circulation/loan-list.js';
import { markingFound, markingMissing, namingParts, removingParts } from '../../../src/model/circulation/part-edits.js';
import { requireScannedPart } from '../../../src/model/circulation/scanned-parts.js';
import { collectingAll, returningScanned } from '../../../src/model/circulation/settling.js';
import { catalogFile, openLibrary } from '../library.js';
import { asCommand } from '../refusals.js';

export const SETS_SCHEMA = `version = 1

[tables.records]
fields = [
  { name = "title", label = "Title", width = 40, required = true },
  { name = "medium", label = "Medium", width = 10 },
  { name = "copies", label = "Copies", width = 6, type = "int" },
  { name = "location", label = "Shelf mark", width = 12, type = "shelfmark" },
  { name = "barcode", label = "Barcode", width = 10, unique = true },
  { name = "notes", label = "Notes", width = 20 },
]
`;

/** A disc with two works, a set of five copies, a set to name parts of, a barcode with a slash, and a record with none. */
export const SETS = `*Grieg, Edvard
Piano Concerto|CD||CD 1|100|
*Holst, Gustav
Planets|Parts||O 1|300|
Suite|||O 2|300/1|
*Rutter, John
Gloria|Score|5|Box 4|200|
Requiem|||||
*Schumann, Robert
Piano Concerto|CD||CD 1|100|
`;

export const setsFile = (contents = SETS) => catalogFile(contents, SETS_SCHEMA);

/** The library, with the plans of circulation as calls that give their summaries. */
export async function openSets(target) {
  const library = await openLibrary(target);
  const { store } = library;
  const saved = async (plan, options?) => (await asCommand(save(store, plan, options))).summary;
  const onPart = (edit) => (code) =>
    saved(async () => {
      const { item, part } = await requireScannedPart(store, code);
      return edit(await store.overview(), item, [part]);
    });
  return {
    ...library,
    saved,
    lend: (barcode, borrower = 'Ida', more = {}) => saved(() => lending(store, { barcode, borrower, ...more })),
    takeBack: (scan, more?) => saved(() => returningScanned(store, scan, more)),
    handOut: (scan, more = {}) => saved(() => handingOutScanned(store, scan, { group: 'choir', ...more })),
    collect: (scan, except?) => saved(() => collectingAll(store, scan, except)),
    name: (barcode, ...names) => saved(async () => namingParts(store, await itemState(store, barcode), names)),
    lose: onPart(markingMissing),
    findAgain: onPart(markingFound),
    takeOff: onPart(removingParts),
    enrol: (name, values = {}) => saved(() => addingBorrower(store, { name, group: 'Choir', ...values })),
    /** Each part as "7 out Ida". */
    parts: async (barcode) => {
      const item = await itemState(store, barcode);
      return item.parts.map((part) => Object.values(partRow(item, part)).join(' ').trim());
    },
    undo: (id?) => undo(store, 'ann', id),
  };
}
