import fc from 'fast-check';
import { requireTable } from '../../src/model/store/store.js';

export const nth = fc.nat(7);

export const composer = fc.constantFrom('Bach', 'BACH', 'Elgar', 'Holst', 'Zelenka');

export const barcode = fc.constantFrom('', '1', '2', '3', '4', '5');

export const catalogOf = async (store) => (await store.overview()).catalog;

export const tableOf = async (store, name) => requireTable(await store.overview(), name);

export const has = (oracle, name) => name === 'composer' || oracle.fieldNamed(name);

/** A step on one record, which `actual` is given as the library has it. */
export const onRecord =
  (make) =>
  (oracle, { record: position, ...input }) => {
    const [id, record] = oracle.pick(position) ?? [];
    const step = record && make(oracle, id, record, input);
    const row = record && oracle.rowOf(record);
    return step && { ...step, actual: async (store, library) => step.actual(store, await library.find(row), library) };
  };
