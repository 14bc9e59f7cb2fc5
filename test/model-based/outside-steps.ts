import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';

// What another program does to the file, in place and with no lock. A server has no such steps.

/** Rewrites the one line that has the record's title. Records with a twin of that title are left alone, and so are
 * those of programmes, which follow no other program. */
function onLine(change, rewrite) {
  return (oracle, input, library) => {
    const { store } = library;
    const [id, record] = oracle.pick(input.record) ?? [];
    const namesakes = [...oracle.state.records.values()].filter(({ title }) => title === record.title);
    if (!store.catalogPath || namesakes.length !== 1 || oracle.wasProgrammed.has(id)) return undefined;
    const trial = structuredClone(oracle.state);
    const isSound = oracle.attempt(() => change(oracle, id, record));
    oracle.state = trial;
    const line = new RegExp(`^${record.title}(\\|.*)?\\n`, 'm');
    return (
      isSound && {
        expected: () => change(oracle, id, record),
        actual: async () => {
          library.hadLineDeleted ||= rewrite === '';
          writeFileSync(store.catalogPath, readFileSync(store.catalogPath, 'utf8').replace(line, rewrite));
        },
      }
    );
  };
}

export const OUTSIDE_STEPS = {
  outsideRetitle: [
    { record: fc.nat(7) },
    onLine(
      (oracle, id, record) => oracle.put(id, { ...record, title: `${record.title} II` }),
      (line) => line.replace(/[|\n]/, ' II$&'),
    ),
  ],
  outsideDelete: [{ record: fc.nat(7) }, onLine((oracle, id) => oracle.state.records.delete(id), '')],
  outsideAppend: [
    { composer: fc.constantFrom('Bach', 'ELGAR', 'Holst') },
    (oracle, { composer }, { store }) => {
      const id = oracle.newId();
      return (
        store.catalogPath && {
          expected: () => oracle.put(id, { composer: composer.toLowerCase(), title: `Work ${id}` }),
          actual: async () => writeFileSync(store.catalogPath, `*${composer}\nWork ${id}\n`, { flag: 'a' }),
        }
      );
    },
  ],
  outsideEmptying: [
    {},
    (oracle, _, library) =>
      library.store.catalogPath &&
      oracle.openLoans().length + oracle.state.parts.size + oracle.wasProgrammed.size === 0 &&
      oracle.state.records.size > 0 && {
        expected: () => oracle.state.records.clear(),
        actual: async ({ catalogPath }) => {
          library.wasEmptied = true;
          writeFileSync(catalogPath, '');
        },
      },
  ],
};
