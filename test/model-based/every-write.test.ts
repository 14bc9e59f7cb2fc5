import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { describe, expect } from 'vitest';
import { openBackend } from '../../src/io/open-backend.js';
import { ruleFaults } from '../../src/model/changes/rules.js';
import { redo, undo } from '../../src/model/changes/undo.js';
import { Refusal } from '../../src/model/refusal.js';
import { catalogFile } from '../support/library.js';
import { everyStore, runsOn } from '../support/stores.js';
import { CIRCULATION_STEPS } from './circulation-steps.js';
import { CONCERT_STEPS } from './concert-steps.js';
import { contentsOf, LibraryUnderTest } from './library-under-test.js';
import { FIRST_CATALOG, FIRST_SCHEMA, Oracle } from './oracle.js';
import { DAMAGE_INPUTS, damageTable, OUTSIDE_STEPS } from './outside-steps.js';
import { STEPS } from './steps.js';

/** The message of a refusal, or undefined where the work is done. Any other error fails the test. */
const refusalOf = (work) =>
  work.then(
    () => undefined,
    (error) => (error instanceof Refusal ? error.message : Promise.reject(error)),
  );

function command(name, inputs, run) {
  return fc.record({ writer: fc.nat(1), ...inputs }).map((input) => ({
    check: () => true,
    toString: () => `${name} ${JSON.stringify(input)}`,
    async run(oracle, library) {
      library.writer = input.writer;
      await run(oracle, library, input);
      expect(await library.contents()).toEqual(contentsOf(oracle));
      expect([oracle.isSound(), await ruleFaults(library.store)]).toEqual([true, []]);
      await library.expectEndedLoans(oracle);
      library.snapshots[oracle.history.length] = await library.stored();
    },
  }));
}

const ALL_STEPS = { ...STEPS, ...CIRCULATION_STEPS, ...CONCERT_STEPS, ...OUTSIDE_STEPS };
const writes = Object.entries(ALL_STEPS).map(([name, [inputs, make]]) =>
  command(name, inputs, async (oracle, library, input) => {
    const step = make(oracle, input, library);
    if (!step) return;
    const before = structuredClone(oracle.state);
    const isAllowed = oracle.attempt(step.expected);
    await library.store.catchUp();
    const refusal = await refusalOf(step.actual(library.store, library));
    expect(refusal).toEqual(isAllowed ? undefined : expect.any(String));
    if (isAllowed && (step.isAlwaysRecorded || !isDeepStrictEqual(before, oracle.state)))
      oracle.history.push({ before, after: structuredClone(oracle.state) });
  }),
);

/** An undo out of order may be refused. One that is carried out must take back just its own entry. */
async function reversing(oracle, library, work, mustSucceed = false) {
  let entry;
  const refusal = await refusalOf(
    work.then((saved) => {
      entry = saved;
    }),
  );
  if (mustSucceed) expect(refusal).toBeUndefined();
  if (refusal) return expect(refusal).not.toContain('edited outside');
  if (entry.reverses === oracle.history.length)
    expect(undoable(await library.stored(), library)).toEqual(undoable(library.snapshots[entry.reverses - 1], library));
  const before = structuredClone(oracle.state);
  oracle.reverse(entry.reverses);
  oracle.history.push({ before, after: structuredClone(oracle.state) });
}

const undoLatest = command('undo', {}, (oracle, library) => reversing(oracle, library, undo(library.store, 'ann')));
const redoLatest = command('redo', {}, (oracle, library) => reversing(oracle, library, redo(library.store, 'ann')));
const undoById = command('undo by id', { back: fc.nat(5) }, async (oracle, library, { back }) => {
  const id = oracle.history.length - back;
  if (id > 0 && !oracle.history[id - 1].isMended)
    await reversing(oracle, library, undo(library.store, 'ann', id), back === 0 && id !== oracle.lastForgetting);
});

/** Another program damages any table, perhaps someone saves meanwhile, and a second person takes the damage back. */
const damage = command('damage', DAMAGE_INPUTS, async (oracle, library, { isBusy, ...input }) => {
  const { store, target } = library;
  const stored = await library.stored();
  if (!store.catalogPath || oracle.history.length === 0 || !damageTable(store, input)) return;
  await store.catchUp();
  const { lastChange, troubles } = await store.overview();
  const record = (before, isMended) => oracle.history.push({ before, after: structuredClone(oracle.state), isMended });
  expect(lastChange).toBe(oracle.history.length + 1);
  record(structuredClone(oracle.state), true);
  const isInterleaved = isBusy && troubles && !troubles.some(({ table }) => table === 'settings');
  if (isInterleaved) {
    const [before, step] = [structuredClone(oracle.state), ALL_STEPS.recordForces[1](oracle)];
    step.expected();
    await step.actual(store);
    record(before);
  }
  const other = await openBackend(target, { user: 'bob', quiet: 0 });
  await undo(other, 'bob', lastChange).finally(() => other.close());
  record(structuredClone(oracle.state), true);
  const compared = (tables) => undoable(tables, library).filter(([name]) => !isInterleaved || name !== 'settings');
  expect(compared(await library.stored())).toEqual(compared(stored));
});

const often = [
  'lend',
  'lendPart',
  'lendPart',
  'addWork',
  'addConcert',
  'appendWork',
  'addBorrower',
  'return',
  'modify',
  'modify',
  'delete',
].map((name) => writes[Object.keys(ALL_STEPS).indexOf(name)]);
const COMMANDS = [
  ...writes,
  ...often,
  damage,
  damage,
  damage,
  undoLatest,
  redoLatest,
  undoById,
  undoById,
  undoById,
  undoById,
  undoById,
  undoById,
];

/** The history holds rows, so not a caption or blank line that another program wiped, nor a heading that it left empty. */
function undoable(stored, { wasEmptied, hadLineDeleted }) {
  return stored.map(([name, table, text]) => {
    const captioned = wasEmptied ? text.replace(/^(Our library)?\n/gm, '') : text;
    return [name, table, hadLineDeleted ? captioned.replace(/^\*.*\n(?=\n*(\*|(?!.|\n)))/gm, '') : captioned];
  });
}

describe.each(everyStore())('on %s', (store, test, targetFor) => {
  test('any sequence of writes agrees with the oracle, keeps the rules, and can be undone to the first bytes', {
    timeout: process.env.RUNS ? 0 : undefined,
  }, async () => {
    const check = async (commands) => {
      const [oracle, library] = [
        new Oracle(),
        await LibraryUnderTest.open(await targetFor(catalogFile(FIRST_CATALOG, FIRST_SCHEMA))),
      ];
      try {
        const first = await library.stored();
        library.snapshots[0] = first;
        await fc.asyncModelRun(() => ({ model: oracle, real: library }), commands);
        if (oracle.lastForgetting) return;
        for (let id = oracle.history.length; id > 0; id--)
          if (!oracle.history[id - 1].isMended) await undo(library.store, 'ann', id);
        expect(undoable(await library.stored(), library)).toEqual(undoable(first, library));
      } finally {
        await library.close();
      }
    };
    await fc.assert(fc.asyncProperty(fc.commands(COMMANDS, { maxCommands: 50, size: 'max' }), check), {
      // Shrinking a failure takes minutes.
      endOnFailure: !process.env.SHRINK,
      ...runsOn(store, Number(process.env.RUNS ?? (store === 'a file' ? 30 : 12))),
    });
  });
});
