import { LIFE_DATES } from '../../../../model/composers/life-dates.js';
import { type Row, UNKNOWN_COMPOSER, valueIn } from '../../../../model/tables/row.js';
import { COMPOSER, type Field, shelfField, type Table, titleField } from '../../../../model/tables/table.js';
import { dataField, type MarcField, type MarcRecord } from '../record/marc-record.js';
import { NOTE_KEY_TAG, ROLE_TERMS, UNCODED } from '../record/own-marks.js';
import { composerEntries, isGroup, nameEntry, namesIn } from './name-entries.js';
import { filingOf } from './nonfiling.js';
import { recordKindOf } from './record-kind.js';

/** Koha makes no item without a library, and the catalog has no code for one. */
const KOHA_LIBRARY = 'MAIN';
const ENSEMBLE_FIELD = /^(ensemble|orchestra|choir|chorus|band)s?\d?$/i;

const oneLine = (text: string): string => text.replace(/[\0-\x1f\ufffe\uffff]+/g, ' ').trim();

/** The usual fields go to their tags. Any other becomes a note that begins with its label. */
export function marcRecordOf(table: Table, fields: readonly Field[], row: Row, controlNumber: string): MarcRecord {
  const placed = new Set<string>();
  const textOf = (name: string): string => oneLine(valueIn(row, name));
  const take = (name = ''): string => {
    placed.add(name);
    return textOf(name);
  };
  const composers = composerEntries(textOf(COMPOSER).replace(UNKNOWN_COMPOSER, ''), textOf(LIFE_DATES.name));
  if (composers.holdName) placed.add(COMPOSER);
  if (composers.holdDates) placed.add(LIFE_DATES.name);
  const title = take(titleField(table).name) || '[Untitled]';
  const { nonfiling, filingTitle } = filingOf(title);
  const publisher = take('publisher');
  const catalogNumber = take('number');
  const year = take('year');
  const medium = take('medium');
  const shelfMark = take(shelfField(table)?.name);
  const barcode = take('barcode');
  const performerNote = take('performer1');
  const performers = namesIn(take('performer2'));
  const ensembles = new Set([
    ...performerNote.split(/\s*;\s*/).filter(isGroup),
    ...fields.flatMap(({ name }) => (ENSEMBLE_FIELD.test(name) ? namesIn(textOf(name)) : [])),
  ]);
  const kind = recordKindOf(medium, shelfMark, !!performerNote || performers.length > 0);
  const entered = new Date().toISOString().slice(2, 10).replaceAll('-', '');
  const described: MarcField[] = [
    { tag: '001', subfields: [['', controlNumber]] },
    { tag: '008', subfields: [['', `${entered}${/^\d{4}$/.test(year) ? `s${year}    ` : 'nuuuuuuuu'}${UNCODED}`]] },
    ...(catalogNumber ? dataField('028', `${kind.numberKind}2`, { a: catalogNumber, b: publisher }) : []),
    ...composers.entries.slice(0, 1),
    ...dataField('245', `${composers.entries.length > 0 ? 1 : 0}${nonfiling}`, { a: title }),
    ...dataField('246', '3 ', { a: filingTitle }),
    ...dataField('264', ' 1', { b: publisher, c: year }),
    ...dataField('340', '  ', { a: medium }),
    ...dataField('500', '  ', { a: take('notes') }),
  ];
  const addedEntries = [
    ...composers.entries.slice(1),
    ...performers.flatMap((name) => nameEntry(7, name, { e: ROLE_TERMS.performer })),
    ...namesIn(take('arranger')).flatMap((name) => nameEntry(7, name, { e: ROLE_TERMS.arranger })),
    ...[...ensembles].flatMap((name) => (performers.includes(name) ? [] : nameEntry(7, name, { 4: 'prf' }, true))),
  ];
  const noted = fields
    .filter(({ name }) => !placed.has(name) && textOf(name))
    .map(({ name, label }) => ({ name, label: oneLine(label) || name }));
  return {
    leader: `00000n${kind.type}m a22000007  4500`,
    fields: [
      ...described,
      ...noted.flatMap(({ name, label }) => dataField('500', '  ', { a: `${label}: ${textOf(name)}` })),
      ...dataField('511', '0 ', { a: performerNote }),
      ...addedEntries,
      ...dataField('852', '  ', { h: shelfMark, p: barcode }),
      ...dataField('942', '  ', { c: kind.itemType }),
      ...dataField('952', '  ', { a: KOHA_LIBRARY, b: KOHA_LIBRARY, o: shelfMark, p: barcode, y: kind.itemType }),
      ...noted.flatMap(({ name, label }) => dataField(NOTE_KEY_TAG, '  ', { a: name, b: label })),
    ],
  };
}
