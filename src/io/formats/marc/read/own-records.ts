import { LIFE_DATES } from '../../../../model/composers/life-dates.js';
import { valueIn } from '../../../../model/tables/row.js';
import { COMPOSER, declareField, type Field } from '../../../../model/tables/table.js';
import { controlValue, type MarcField, type MarcRecord, valuesOf } from '../record/marc-record.js';
import { NOTE_KEY_TAG, ROLE_TERMS, UNCODED } from '../record/own-marks.js';
import type { Description } from './description.js';
import type { Reading } from './reading.js';

// This program's exports add no punctuation and guess nothing, so they are read back as they stand.

export function isOwnRecord(record: MarcRecord): boolean {
  return controlValue(record, '008').endsWith(UNCODED) && record.leader[17] === '7';
}

/** Version 0.1 wrote no keys. But any note after the first held a field, and so does one that counts copies. */
function unkeyedFields(notes: readonly string[]): Field[] {
  return notes.flatMap((note, index) => {
    const label = /^(.{1,40}?): /.exec(note)?.[1];
    if (!label || (index === 0 && !/^Copies: \d+$/.test(note))) return [];
    const name = label.toLowerCase().replace(/ /g, '_');
    return declareField(/^[a-z]\w*$/.test(name) ? name : label, { label });
  });
}

export function hasUnkeyedNotes(reading: Reading): boolean {
  return /^\d+$/.test(controlValue(reading.record, '001')) && reading.tagged('952').length === 0;
}

/** The fields whose values the record's notes hold. */
export function notedFields(reading: Reading): Field[] {
  if (hasUnkeyedNotes(reading)) return unkeyedFields(reading.tagged('500').flatMap((field) => valuesOf(field, 'a')));
  return reading.tagged(NOTE_KEY_TAG).flatMap((key) => {
    const [name, label] = valuesOf(key, 'ab');
    return name && label ? declareField(name, { label }) : [];
  });
}

export function describeOwn(reading: Reading): Description {
  const { fields } = reading.record;
  const all = (tags: RegExp, code: string): string[] =>
    fields.flatMap((field) => (tags.test(field.tag) ? valuesOf(field, code) : []));
  const one = (tags: RegExp, code: string): string => all(tags, code).join('; ');
  const entries = (role: string): MarcField[] =>
    fields.filter((field) => /^7[01]0$/.test(field.tag) && valuesOf(field, 'e').includes(role));
  const names = (role: string): string =>
    entries(role)
      .flatMap((field) => valuesOf(field, 'a'))
      .join('; ');

  const notes = all(/500/, 'a');
  const noted = new Map<string, string>();
  for (const { name, label } of notedFields(reading).reverse()) {
    const position = notes.findLastIndex((note) => note.startsWith(`${label}: `));
    if (position >= 0)
      noted.set(
        name,
        notes
          .splice(position, 1)
          .join('')
          .slice(label.length + 2),
      );
  }
  const heading = (field: MarcField): string => {
    const dates = valuesOf(field, 'd').filter((each) => !noted.get(LIFE_DATES.name)?.includes(each));
    const name = valuesOf(field, 'a').join(' ');
    return [valuesOf(field, 'd').length > 0 ? name.replace(/,$/, '') : name, ...dates].join(', ');
  };
  for (const field of fields) reading.used.add(field);
  const cells = {
    [COMPOSER]: [...reading.tagged('100', '110'), ...entries(ROLE_TERMS.composer)].map(heading).join('; '),
    title: one(/245/, 'a'),
    performer1: one(/511/, 'a'),
    performer2: names(ROLE_TERMS.performer),
    arranger: names(ROLE_TERMS.arranger),
    publisher: one(/264/, 'b'),
    number: one(/028/, 'a'),
    year: one(/264/, 'c'),
    notes: notes.join('; '),
    ...Object.fromEntries([...noted].reverse()),
  };
  return { cells, medium: { name: one(/340/, 'a'), isVague: false } };
}

/** A first note holds a field too, if other records of the export show its label to be a field's. */
export function withFirstNoteAsField(description: Description, fields: readonly Field[]): Description {
  const { cells } = description;
  const note = valueIn(cells, 'notes');
  const field = fields.find(({ name, label }) => note.startsWith(`${label}: `) && !valueIn(cells, name));
  if (!field) return description;
  return { ...description, cells: { ...cells, notes: '', [field.name]: note.slice(field.label.length + 2) } };
}
