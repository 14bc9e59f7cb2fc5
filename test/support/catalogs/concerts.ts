import { showing } from '../../../src/model/derived/fields.js';
import { selectMatching } from '../../../src/model/derived/select.js';
import { addingConcert, ProgrammeEdits } from '../../../src/model/repertoire/concert-edits.js';
import { PERFORMANCES, PERFORMED } from '../../../src/model/repertoire/performances.js';
import { pieceRow, programmeOf } from '../../../src/model/repertoire/programme.js';
import { requireConcert } from '../../../src/model/repertoire/tables.js';
import { allRows } from '../../../src/model/store/store.js';
import { catalogFile } from '../library.js';
import { openSets } from './sets.js';

export const CONCERT_SCHEMA = `version = 2

[tables.records]
fields = [
  { name = "title", label = "Title", width = 40, required = true },
  { name = "arranger", label = "Arranger", width = 20 },
  { name = "publisher", label = "Publisher", width = 20 },
  { name = "duration", label = "Duration", width = 8, type = "duration" },
  { name = "scoring", label = "Scoring", width = 30, type = "scoring" },
  { name = "copies", label = "Copies", width = 6, type = "int" },
  { name = "location", label = "Shelf mark", width = 12, type = "shelfmark" },
  { name = "barcode", label = "Barcode", width = 10, unique = true },
]
`;

/** A work with two copies, one in two arrangements, and two that differ by a sharp. */
export const WORKS = `*Chopin, Frédéric
Nocturne in C minor|||6:00||||
Nocturne in C# minor|||5:00||||
*Gruber, Franz
Silent Night|||3:00||3|B 2|10
Silent Night|Rutter, John|OUP|4:00||3|B 10|11
*Mozart, Wolfgang Amadeus
Symphony No. 41, K. 551||Bärenreiter|31'|1 2 0 2 - 2 2 0 0 - timp - str||A 1|20
Symphony No. 41, K. 551||Peters|33:00|||A 2|21
*Sibelius, Jean
Finlandia||Breitkopf|7-8'|2 2 2 2 - 4 3 3 1 - timp - str||A 9|30
`;

export const worksFile = (contents = WORKS) => catalogFile(contents, CONCERT_SCHEMA);

/** The library, with calls that plan concerts. */
export async function openConcerts(target) {
  const library = await openSets(target);
  const { store, saved, one, table } = library;
  const concert = (given) => requireConcert(store, String(given));
  return {
    ...library,
    concert,
    plan: (date, ...searches) =>
      saved(async () => addingConcert(store, { date, title: `On ${date}` }, await Promise.all(searches.map(one)))),
    change: (given, edit) => saved(async () => edit(await ProgrammeEdits.of(store, await concert(given)))),
    /** Each entry as "1 Sibelius, Jean Finlandia 8:00". */
    shown: async (given) =>
      (await programmeOf(store, await concert(given))).map((piece, index) =>
        Object.values(pieceRow(piece, index)).filter(Boolean).join(' '),
      ),
    derived: async (text, sort?) => {
      const rows = await allRows(
        showing(store, await selectMatching(store, await table(), text, sort), [PERFORMED.field, PERFORMANCES.field]),
      );
      return rows.map(({ barcode, title, performed, performances }) =>
        [barcode || title, performed, performances].filter(Boolean).join(' '),
      );
    },
  };
}
