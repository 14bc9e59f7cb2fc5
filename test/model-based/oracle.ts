import { isDeepStrictEqual } from 'node:util';

// A library as plain maps, sharing no code with the program. Every record, item and field has an id here.
// So a loan or a part names its item by id, and a value its field by id, and each must still be with the right one.

export const FIRST_SCHEMA = `version = 1

[tables.records]
fields = [
  { name = "title", label = "Title", width = 40, required = true },
  { name = "barcode", label = "Barcode", width = 10, unique = true },
  { name = "copies", label = "Copies", width = 6, type = "int" },
  { name = "arranger", label = "Arranger", width = 20 },
  { name = "notes", label = "Notes", width = 20 },
]
`;
export const FIRST_CATALOG =
  'Our library\n*Bach\nMass|1|3|Busoni|\nSuite|2\n\n*Elgar\nEnigma|3|||a&#124;b\nEnigma||||\n';

const TABLES = [
  'records',
  'loans',
  'parts',
  'borrowers',
  'concerts',
  'entries',
  'settings',
  'names',
  'members',
  'scans',
];

/** Thrown where the program must refuse too. */
export class Refused extends Error {}

export function refuseIf(condition) {
  if (condition) throw new Refused();
}

export const copiesOf = (record) => (record.copies ? Number(record.copies) : 1);
const filled = (row) => Object.fromEntries(Object.entries(row).filter(([, value]) => value));

export class Oracle {
  state = {
    fields: ['title', 'barcode', 'copies', 'arranger', 'notes'].map((name) => ({ id: name, name })),
    hasMembers: false,
    /** A composer is held in lower case, since case makes no other composer. */
    records: new Map([
      [1, { composer: 'bach', title: 'Mass', barcode: '1', item: 1, copies: '3', arranger: 'Busoni' }],
      [2, { composer: 'bach', title: 'Suite', barcode: '2', item: 2 }],
      [3, { composer: 'elgar', title: 'Enigma', barcode: '3', item: 3, notes: 'a|b' }],
      [4, { composer: 'elgar', title: 'Enigma' }],
    ]),
    loans: new Map(),
    /** By item and name. A numbered copy is here only while it is out or missing. */
    parts: new Map(),
    borrowers: new Map(),
    concerts: new Map(),
    /** By concert and position, the id of a record. */
    entries: new Map(),
    settings: new Map(),
    names: new Map(),
    members: new Map(),
    scans: new Map(),
  };
  /** For each entry of the history, the states around it. */
  history = [];
  wasRenamed = false;
  readonly wasProgrammed = new Set();
  /** By id, each record's composer and title when it was last there. */
  readonly lastNames = new Map();
  /** The id of the latest erasure, which no undo takes back. */
  lastForgetting = 0;
  private lastId = 4;

  newId() {
    return ++this.lastId;
  }

  /** Every state so far, since no id or barcode is given out twice. */
  get states() {
    return [this.state, ...this.history.map(({ before }) => before)];
  }

  get hasKeptBarcodeField() {
    return this.states.every(({ fields }) => fields.some(({ name }) => name === 'barcode'));
  }

  nextIdIn(table) {
    return Math.max(0, ...this.states.flatMap((state) => [...state[table].keys()])) + 1;
  }

  /** The nth record, counting round. */
  pick(nth) {
    return [...this.state.records][nth % this.state.records.size];
  }

  fieldNamed(name) {
    return this.state.fields.find((field) => field.name === name);
  }

  /** A record is on an item for as long as it has a barcode. The item's other works follow its barcode and copies. */
  put(id, record, isAlone = false) {
    const { records } = this.state;
    const old = records.get(id);
    const item = record.barcode ? (record.item ?? this.newId()) : undefined;
    const changed = ['barcode', 'copies'].filter((name) => old && (old[name] || '') !== (record[name] || ''));
    if (!isAlone && this.fieldNamed('barcode'))
      for (const [other, work] of this.worksOn(old?.item))
        records.set(
          other,
          filled({ ...work, item, ...Object.fromEntries(changed.map((name) => [name, record[name]])) }),
        );
    records.set(id, filled({ ...record, item }));
    for (const [key, part] of this.partsOf(item))
      if (part.isMissing && !part.isNamed && Number(part.name) > this.copiesOn(item)) this.state.parts.delete(key);
  }

  worksOn(item) {
    return [...this.state.records].filter(([, record]) => item && record.item === item);
  }

  copiesOn(item) {
    return Math.max(0, ...this.worksOn(item).map(([, work]) => copiesOf(work)));
  }

  barcodeOn(item) {
    return this.worksOn(item)[0]?.[1].barcode;
  }

  partsOf(item) {
    return [...this.state.parts].filter(([, part]) => part.item === item);
  }

