import { spellingKey } from '../../../../model/text/fold.js';
import { fieldsTagged, type MarcField, type MarcRecord } from '../record/marc-record.js';

// What version 0.1 made of a record, faults included. Its imports are recognized by this, so it must never change.

export const RELEASED_HEADERS: readonly string[] =
  'composer title performer1 performer2 arranger publisher number year medium location barcode notes'.split(' ');

const PERFORMING =
  /^(\w*relators)?(prf|cnd|itr|sng|voc|mus|nrt|spk|act|dnc)$|^(performer|conductor|instrumentalist|singer|vocalist|musician|narrator|speaker|actor|dancer|soloist|choralconductor|instrumentalconductor)/;
const ARRANGING = /^(\w*relators)?arr$|^arranger/;
const ABBREVIATION = /(?:(?:^|[\s.-])\p{Lu}|\b(?:Jr|Sr|Inc|Ltd|Co|Corp|Bros|Pub|etc|arr|ed|op|no|St)|\.\.)\.$/u;

function bare(text: string): string {
  const trimmed = text.replace(/[\s/:;,=]+$/, '').trim();
  return trimmed.endsWith('.') && !ABBREVIATION.test(trimmed) ? trimmed.slice(0, -1) : trimmed;
}

function text(field: MarcField | undefined, codes: string): string {
  const parts = field?.subfields.map(([code, value]) =>
    codes.includes(code) ? value.trim() : code === 'h' ? /[:;=]\s*$/.exec(value)?.[0] : '',
  );
  return bare(parts?.filter(Boolean).join(' ') ?? '');
}

function first(fields: readonly MarcField[], code: string): string {
  const field = fields.find(({ subfields }) => subfields.some(([other, value]) => other === code && value.trim()));
  return bare(field?.subfields.find(([other]) => other === code)?.[1] ?? '');
}

function all(fields: readonly MarcField[], codes: string): string {
  return [...new Set(fields.map((field) => text(field, codes)))].filter(Boolean).join('; ');
}

/** One row for each barcode, or else one, with a cell for each of `RELEASED_HEADERS`. */
export function releasedRows(record: MarcRecord): string[][] {
  const tagged = (...tags: string[]): MarcField[] => fieldsTagged(record, ...tags);
  const withRole = (role: RegExp): string => {
    const hasRole = ({ subfields }: MarcField): boolean =>
      !subfields.some(([code]) => code === 't') &&
      subfields.some(([code, value]) => 'e4'.includes(code) && role.test(spellingKey(value)));
    return all(tagged('700', '110', '710').filter(hasRole), 'ab');
  };
  const proper = text(tagged('245')[0], 'abnp');
  const uniform = text(tagged('240')[0], 'amnprko');
  const performers = [all(tagged('511'), 'a'), withRole(PERFORMING)].filter(Boolean);
  const imprints = tagged('264', '260').filter(({ tag, indicators }) => tag === '260' || indicators?.[1] === '1');
  const shared = [
    text(tagged('100')[0], 'ab'),
    proper && !spellingKey(proper).includes(spellingKey(uniform)) ? `${proper} [${uniform}]` : proper || uniform,
    performers[0] ?? '',
    performers[1] ?? '',
    withRole(ARRANGING),
    (first(tagged('028'), 'b') || first(imprints, 'b')).replace(/^\[(.*)\]$/, '$1'),
    all(tagged('028'), 'a'),
    /(?<!\d)(1[4-9]|20)\d\d(?!\d)/.exec(first([...imprints, ...tagged('264')], 'c'))?.[0] ?? '',
    first(tagged('340'), 'a') || /\[(.*)\]/.exec(first(tagged('245'), 'h'))?.[1] || '',
  ];
  const marks = new Map<string, string>();
  let firstMark = '';
  for (const field of tagged('952', '852')) {
    const mark = field.tag === '852' ? text(field, 'khijm') || text(field, 'c') : text(field, 'o') || text(field, '');
    const barcode = first([field], 'p');
    firstMark ||= mark;
    if (barcode && !marks.has(barcode)) marks.set(barcode, mark);
  }
  if (marks.size === 0) marks.set('', '');
  const notes = all(tagged('500'), 'a');
  return Array.from(marks, ([barcode, mark]) => [...shared, mark || firstMark, barcode, notes]);
}
