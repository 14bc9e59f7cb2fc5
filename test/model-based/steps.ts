import fc from 'fast-check';
import { expect } from 'vitest';
import { addField, changeField, removeField, startTable } from '../../src/model/changes/field-edits.js';
import { save } from '../../src/model/changes/save.js';
import { saveRow } from '../../src/model/changes/save-row.js';
import { merging } from '../../src/model/composers/name-edits.js';
import { sectionsToTurn, turning } from '../../src/model/composers/turn-sections.js';
import { finishing, pausing } from '../../src/model/stocktake/paused.js';
import { ALL_SHELVES } from '../../src/model/stocktake/shelves.js';
import { unlessEmpty } from '../../src/model/store/change-set.js';
import { allRows } from '../../src/model/store/store.js';
import { declareField, requireField } from '../../src/model/tables/table.js';
import { bulkDelete, bulkEdit } from '../../src/model/upkeep/bulk-edit.js';
import { mergingPair } from '../../src/model/upkeep/duplicates.js';
import { fileWith, importInto } from '../support/exchange.js';
import { refuseIf } from './oracle.js';
import { barcode, catalogOf, composer, has, nth, onRecord, tableOf } from './step-kit.js';

// Every kind of write. A step is given the oracle, and returns nothing where it does not apply. Otherwise `expected`
// changes the oracle, and `actual` the library.

const freeName = fc.constantFrom('arranger', 'notes', 'genre');
const text = fc.constantFrom('', 'x', 'y|z', '*é');
const assignment = fc.oneof(
  fc.tuple(fc.constant('barcode'), barcode),
  fc.tuple(fc.constant('copies'), fc.constantFrom('', '2', '3')),
  fc.tuple(fc.constant('composer'), composer),
  fc.tuple(freeName, text),
);

const assigned = (oracle, record, [name, value]) =>
  name === 'composer'
    ? { ...record, composer: value.toLowerCase() }
    : { ...record, [oracle.fieldNamed(name).id]: value };
const hasComposer = (oracle, name) =>
  [...oracle.state.records.values()].some((record) => record.composer === name.toLowerCase());

function remove(oracle, id, endsLoans = false) {
  const { item } = oracle.state.records.get(id);
  oracle.state.records.delete(id);
  if (!item || oracle.barcodeOn(item)) return;
  if (endsLoans) for (const [loan] of oracle.openLoans(item)) oracle.endLoan(loan);
  for (const [key] of oracle.partsOf(item)) oracle.state.parts.delete(key);
}

/** The statement's WHERE for exactly one record, where it has no twin. */
function whereOnly(oracle, record) {
  const same = [...oracle.state.records.values()].filter(({ title }) => title === record.title);
  return same.length === 1 && `WHERE title = '${record.title}'`;
}

function changingFields(oracle, change, plan) {
  return {
    expected: () => change(oracle.state.fields),
    actual: (store) => save(store, async () => plan(store, await catalogOf(store))),
  };
}

let temporaries = 0;