  hasNamedParts(item) {
    return this.partsOf(item).some(([, part]) => part.isNamed);
  }

  setPart(item, name, values) {
    const key = `${item}/${name}`;
    const part = filled({ item, name, ...this.state.parts.get(key), ...values });
    if (part.isNamed || part.isMissing || part.loan) this.state.parts.set(key, part);
    else this.state.parts.delete(key);
  }

  /** Those of every item, unless one is given. */
  openLoans(...items) {
    return [...this.state.loans].filter(([, loan]) => loan.isOpen && (items.length === 0 || items.includes(loan.item)));
  }

  endLoan(id) {
    this.state.loans.get(id).isOpen = false;
    for (const { item, name, loan } of [...this.state.parts.values()])
      if (loan === id) this.setPart(item, name, { loan: 0 });
  }

  /** Named parts that are out take one copy between them. */
  copiesOut(item) {
    const onParts = this.partsOf(item).filter(([, part]) => part.loan).length;
    const all = this.openLoans(item).reduce((sum, [, loan]) => sum + loan.copies, 0);
    return this.hasNamedParts(item) && onParts > 0 ? all - onParts + 1 : all;
  }

  noteNames() {
    for (const [each, { composer, title }] of this.state.records) this.lastNames.set(each, [composer, title]);
  }

  /** A record as the program shows it, without its empty fields. */
  rowOf(record) {
    return filled({
      composer: record.composer,
      ...Object.fromEntries(this.state.fields.map(({ id, name }) => [name, record[id]])),
    });
  }

  /** What must hold after every step. */
  isSound() {
    const { records, parts, loans } = this.state;
    const labelled = [...records.values()].filter(({ barcode }) => barcode);
    const isCovered = ([, { item }]) => this.barcodeOn(item) && this.copiesOut(item) <= this.copiesOn(item);
    const isInPlace = ({ item, name, isNamed, loan }) =>
      this.barcodeOn(item) &&
      (isNamed || (!this.hasNamedParts(item) && Number(name) <= this.copiesOn(item))) &&
      (!loan || (loans.get(loan)?.isOpen && loans.get(loan).item === item));
    return (
      labelled.every((a) => labelled.every((b) => (a.barcode === b.barcode) === (a.item === b.item))) &&
      this.openLoans().every(isCovered) &&
      this.openLoans().every(([, loan]) => loan.borrower !== '(forgotten)') &&
      [...parts.values()].every(isInPlace) &&
      [...this.state.entries.keys()].every((key) => this.state.concerts.has(Number.parseInt(key, 10))) &&
      (this.openLoans().length + parts.size === 0 || this.fieldNamed('barcode')?.id === 'barcode')
    );
  }

  /** Runs a change. Returns false, with the state as it was, where the change or its result is not allowed. */
  attempt(change) {
    const before = structuredClone(this.state);
    try {
      change();
      refuseIf(!this.isSound());
      return true;
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      this.state = before;
      return false;
    }
  }

  /** Puts back what one entry changed, and nothing else. Throws where that is no longer as the entry left it. */
  reverse(id) {
    const { before, after } = this.history[id - 1];
    for (const part of TABLES) {
      for (const key of new Set([...before[part].keys(), ...after[part].keys()])) {
        const [was, became] = [before[part].get(key), after[part].get(key)];
        if (isDeepStrictEqual(was, became)) continue;
        if (part === 'records') this.tradeWithTwin(key, became);
        if (!isDeepStrictEqual(this.state[part].get(key), became))
          throw new Error(`Undo ${id} overwrote a later change of ${part} ${key}`);
        if (was !== undefined) this.state[part].set(key, structuredClone(was));
        else this.state[part].delete(key);
      }
    }
    const [former, renamed] = [
      [before, after],
      [after, before],
    ].map(([a, b]) => [...a.borrowers.keys()].find((name) => !b.borrowers.has(name)));
    for (const [key, loan] of former && renamed ? this.state.loans : [])
      if (loan.borrower === renamed && after.loans.get(key)?.borrower !== renamed) loan.borrower = former;
    for (const part of ['fields', 'hasMembers'])
      if (!isDeepStrictEqual(before[part], after[part])) this.state[part] = structuredClone(before[part]);
  }

  /** Identical records cannot be told apart, so an undo may take either. */
  private tradeWithTwin(id, wanted) {
    const { records } = this.state;
    const mine = records.get(id);
    if (isDeepStrictEqual(mine, wanted)) return;
    const twin = wanted ? [...records].find(([, record]) => isDeepStrictEqual(record, wanted))?.[0] : this.newId();
    if (twin === undefined) return;
    if (mine) records.set(twin, mine);
    else records.delete(twin);
    if (wanted) records.set(id, wanted);
    else records.delete(id);
  }
}
