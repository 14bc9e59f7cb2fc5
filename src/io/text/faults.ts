import { BARCODE } from '../../model/circulation/items/barcodes.js';
import { copiesOf, isFurtherWork } from '../../model/circulation/items/works.js';
import { groupBy } from '../../model/multimap.js';
import type { RowFault } from '../../model/store/rule.js';
import type { Row } from '../../model/tables/row.js';
import { rowIdentity } from '../../model/tables/row.js';
import { storedFields } from '../../model/tables/table.js';
import { uniqueKey } from '../../model/tables/unique-keys.js';
import { checkValue, flawIn } from '../../model/tables/values.js';
import { firstNotBefore } from '../../model/text/filing-order.js';
import { counted, quoted } from '../../model/text/wording.js';
import type { Section } from './section.js';
import { isInByteOrder } from './section-order.js';
import type { TableText } from './table-text.js';

export interface Fault {
  readonly line: number;
  readonly problem: string;
  /** `check --fix` can mend it without anyone's judgement. */
  readonly mendable: boolean;
}

/** The sections that are in order among themselves: the longest such run, so that the fewest are blamed. */
function wellFiled(sections: readonly Section[]): Set<Section> {
  const tails: Section[] = [];
  const previous = new Map<Section, Section | undefined>();
  for (const section of sections) {
    const length = firstNotBefore(tails, (tail) => tail.nameKeys.filing <= section.nameKeys.filing);
    previous.set(section, tails[length - 1]);
    tails[length] = section;
  }
  const run = new Set<Section>();
  for (let section = tails.at(-1); section; section = previous.get(section)) run.add(section);
  return run;
}

/** For each composer, the first section that has a heading. */
export function firstSections(text: TableText): Map<string, Section> {
  const firsts = new Map<string, Section>();
  for (const section of text.sections.slice(1)) {
    if (!firsts.has(section.nameKeys.spelling)) firsts.set(section.nameKeys.spelling, section);
  }
  return firsts;
}

/** Given each record that has a barcode, in turn. Gives the item's first work, if the record is a further one on it. */
function firstWorkFinder(text: TableText): (barcode: string, record: number) => Row | undefined {
  const { table, hasComposer } = text.columns;
  const firsts = new Map<string, number>();
  const items = new Map<string, Row[]>();
  return (barcode, record) => {
    const first = firsts.get(barcode);
    if (first === undefined || !hasComposer) return void firsts.set(barcode, record);
    const works = items.get(barcode) ?? [text.row(first)];
    items.set(barcode, [...works, text.row(record)]);
    return isFurtherWork(table, works, text.row(record)) ? works[0] : undefined;
  };
}

function recordChecker(text: TableText): (cells: readonly string[], line: number, record: number) => Fault[] {
  const fields = storedFields(text.columns.table);
  const firstLines = new Map<string, number>();
  const repeatOf = (identity: string, line: number): number | undefined => {
    const first = firstLines.get(identity);
    if (first === undefined) firstLines.set(identity, line);
    return first;
  };
  const firstWorkOn = firstWorkFinder(text);
  return (cells, line, record) => {
    const faults: Fault[] = [];
    const report = (problem: string, mendable = false): number => faults.push({ line, problem, mendable });
    if (cells.length !== fields.length) {
      report(
        `${counted(cells.length, 'field')}, where ${fields.length} are expected`,
        cells.slice(fields.length).every((cell) => !cell),
      );
    }
    for (const [position, field] of fields.entries()) {
      const value = cells[position] ?? '';
      const checked = checkValue(field, value);
      const problem = 'problem' in checked ? checked.problem : flawIn(field, value);
      if (problem) report(`${field.name}${value ? ` ${quoted(value)}` : ''}: ${problem}`);
      const first = field.unique && uniqueKey(value) ? repeatOf(`${position} ${uniqueKey(value)}`, line) : undefined;
      const firstWork = field.name === BARCODE && uniqueKey(value) ? firstWorkOn(uniqueKey(value), record) : undefined;
      if (first && !firstWork) report(`${field.name} ${quoted(value)} is repeated; it is also on line ${first}`);
      const work = firstWork && text.row(record);
      if (work?.copies && firstWork?.copies && copiesOf(work) !== copiesOf(firstWork))
        report(`copies is ${work.copies}, but ${firstWork.copies} for another work on the item ${value}`);
    }
    const key = fields.flatMap((field, position) => (field.key ? uniqueKey(cells[position] ?? '') : []));
    const first = key.length > 0 ? repeatOf(`key ${key.join('|')}`, line) : undefined;
    if (first) report(`the key is repeated; it is also on line ${first}`);
    return faults;
  };
}

/** Every fault of a table's file, in the order of its lines. `rowFaults` are those that only the rules can find. */
export function* findFaults(text: TableText, rowFaults: readonly RowFault[] = []): Generator<Fault> {
  const byRow = groupBy(
    rowFaults.filter(({ table }) => table === text.columns.table.name),
    ({ row }) => rowIdentity(row),
  );
  const checkRecord = recordChecker(text);
  const firsts = firstSections(text);
  const inOrder = isInByteOrder(text.sections) ? undefined : wellFiled([...firsts.values()]);
  const headingLines = new Map<Section | undefined, number>();
  let line = 0;
  for (const [position, section] of text.sections.entries()) {
    if (section.hasHeading) {
      headingLines.set(section, ++line);
      const first = firsts.get(section.nameKeys.spelling);
      const name = `section ${quoted(section.name)}`;
      if (first !== section)
        yield { line, problem: `${name} is repeated; the first is on line ${headingLines.get(first)}`, mendable: true };
      else if (inOrder?.has(section) === false)
        yield { line, problem: `${name} is misfiled, out of alphabetical order`, mendable: true };
    }
    for (const { record } of section.lines()) {
      line++;
      if (record < 0) continue;
      const cells = section.cells(record);
      const { width } = text.columns;
      yield* checkRecord(
        cells.toSpliced(width, text.columns.hiddenCount(cells)),
        line,
        text.firstRecordOf(position) + record,
      );
      if (byRow.size === 0) continue;
      for (const { problem } of byRow.get(rowIdentity(text.columns.rowOf(section.name, cells))) ?? [])
        yield { line, problem, mendable: false };
    }
  }
}
