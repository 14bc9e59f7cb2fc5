import type { Warning } from '../../../../model/import/source/source.js';
import type { Field } from '../../../../model/tables/table.js';
import { quoted } from '../../../../model/text/wording.js';
import type { SizeLimit } from '../../common/memory.js';
import { controlValue, type MarcField, type MarcRecord, valuesOf } from '../record/marc-record.js';
import { type Description, describe } from './description.js';
import { mayHoldItems } from './item-layouts.js';
import { describeOwn, hasUnkeyedNotes, isOwnRecord, notedFields } from './own-records.js';
import { Reading, withoutNonSortingMarks } from './reading.js';
import { releasedRows } from './released-reading.js';

/** What is kept of a record until the whole file has shown how it lists copies. */
export interface Entry {
  readonly number: number;
  readonly description: Description;
  readonly itemFields: MarcField[];
  readonly released: readonly (readonly string[])[];
  readonly isOwn: boolean;
  readonly hasUnkeyedNotes: boolean;
}

const HOLDINGS_TYPES = /[uvxy]/;
const OTHER_TYPES: Readonly<Record<string, string>> = {
  z: 'an authority record',
  w: 'a classification record',
  q: 'a community information record',
};

/** UNIMARC has its title in 200, which MARC 21 lacks, and coded data where MARC 21 has the composer. */
function isUnimarc(reading: Reading): boolean {
  if (reading.tagged('245', '008').length > 0) return false;
  return reading.tagged('200').length > 0 || /^\d{8}[a-z]/.test(valuesOf(reading.tagged('100')[0], 'a')[0] ?? '');
}

const textSize = (texts: readonly string[]): number => 2 * texts.reduce((sum, text) => sum + text.length, 0);

/** Takes a file's records, and leaves out those that describe no item. */
export class Entries {
  readonly list: Entry[] = [];
  readonly warnings: Warning[] = [];
  /** By name: the fields that this program's export wrote as notes. */
  readonly notedFields = new Map<string, Field>();
  /** By tag, how many fields gave nothing. Those that may list copies are counted later. */
  readonly unused = new Map<string, number>();
  unimarcRecords = 0;
  private readonly byControlNumber = new Map<string, Entry>();
  private number = 0;
  private latest?: Entry;

  constructor(private readonly limit: SizeLimit) {}

  countUnused(tag: string): void {
    this.unused.set(tag, (this.unused.get(tag) ?? 0) + 1);
  }

  add(record: MarcRecord | undefined, doubt?: string): void {
    this.number++;
    this.limit.add('rows');
    if (doubt) this.warnings.push({ row: this.number, text: doubt });
    const reason = record ? this.take(record) : 'is a damaged MARC record';
    if (!reason) return;
    this.latest = undefined;
    this.warnings.push({ row: this.number, text: `${reason}, and is left out`, isLeftOut: true });
  }

  /** Returns the reason for leaving the record out, if there is one. */
  private take(record: MarcRecord): string | undefined {
    const isOwn = isOwnRecord(record);
    const reading = new Reading(isOwn ? record : withoutNonSortingMarks(record));
    if (OTHER_TYPES[reading.type]) return `is ${OTHER_TYPES[reading.type]}`;
    if (isUnimarc(reading)) {
      this.unimarcRecords++;
      return 'is a UNIMARC record';
    }
    if (record.leader[5] === 'd') {
      const title = reading.text(reading.tagged('245')[0], 'a');
      return `${title && `(${quoted(title)}) `}is marked as deleted`;
    }
    const itemFields = reading.record.fields.filter(mayHoldItems);
    for (const { subfields } of itemFields) {
      this.limit.add('values', subfields.length + 1);
      this.limit.add('characters', textSize(subfields.map(([, value]) => value)));
    }
    if (HOLDINGS_TYPES.test(reading.type) && reading.tagged('245').length === 0) return this.attach(record, itemFields);

    const description = isOwn ? describeOwn(reading) : describe(reading);
    const released = releasedRows(record);
    const isUnkeyed = isOwn && hasUnkeyedNotes(reading);
    this.latest = { number: this.number, description, itemFields, released, isOwn, hasUnkeyedNotes: isUnkeyed };
    this.list.push(this.latest);
    this.byControlNumber.set(controlValue(record, '001').trim(), this.latest);
    this.limit.add('groups');
    this.limit.add('characters', textSize([...Object.values(description.cells), ...(released[0] ?? [])]));
    for (const row of released) this.limit.addRow(row.length);
    if (isOwn) for (const field of notedFields(reading)) this.notedFields.set(field.name, field);
    for (const field of reading.record.fields)
      if (!reading.used.has(field) && !mayHoldItems(field)) this.countUnused(field.tag);
    return undefined;
  }

  /** A holdings record names the record that it belongs to in 004, or else follows it. */
  private attach(holdings: MarcRecord, itemFields: readonly MarcField[]): string | undefined {
    const link = controlValue(holdings, '004').trim();
    const entry = link ? this.byControlNumber.get(link) : this.latest;
    if (!entry) return 'holds the copies of a record that was not read before it';
    for (const field of itemFields) entry.itemFields.push(field);
    return undefined;
  }
}
