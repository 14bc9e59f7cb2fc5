import fc from 'fast-check';
import { describe, expect } from 'vitest';
import { undo } from '../../../src/model/changes/undo.js';
import { isOpen } from '../../../src/model/circulation/loans.js';
import { forget } from '../../../src/model/forgetting/forget.js';
import { Refusal } from '../../../src/model/refusal.js';
import { openLibrary } from '../../support/library.js';
import { everyStore, runsOn } from '../../support/stores.js';
import { deskOf, everythingKept } from './desk.js';

/** Each person's two names. The first person is the one to forget. */
const PEOPLE = [
  ['Zed', 'Quill, Z.'],
  ['Zeda', 'Zed Lee'],
  ['Ozed', 'Wren'],
];
const THEIRS = /\bzed\b(?! lee)|quill|mail0@|card-0/i;
const STEP = fc.record({
  kind: fc.constantFrom('lend', 'lend', 'return', 'return', 'renew', 'rename', 'undo', 'unlist', 'list', 'drop'),
  person: fc.nat(PEOPLE.length - 1),
  barcode: fc.constantFrom('001', '002'),
});

const unlessRefused = (work) => work.catch((error) => (error instanceof Refusal ? undefined : Promise.reject(error)));

/** The value as it should be afterwards. */
function anonymous(value) {
  const isTheirRow = (each) => PEOPLE[0].includes(each?.name);
  const json = JSON.stringify(value, (_, each) => (isTheirRow(each) ? { name: 'Zed' } : each));
  return JSON.parse(json.replace(/\bZed\b(?! Lee)|Quill, Z\./g, '(forgotten)'));
}

describe.each(everyStore())('on %s', (kind, test, targetFor) => {
  test('after any lending, renaming and undoing, one person goes without a trace and all else stays', async () => {
    const property = fc.asyncProperty(fc.array(STEP, { minLength: 8, maxLength: 24 }), async (steps) => {
      const { store, path } = await openLibrary(await targetFor());
      const desk = deskOf(store);
      const list = (person, name) => desk.list(name, { email: `mail${person}@example.org`, barcode: `card-${person}` });
      const lastNames = PEOPLE.map(([name]) => name);
      for (const [person, name] of lastNames.entries()) await list(person, name);
      for (const { kind, person, barcode } of steps) {
        const name = lastNames[person];
        const [row, [loan]] = [await desk.borrower(name), await desk.loans()];
        const work = {
          lend: () => desk.lend(barcode, name),
          return: () => desk.giveBack(barcode),
          renew: () => desk.renew(barcode),
          rename: async () =>
            row &&
            desk.rename(
              name,
              PEOPLE[person].find((other) => other !== name),
            ),
          undo: () => undo(store, 'ann'),
          unlist: async () => row && desk.edit('borrowers', 'delete', [{ before: row }]),
          list: () => list(person, name),
          drop: async () => loan && desk.edit('loans', 'delete', [{ before: loan }]),
        };
        await unlessRefused(work[kind]());
        for (const listed of await desk.names())
          lastNames[PEOPLE.findIndex((names) => names.includes(listed))] = listed;
      }
      for (const loan of await desk.loans())
        if (isOpen(loan) && PEOPLE[0].includes(loan.borrower)) await desk.giveBack(loan.barcode);
      const [entries, loans, names] = [await desk.entries(), await desk.loans(), await desk.names()];

      await forget(store, { name: lastNames[0] });
      const reopened = (await openLibrary(path)).store;
      const after = deskOf(reopened);
      expect((await after.entries()).slice(0, -1)).toEqual(anonymous(entries));
      expect(await after.loans()).toEqual(anonymous(loans));
      expect(await after.names()).toEqual(names.filter((name) => !PEOPLE[0].includes(name)));
      expect((await reopened.whole()).flaws ?? []).toEqual([]);
      for (const { id } of entries.toReversed()) await unlessRefused(undo(reopened, 'ann', id));
      expect(await after.names()).not.toContain('(forgotten)');
      expect((await after.loans()).filter(isOpen).map(({ borrower }) => borrower)).not.toContain('(forgotten)');
      // A server keeps the words of "Zed Lee" apart, so there only the other name tells.
      expect(await everythingKept(path)).not.toMatch(path.startsWith('mysql') ? /quill|mail0@|card-0/ : THEIRS);
      await Promise.all([store.close(), reopened.close()]);
    });
    await fc.assert(property, runsOn(kind, Number(process.env.RUNS ?? 100) / 10));
  });
});
