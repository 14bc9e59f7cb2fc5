import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { barcode } from './step-kit.js';

// What another program does to the file, in place and with no lock. A server has no such steps.

/** Rewrites the one line that has the record's title. A deletion that would need a person to mend a link is left out. */
function onLine(change, rewrite) {
  return (oracle, input, library) => {
    const { store } = library;
    const [id, record] = oracle.pick(input.record) ?? [];
    const namesakes = [...oracle.state.records.values()].filter(({ title }) => title === record.title);
    if (!store.catalogPath || namesakes.length !== 1 || (rewrite === '' && oracle.wasProgrammed.has(id)))
      return undefined;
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
  outsideBarcode: [
    { record: fc.nat(7), barcode: barcode.filter(Boolean) },
    (oracle, input, library) => {
      const [, record] = oracle.pick(input.record) ?? [];
      const column = oracle.state.fields.findIndex(({ name }) => name === 'barcode');
      const isFree = ![...oracle.state.records.values()].some((each) => each.barcode === input.barcode);
      const rewrite = (line) => line.trimEnd().split('|').with(column, input.barcode).join('|').concat('\n');
      const step = onLine((_, id) => oracle.put(id, { ...record, barcode: input.barcode }), rewrite);
      return column > 0 && isFree && oracle.worksOn(record?.item).length === 1 && step(oracle, input, library);
    },
  ],
  outsideDueDate: [
    { loan: fc.nat(7) },
    (oracle, input, { store }) => {
      const [id, loan] = [...oracle.state.loans][input.loan % oracle.state.loans.size] ?? [];
      const [path, due] = [`${store.catalogPath}.d/loans.txt`, `${2030 + oracle.newId()}-02-02`];
      const line = new RegExp(`^(${id}(?:\\|[^|]*){4}\\|)[^|]*`, 'm');
      return (
        store.catalogPath &&
        loan && {
          expected: () => Object.assign(loan, { due }),
          actual: async () => writeFileSync(path, readFileSync(path, 'utf8').replace(line, `$1${due}`)),
        }
      );
    },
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

const DAMAGES = {
  emptied: () => '',
  cutOff: (text) => text.replace(/(\|[^|\n]*\|[^|\n]*)\|?[^|]*\n$/, ''),
  lastLineDoubled: (text) => text.replace(/^[^*\n].*\n(?!.|\n)/m, '$&$&'),
  semicolons: (text) => text.replaceAll('|', ';'),
  columnAdded: (text) => text.replace(/^(?=[^*\n].*\|)/gm, 'x|'),
};
export const DAMAGE_INPUTS = {
  table: fc.nat(11),
  kind: fc.constantFrom(...Object.keys(DAMAGES)),
  isBusy: fc.boolean(),
};

/** False where the table has nothing for that kind of damage to change. */
export function damageTable({ catalogPath, tables }, { table, kind }) {
  const { name } = tables[table % tables.length];
  const path = name === 'records' ? catalogPath : `${catalogPath}.d/${name}.txt`;
  const text = existsSync(path) ? readFileSync(path, 'utf8') : '';
  const damaged = DAMAGES[kind](text);
  const rows = (each) => each.replace(/^\*.*\n?|\|+$|\n$/gm, '');
  if (!text.includes('|') || rows(damaged).trim() === rows(text).trim()) return false;
  writeFileSync(path, damaged);
  return true;
}
