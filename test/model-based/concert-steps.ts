import fc from 'fast-check';
import { save } from '../../src/model/changes/save.js';
import { saveRow } from '../../src/model/changes/save-row.js';
import { recordingForces } from '../../src/model/finding/own-forces.js';
import { CONCERT_HISTORY } from '../../src/model/import/columns/built-in-columns.js';
import { addingConcert, ProgrammeEdits } from '../../src/model/repertoire/concert-edits.js';
import { requireConcert } from '../../src/model/repertoire/tables.js';
import { fileWith, importInto } from '../support/exchange.js';
import { refuseIf } from './oracle.js';
import { catalogOf, nth, onRecord } from './step-kit.js';

const nextConcertId = (oracle) => oracle.nextIdIn('concerts');
const positionsIn = (oracle, id) =>
  [...oracle.state.entries.keys()]
    .flatMap((key) => (key.startsWith(`${id}/`) ? Number(key.split('/')[1]) : []))
    .sort((a, b) => a - b);

function append(oracle, concert, record) {
  oracle.state.entries.set(`${concert}/${(positionsIn(oracle, concert).at(-1) ?? 0) + 1}`, record);
  oracle.wasProgrammed.add(record);
}

/** The oracle follows a record, and the program a work, so each must be the other's only one. */
const isOnlyRecord = ({ title }) => !title.startsWith('Enigma');

const onConcert =
  (make) =>
  (oracle, { concert: position, ...input }) => {
    const id = [...oracle.state.concerts.keys()][position % oracle.state.concerts.size];
    const step = id && make(oracle, id, input);
    const plan = async (store, library) =>
      step.edit(await ProgrammeEdits.of(store, await requireConcert(store, String(id))), library);
    return step && { actual: (store, library) => save(store, () => plan(store, library)), ...step };
  };

export const CONCERT_STEPS = {
  addConcert: [
    { record: nth },
    onRecord(
      (oracle, id, record) =>
        isOnlyRecord(record) && {
          expected() {
            const concert = nextConcertId(oracle);
            oracle.state.concerts.set(concert, '2020-01-01');
            append(oracle, concert, id);
          },
          actual: (store, row) => save(store, () => addingConcert(store, { date: '2020-01-01', title: 'Gala' }, [row])),
        },
    ),
  ],
  importConcert: [
    { record: nth },
    onRecord((oracle, id, record) => {
      const date = `${2100 + oracle.newId()}-01-01`;
      return (
        isOnlyRecord(record) && {
          expected() {
            const concert = nextConcertId(oracle);
            oracle.state.concerts.set(concert, date);
            append(oracle, concert, id);
          },
          actual: (store, { composer, title }) =>
            importInto(
              { store, table: async () => CONCERT_HISTORY },
              fileWith(`date\tcomposer\ttitle\n${date}\t${composer}\t${title}\n`),
            ),
        }
      );
    }),
  ],
  appendWork: [
    { concert: nth, record: nth },
    onConcert((oracle, concert, input) => {
      const [id, record] = oracle.pick(input.record) ?? [];
      const row = record && oracle.rowOf(record);
      return (
        record &&
        isOnlyRecord(record) && {
          expected: () => append(oracle, concert, id),
          edit: async (edits, library) => edits.appending([await library.find(row)]),
        }
      );
    }),
  ],
  swapFirstEntries: [
    { concert: nth },
    onConcert((oracle, id) => {
      const { entries } = oracle.state;
      const [first, second] = positionsIn(oracle, id).map((position) => `${id}/${position}`);
      const [a, b] = [entries.get(first), entries.get(second)];
      return (
        second &&
        a !== b && {
          expected: () => oracle.state.entries.set(first, b).set(second, a),
          edit: (edits) => edits.moving(2, 1),
        }
      );
    }),
  ],
  removeFirstEntry: [
    { concert: nth },
    onConcert((oracle, id) => ({
      expected: () => refuseIf(!oracle.state.entries.delete(`${id}/${positionsIn(oracle, id)[0]}`)),
      edit: (edits) => edits.removing(1),
    })),
  ],
  sqlDeleteConcert: [
    { concert: nth },
    onConcert((oracle, id) => ({
      expected() {
        for (const position of positionsIn(oracle, id)) oracle.state.entries.delete(`${id}/${position}`);
        oracle.state.concerts.delete(id);
      },
      actual: (_, library) => library.sql('DELETE FROM concerts WHERE id = ?', [id]),
    })),
  ],
  recordForces: [
    {},
    (oracle) => {
      const forces = `${oracle.newId()} flutes`;
      return {
        expected: () => oracle.state.settings.set('forces', forces),
        actual: (store) => save(store, () => recordingForces(store, forces)),
      };
    },
  ],
  retitle: [
    { record: nth, isBySql: fc.boolean() },
    onRecord((oracle, id, record, { isBySql }) => {
      const title = `Piece ${oracle.newId()}`;
      return (
        isOnlyRecord(record) && {
          expected: () => oracle.put(id, { ...record, title }),
          actual: async (store, before, library) =>
            isBySql
              ? library.sql('UPDATE records SET title = ? WHERE title = ?', [title, record.title])
              : saveRow(store, { table: await catalogOf(store), before, values: { title } }),
        }
      );
    }),
  ],
};
