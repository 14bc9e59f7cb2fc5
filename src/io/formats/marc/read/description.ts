import { spellingKey, wordsOf } from '../../../../model/text/fold.js';
import { type MarcField, valuesOf } from '../record/marc-record.js';
import { type Credits, creditsOf } from './credits.js';
import { type Medium, mediumOf } from './medium.js';
import { listed, type Reading } from './reading.js';

/** What all the copies of a record share. */
export interface Description {
  /** By column. */
  readonly cells: Readonly<Record<string, string>>;
  readonly medium: Medium;
  /** The shelf mark of a copy that has none. */
  readonly classNumber?: { readonly tag: string; readonly text: string };
  readonly filedBy?: Credits['filedBy'];
}

/** A library's own numbers come before those of a national library. */
const CLASS_TAGS = ['099', '090', '092', '098', '050', '055', '082', '080', '084'];
const NO_PUBLISHER = /^\[?(s\. ?n\b|sine nomine|publisher not identified|n\. ?p\b)|^\[?distribut/i;
const DISTRIBUTOR_NUMBER = '6';
const MATRIX_NUMBER = '1';

function titleOf(reading: Reading): string {
  // A key is not an initial.
  const proper = reading.text(reading.tagged('245')[0], 'abnp').replace(/(?<=\bin [A-H])\.$/, '');
  const uniform = reading.text(reading.tagged('240')[0], 'amnprko');
  if (proper) return spellingKey(proper).includes(spellingKey(uniform)) ? proper : `${proper} [${uniform}]`;
  return uniform || reading.text(reading.tagged('245')[0], 'k') || reading.text(reading.tagged('130')[0], 'amnprko');
}

function publicationOf(reading: Reading): Record<string, string> {
  const kindOf = ({ indicators }: MarcField): string => indicators?.[0] ?? ' ';
  const numbers = reading.tagged('028');
  const ownNumbers = numbers.filter((field) => kindOf(field) !== DISTRIBUTOR_NUMBER);
  const orderNumbers = ownNumbers.filter((field) => kindOf(field) !== MATRIX_NUMBER);
  const imprints = reading
    .tagged('264', '260')
    .filter(({ tag, indicators }) => tag === '260' || /[1 ]/.test(indicators?.[1] ?? ' '));
  const unbracketed = (name: string): string => name.replace(/^\[(.*)\]$/, '$1');
  const spaced = (name: string): string => ` ${wordsOf(name).join(' ')} `;
  const imprint = unbracketed(reading.first(imprints, 'b'));
  const label = unbracketed(reading.first([...orderNumbers, ...ownNumbers], 'b'));
  // "Angel" is the name that "Angel Records" goes by. Any other label would hide the publisher.
  const isShortName = ownNumbers.some((field) => kindOf(field) !== ' ') && spaced(imprint).includes(spaced(label));
  const publisher = label && (!imprint || NO_PUBLISHER.test(imprint) || isShortName) ? label : imprint;
  return {
    publisher,
    number: reading.all(orderNumbers, 'a') || reading.all(ownNumbers, 'a') || reading.all(numbers, 'a'),
    year: /(?<!\d)(1[4-9]|20)\d\d(?!\d)/.exec(reading.first([...imprints, ...reading.tagged('264')], 'c'))?.[0] ?? '',
    record_label: spellingKey(publisher).includes(spellingKey(label)) ? '' : label,
  };
}

function standardNumbers(reading: Reading, fields: readonly MarcField[]): string {
  return listed(fields.map((field) => reading.text(field, 'a').replace(/\s*\(.*|(?<=[\dX])\s+[a-z]{2}.*/, '')));
}

function isIsmn(field: MarcField): boolean {
  return field.indicators?.[0] === '2' || /^(979-?0|M-?\d{3})[\d-]{6}/.test(valuesOf(field, 'a')[0] ?? '');
}

function originalScript(reading: Reading): string {
  const textOf = (field: MarcField): string => {
    const linked = valuesOf(field, '6')[0] ?? '';
    if (/^[17][01][01]/.test(linked)) return reading.text(field, 'abt');
    if (/^(24|[17]30|740)/.test(linked)) return reading.text(field, 'abnp');
    if (/^26/.test(linked)) return reading.text(field, 'b');
    return /^5(05|11)|^$/.test(linked) ? reading.text(field, 'atr') : '';
  };
  return listed(reading.tagged('880').map(textOf));
}

function classNumberOf(reading: Reading): Description['classNumber'] {
  const field = reading.tagged(...CLASS_TAGS).find((each) => valuesOf(each, 'a').length > 0);
  if (!field) return undefined;
  reading.used.add(field);
  // In 099 each $a is a line of the label. Elsewhere a second $a is another class.
  const classes = valuesOf(field, 'a').slice(0, field.tag === '099' ? undefined : 1);
  const text = [...classes, ...valuesOf(field, 'b').slice(0, 1)].join(' ');
  return { tag: field.tag, text: /^0[89]2$/.test(field.tag) ? text.replace(/(?<=[\d.])[/'](?=[\d.])/g, '') : text };
}

export function describe(reading: Reading): Description {
  const credits = creditsOf(reading);
  const title = titleOf(reading);
  const [performer1 = '', performer2 = ''] = [reading.all(reading.tagged('511'), 'a'), credits.performers].filter(
    Boolean,
  );
  const otherTitles = reading.tagged('246', '130', '242', '730', '740').map((field) => reading.text(field, 'abmnpr'));
  const contents = reading.tagged('505').map((field) => reading.text(field, 'agtr').replace(/\s*--$/, ''));
  const cells = {
    composer: credits.composer,
    title,
    performer1,
    performer2,
    arranger: credits.arrangers,
    ...publicationOf(reading),
    notes: reading.all(reading.tagged('500'), 'a'),
    contents: [...new Set([...contents, ...credits.works])].filter(Boolean).join(' -- '),
    other_titles: listed(otherTitles.filter((other) => other !== title)),
    other_composers: credits.otherComposers,
    other_names: credits.otherNames,
    original_script: originalScript(reading),
    isbn: standardNumbers(reading, reading.tagged('020')),
    ismn: standardNumbers(reading, reading.tagged('024').filter(isIsmn)),
  };
  return { cells, medium: mediumOf(reading), classNumber: classNumberOf(reading), filedBy: credits.filedBy };
}
