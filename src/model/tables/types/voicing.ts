import { fold } from '../../text/fold.js';
import type { FieldType, ValueTest } from './field-type.js';

// A voicing is held as its voices from the highest down ("ssa"), or as their number where they are not named ("2").

/** M is the mezzo-soprano. A baritone counts as a bass, and a countertenor as an alto. */
const VOICES = 'smatb';
const IN_ORDER = /^s*m*a*t*b*$/;
const MOST_VOICES = 40;
const MOST_OPTIONS = 4;
const LONGEST_TEXT = 500;

const SPACED_LETTERS = /(?<![a-z\d'])[satb](?:(?:\. ?|[-/ ]|, ?)[satb](?![a-z\d']| cap+el))+/g;
const WITH_OPTIONS = /(?<![a-z)])(?:[satb]*\([satb]{1,3}\))+[satb]*(?:ar)?(?![a-z(])/g;
const VOICE_NAME = /\b(?:soprano?|mezzo(?:-soprano)?|alto?|tenor|baritone?|bass)\b/g;
const COUNTS = [
  'one|ein',
  'two|zwei|deux',
  'three|drei|trois',
  'four|vier|quatre',
  'five|funf',
  'six|sechs',
  'seven',
  'eight|acht',
];
const COUNT = `\\d\\d?|${COUNTS.join('|')}`;
const PARTS = new RegExp(
  `\\b(?:(${COUNT})-? ?(?:or|/|-) ?)?(${COUNT})[- ]?(?:parts?|pts?|voices?|vv|st(?:immig\\w*|g)?|voix|voci)\\b`,
  'g',
);
const UNISON = /\b(?:unis(?:on[os]?|son)?)\b/g;
const CLAUSE_END = /[,;:+&]|\b(?:and|with|und|mit|et)\b|\bw\//;
const SOLO = /^sol(?:o|os|i|oists?|isten|istes?)$/;
/** Words of prose that would pass for voices. They count only alone, or in capitals. */
const ORDINARY = /^(?:at|st|mat|matt|mm|ma)$/;
const SINGERS =
  /\b(?:\w*cho(?:r|ir|eur)\w*|cor[oi]|voi[cx]\w*|vocal\w*|voc[ei]|\w*stimm\w*|sol[oi]\w*|duet|trio|quartet|mixed|trebles?|(?:fe)?male|(?:wo)?men|children|congregation|canon|round|high|medium|low|(?:sopran|mezzo|alt|contralt|tenor|bariton|bass)[oe]?s?)\b/;
/** In a search, these add nothing to the voices beside them. */
const FILLER = /^(?:or|for|and|with|w|choir|chorus|chor|voices?)$/;
const KIND_OF_CHOIR = /^(?:mixed|male|female|men|women|s)$/;
const HEADER =
  /^(?:(?:choir|choral|vocal) )?(?:voicings?|voices?|voice parts?|voice types?|vocal parts?|stimmen|chorbesetzung|besetzung|voix|voci|voces|stemmen|stemmer|stammor|satb)$/;

function numberOf(count: string): number {
  return Number(count) || COUNTS.findIndex((names) => names.split('|').includes(count)) + 1;
}

/** "(s)sab" is "sab" and "ssab". */
function optionsIn(run: string): string {
  const groups = run.split(/[()]/);
  if (groups.length > 2 * MOST_OPTIONS + 1) return run;
  const forms = groups.reduce(
    (starts, group, index) => starts.flatMap((start) => (index % 2 ? [start, start + group] : start + group)),
    [''],
  );
  return ` ${forms.join(' ')} `;
}

/** Folded, with each voicing as one word. A number of parts is written "2#". */
function plainForm(text: string): string {
  const folded = fold(text.slice(0, LONGEST_TEXT)).trim();
  const isOnlyNames = /^(?:[\s,/&+-]|and)*$/.test(folded.replace(VOICE_NAME, ''));
  if (isOnlyNames) return (folded.match(VOICE_NAME) ?? []).map((name) => name[0]).join('') || folded;
  return folded
    .replace(/^[1-9]\d?$/, '$&#')
    .replace(SPACED_LETTERS, (run) => run.replace(/[^a-z]/g, ''))
    .replace(WITH_OPTIONS, optionsIn)
    .replace(PARTS, (_, first, last) => ` ${first ? `${numberOf(first)}# ` : ''}${numberOf(last)}# `)
    .replace(UNISON, ' 1# ');
}

const wordsIn = (plain: string): string[] => plain.match(/[\p{L}\d]+#?/gu) ?? [];

function voicingOf(word: string, mayBeOrdinary: boolean): string | undefined {
  if (/^[1-9]\d?#$/.test(word)) return word.slice(0, -1);
  const voices = word
    .replace(/(?<=[a-z])[12]|(?<=..)div(?:isi)?$/g, '')
    .replace(/(?<=.)(?:bar|ba|br)|^bar(?=b)/g, 'b')
    .replace(/mez|mz/g, 'm')
    .replace(/ct/g, 'a');
  const isVoices = voices.length > 1 && voices.length <= MOST_VOICES && IN_ORDER.test(voices);
  return isVoices && (mayBeOrdinary || !ORDINARY.test(word)) ? voices : undefined;
}

/** Each way in which the work can be sung. Soloists count only where no choir is given, and a number only without names. */
function voicingsIn(text: string): string[] {
  const plain = plainForm(text);
  const isAlone = wordsIn(plain).length === 1;
  const asWritten = wordsIn(text);
  const choirs: string[] = [];
  const soloists: string[] = [];
  for (const words of plain.split(CLAUSE_END).map(wordsIn)) {
    const found = words.map((word) => voicingOf(word, isAlone || asWritten.includes(word.toUpperCase())));
    const isSolo = (index: number): boolean => SOLO.test(words[index] ?? '');
    for (const [index, voicing] of found.entries()) {
      if (voicing) (isSolo(index + 1) || (isSolo(index - 1) && !found[index - 2]) ? soloists : choirs).push(voicing);
    }
  }
  return choirs.length > 0 ? choirs : soloists;
}

function voicingKey(value: string): string | undefined {
  const all = voicingsIn(value);
  const [first] = all;
  if (!first) return undefined;
  const count = Number(first) || first.length;
  // "4 voices (SATB)" files with SATB.
  const named = all.find((voicing) => !Number(voicing) && voicing.length === count);
  const order = named ? Array.from(named, (voice) => VOICES.indexOf(voice)).join('') : '9';
  return String(count).padStart(2, '0') + order;
}

/** Any of the typed voicings will do. The other words, such as "div", must be there too. */
function meaning(typed: string): ValueTest | undefined {
  const wanted = typed.includes('..') ? [] : voicingsIn(typed);
  if (wanted.length === 0) return undefined;
  const areNamed = wanted.some((voicing) => !Number(voicing));
  const others = wordsIn(plainForm(typed)).filter(
    (word) => !voicingOf(word, true) && !FILLER.test(word) && !(areNamed && KIND_OF_CHOIR.test(word)),
  );
  return (value) =>
    voicingsIn(value).some((voicing) => wanted.includes(voicing)) &&
    others.every((other) => wordsIn(fold(value)).some((word) => word.startsWith(other)));
}

const isUnderstood = (value: string): boolean => voicingsIn(value).length > 0 || SINGERS.test(fold(value));

export function namesVoicing(header: string): boolean {
  return HEADER.test(wordsIn(fold(header)).join(' '));
}

function isShownBy(values: readonly string[], header: string): boolean {
  const shareOf = (test: ValueTest): number => values.filter(test).length / values.length;
  const hasVoices = (value: string): boolean => /\p{L}/u.test(value) && voicingsIn(value).length > 0;
  if (namesVoicing(header)) return shareOf(hasVoices) >= 0.4 && shareOf(isUnderstood) >= 0.6;
  // Under another header, "AB" and "ST" may be anything, and a long text only mentions its choir.
  const isPlain = (value: string): boolean => hasVoices(value) && wordsIn(plainForm(value)).length <= 4;
  return shareOf(isPlain) >= 0.8 && values.some((value) => /\b(?:s+a+t*b+|ssaa?|ttbb?)\b/.test(plainForm(value)));
}

export const voicing: FieldType = {
  label: 'Voices',
  example: 'SATB',
  hint: 'voices, such as SATB, SSA or 2-part',
  check: (value) => ({ value }),
  flaw: (value) => (isUnderstood(value) ? undefined : 'Not understood; try SATB or 2-part'),
  sortKey: voicingKey,
  comparison: 'words',
  meaning,
  isShownBy,
  alignment: 'left',
  suggestsValues: true,
};