export const STEPS = {
  add: [
    { composer, barcode },
    (oracle, input) => {
      const id = oracle.newId();
      const values = {
        composer: input.composer,
        title: `Work ${id}`,
        ...(has(oracle, 'barcode') && { barcode: input.barcode }),
      };
      return {
        expected: () => oracle.put(id, { ...values, composer: input.composer.toLowerCase() }),
        actual: async (store) => saveRow(store, { table: await catalogOf(store), values, allowsNewComposer: true }),
      };
    },
  ],
  modify: [
    { record: nth, assignment },
    onRecord(
      (oracle, id, record, { assignment: [name, value] }) =>
        has(oracle, name) && {
          expected: () => oracle.put(id, assigned(oracle, record, [name, value])),
          actual: async (store, before) =>
            saveRow(store, {
              table: await catalogOf(store),
              before,
              values: { [name]: value },
              allowsNewComposer: true,
            }),
        },
    ),
  ],
  delete: [
    { record: nth, force: fc.boolean() },
    onRecord((oracle, id, _, { force }) => ({
      expected: () => remove(oracle, id, force),
      actual: (store, row) =>
        save(store, async () => bulkDelete(await catalogOf(store), [row]), { overruled: force ? 'all' : [] }),
    })),
  ],
  changeMany: [
    { composer, assignment },
    (oracle, { composer: whose, assignment: [name, value] }) =>
      has(oracle, name) &&
      hasComposer(oracle, whose) && {
        expected() {
          for (const [id, record] of [...oracle.state.records])
            if (record.composer === whose.toLowerCase())
              oracle.put(id, assigned(oracle, oracle.state.records.get(id), [name, value]));
        },
        actual: (store) =>
          save(store, async () => {
            const [table, rows] = [
              await catalogOf(store),
              await allRows(store.select({ group: { by: 'composer', name: whose } })),
            ];
            return unlessEmpty(await bulkEdit(store, table, rows, requireField(table, name), value));
          }),
      },
  ],
  swapBarcodesByApi: [
    { record: nth, other: nth },
    onRecord((oracle, id, record, { other: position }) => {
      const [otherId, other] = oracle.pick(position);
      const otherRow = oracle.rowOf(other);
      return (
        has(oracle, 'barcode') &&
        record.title !== other.title &&
        !(record.item && record.item === other.item) && {
          expected() {
            oracle.put(id, { ...record, barcode: other.barcode });
            oracle.put(otherId, { ...other, barcode: record.barcode });
          },
          async actual(_, row, library) {
            const records = library.api.table('records');
            await library.api
              .changeSet()
              .change(records, row, { barcode: other.barcode ?? '' })
              .change(records, await library.find(otherRow), { barcode: record.barcode ?? '' })
              .save();
          },
        }
      );
    }),
  ],
  import: [
    { composer, column: freeName },
    (oracle, { composer: name, column }) => {
      const id = oracle.newId();
      const filedUnder = hasComposer(oracle, name)
        ? name.toLowerCase()
        : (oracle.state.names.get(name.toLowerCase()) ?? name.toLowerCase());
      return (
        (filedUnder === name.toLowerCase() || hasComposer(oracle, filedUnder)) && {
          expected() {
            if (!has(oracle, column)) oracle.state.fields.push({ id: `field ${id}`, name: column });
            oracle.put(id, assigned(oracle, { composer: filedUnder, title: `Work ${id}` }, [column, 'imported']));
          },
          actual: (store) =>
            importInto(
              { store, table: () => catalogOf(store) },
              fileWith(`composer,title,${column}\n${name},Work ${id},imported\n`),
              { rules: [[column, column]] },
            ),
        }
      );
    },
  ],
  importTwice: [
    { composer },
    (oracle, { composer: surname }) => {
      const id = oracle.newId();
      const path = fileWith(`Title,Composer\nWork ${id},John ${surname}\n`);
      const name = `john ${surname.toLowerCase()}`;
      return (
        !oracle.state.names.has(name) && {
          expected: () => oracle.put(id, { composer: name, title: `Work ${id}` }),
          async actual(store) {
            const library = { store, table: () => catalogOf(store) };
            await importInto(library, path, { names: 'keep' });
            expect(await importInto(library, path)).toMatchObject({ rows: [], held: 1 });
          },
        }
      );
    },
  ],
  turnNames: [
    {},
    (oracle) => {
      const records = [...oracle.state.records.values()].filter((record) => record.composer.startsWith('john '));
      return (
        records.length > 0 && {
          expected() {
            for (const record of records) record.composer = `${record.composer.slice(5)}, john`;
          },
          actual: (store) => save(store, async () => turning(store, sectionsToTurn(await store.groups('composer')))),
        }
      );
    },
  ],
  sqlUpdate: [
    { record: nth, assignment },
    onRecord((oracle, id, record, { assignment: [name, value] }) => {
      const where = whereOnly(oracle, record);
      return (
        where &&
        has(oracle, name) && {
          expected: () => oracle.put(id, assigned(oracle, record, [name, value])),
          actual: (_store, _row, library) =>
            library.sql(`UPDATE records SET ${name} = ? ${where}`, [name === 'copies' && !value ? null : value]),
        }
      );
    }),
  ],
  sqlDelete: [
    { record: nth },
    onRecord((oracle, id, record) => {
      const where = whereOnly(oracle, record);
      return (
        where && {
          expected: () => remove(oracle, id),
          actual: (_store, _row, library) => library.sql(`DELETE FROM records ${where}`),
        }
      );
    }),
  ],
  sqlRefill: [
    { record: nth },
    onRecord((oracle, id, record) => {
      const where = whereOnly(oracle, record);
      const refill = `CREATE TEMPORARY TABLE kept${++temporaries} AS SELECT * FROM records; DELETE FROM records;
        INSERT INTO records SELECT * FROM kept${temporaries} ORDER BY title DESC`;
      return (
        where && {
          expected: () => remove(oracle, id),
          actual: (_store, _row, library) => library.sql(`BEGIN; ${refill}; DELETE FROM records ${where}; COMMIT`),
        }
      );
    }),
  ],
  addField: [
    { name: freeName, position: fc.integer({ min: 2, max: 4 }) },
    (oracle, { name, position }) =>
      changingFields(
        oracle,
        (fields) => {
          refuseIf(has(oracle, name));
          fields.splice(position - 1, 0, { id: `field ${oracle.newId()}`, name });
        },
        (store, table) => addField(store, table, name, { position }),
      ),
  ],
  renameField: [
    { names: fc.oneof(fc.tuple(freeName, freeName), fc.constantFrom(['barcode', 'code'], ['code', 'barcode'])) },
    (oracle, { names: [from, to] }) =>
      changingFields(
        oracle,
        () => {
          refuseIf(!has(oracle, from) || has(oracle, to));
          oracle.fieldNamed(from).name = to;
        },
        (store, table) => changeField(store, table, from, { name: to }),
      ),
  ],
  skipArticles: [
    { name: freeName },
    (oracle, { name }) =>
      changingFields(
        oracle,
        () => {
          const field = oracle.fieldNamed(name);
          refuseIf(!field);
          if (field.skipArticles) delete field.skipArticles;
          else field.skipArticles = true;
        },
        (store, table) => changeField(store, table, name, { skipArticles: !requireField(table, name).skipArticles }),
      ),
  ],
  removeField: [
    { names: fc.uniqueArray(freeName, { minLength: 1, maxLength: 2 }) },
    (oracle, { names }) =>
      changingFields(
        oracle,
        (fields) => {
          for (const field of names.map((name) => oracle.fieldNamed(name))) {
            refuseIf(!field);
            fields.splice(fields.indexOf(field), 1);
            for (const record of oracle.state.records.values()) delete record[field.id];
          }
        },
        (store, table) => removeField(store, table, ...names),
      ),
  ],
  startTable: [
    {},
    (oracle) => ({
      expected() {
        refuseIf(oracle.state.hasMembers);
        oracle.state.hasMembers = true;
      },
      actual: (store) =>
        save(store, () => startTable(store, { name: 'members', fields: [declareField('name', { key: true })] })),
    }),
  ],
  addMember: [
    { name: fc.constantFrom('Ann', 'Bob') },
    (oracle, { name }) =>
      oracle.state.hasMembers && {
        expected() {
          refuseIf(oracle.state.members.has(name));
          oracle.state.members.set(name, true);
        },
        actual: async (store) => saveRow(store, { table: await tableOf(store, 'members'), values: { name } }),
      },
  ],
  mergeComposers: [
    { from: composer, to: composer },
    (oracle, input) => {
      const [from, to] = [input.from.toLowerCase(), input.to.toLowerCase()];
      const { records, names } = oracle.state;
      return (
        from !== to && {
          expected() {
            refuseIf(!hasComposer(oracle, from));
            for (const record of records.values()) if (record.composer === from) record.composer = to;
            names.delete(to);
            for (const [variant, name] of names) if (name === from) names.set(variant, to);
            names.set(from, to);
          },
          actual: (store) => save(store, () => merging(store, input.from, input.to, true)),
        }
      );
    },
  ],
  respellComposer: [
    { record: nth },
    onRecord((oracle, _, record) => ({
      expected: () => oracle.state.names.delete(record.composer),
      isAlwaysRecorded: true,
      async actual(store, { composer: name }) {
        const spelling = name === name.toUpperCase() ? name.toLowerCase() : name.toUpperCase();
        await save(store, () => merging(store, name, spelling));
        expect((await store.groups('composer')).map((group) => group.name)).toContain(spelling);
      },
    })),
  ],
  mergeDuplicates: [
    { record: nth },
    onRecord((oracle, id, record) => {
      const [otherId, other] =
        [...oracle.state.records].find(
          ([key, each]) => key !== id && each.title === record.title && each.composer === record.composer,
        ) ?? [];
      const otherRow = other && oracle.rowOf(other);
      return (
        other && {
          expected() {
            const kept = { ...other, ...record };
            // The record that lives on is the one whose barcode does.
            const [keptId, goneId] = kept.barcode && kept.barcode === other.barcode ? [otherId, id] : [id, otherId];
            oracle.put(keptId, kept);
            remove(oracle, goneId);
          },
          actual: (store, row, library) =>
            save(store, async () => mergingPair(await catalogOf(store), [row, await library.find(otherRow)], {})),
        }
      );
    }),
  ],
  pauseStocktake: [
    { barcode: barcode.filter(Boolean) },
    (oracle, { barcode: scan }) => ({
      expected: () => oracle.state.scans.set(scan, true),
      actual: (store) => save(store, async () => unlessEmpty(await pausing(store, ALL_SHELVES, [scan]))),
    }),
  ],
  finishStocktake: [
    {},
    (oracle) => ({
      expected: () => oracle.state.scans.clear(),
      actual: (store) => save(store, async () => unlessEmpty(await finishing(store, ALL_SHELVES))),
    }),
  ],
};
