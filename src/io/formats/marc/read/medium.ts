import { valuesOf } from '../record/marc-record.js';
import type { Reading } from './reading.js';

export interface Medium {
  readonly name: string;
  /** Only the broad kind is known, so a copy's item type says more. */
  readonly isVague: boolean;
}

type Names = readonly (readonly [name: string, pattern: RegExp])[];

/** What 340 usually holds: the stuff that the item is made of. */
const MATERIAL =
  /\b(plastic|metal|paper|alumin\w+|poly\w+|acetate|lacquer|glass|wax|cardboard|parchment|vellum|ink|magnetic particles|kunststoff|papier)\b/i;
const CARRIERS: Names = [
  ['SACD', /\bsacd\b|super audio/i],
  ['Blu-ray', /blu.?ray/i],
  ['DVD', /\bdvd/i],
  ['CD-ROM', /\bcd.?rom/i],
  ['CD', /\b(mus(ic)?)?cds?\b|\bcomp(act)?.?disc/i],
  ['LP', /\blps?\b|\bvinyl/i],
  ['videocassette', /\bvhs\b|video.?cass/i],
  ['cassette', /\b(audio)?cass/i],
];
const ITEM_TYPES: Names = [...CARRIERS, ['score', /score|sheet.?mus/i]];
/** By 007, and by the words of 300 and 344. */
const SOUND_CARRIERS: Names = [
  ['CD', /^sd.f|4 3\/4 in|\b12 cm|compact disc|\bCDs?\b/],
  ['LP', /^sd.b|33 ?(1\/3|⅓|¹\/₃)|\bLPs?\b/],
  ['45 rpm disc', /^sd.c|\b45 rpm/],
  ['78 rpm disc', /^sd.d|\b78 rpm/],
  ['cassette', /^ss|(sound |audio ?)cassette/],
];
const EXTENT =
  /\b(?:(?:vocal|piano|miniature|study|chorus|condensed) )?score|\bparts?\b|\b(?:sound|audio) (?:disc|tape reel|file)|\bvideo(?:disc|cassette)/i;
const BY_TYPE: Readonly<Record<string, string>> = {
  a: 'book',
  c: 'score',
  d: 'manuscript score',
  g: 'video',
  i: 'sound recording',
  j: 'sound recording',
  m: 'computer file',
  t: 'manuscript',
};

const nameFor = (names: Names, text: string): string => names.find(([, pattern]) => pattern.test(text))?.[0] ?? '';

/** The medium that a library's own code stands for, such as MUSIC-LP. */
export function mediumOfItemType(code: string): string {
  return nameFor(ITEM_TYPES, code.replaceAll('_', ' '));
}

function recognized(reading: Reading, tag: string, codes: string, name: (text: string) => string): string {
  for (const field of reading.tagged(tag)) {
    const found = name(field.indicators ? valuesOf(field, codes).join(' ') : (field.subfields[0]?.[1] ?? ''));
    if (!found) continue;
    reading.used.add(field);
    return found;
  }
  return '';
}

function statedMedium(reading: Reading): string {
  const isMedium = (text: string): boolean => !MATERIAL.test(text);
  const media = reading
    .tagged('340')
    .filter((field) => valuesOf(field, '2').length === 0 && valuesOf(field, 'a').every(isMedium));
  // The type of record decides between a score and the disc that comes with it.
  const encoding = (): string =>
    recognized(reading, '347', 'b', (text) => nameFor(CARRIERS, text) || (/\b(MP3|FLAC|WAV)\b/i.exec(text)?.[0] ?? ''));
  return (
    reading.first(media, 'a') ||
    (/[ijg]/.test(reading.type) ? '' : reading.first(reading.tagged('348'), 'a')) ||
    (/[acdt]/.test(reading.type) ? '' : encoding()) ||
    (/\[(.*)\]/.exec(reading.first(reading.tagged('245'), 'h'))?.[1] ?? '')
  );
}

export function mediumOf(reading: Reading): Medium {
  const sound = (tag: string, codes: string): string =>
    /[ij]/.test(reading.type) ? recognized(reading, tag, codes, (text) => nameFor(SOUND_CARRIERS, text)) : '';
  const name = statedMedium(reading) || sound('007', '') || sound('300', 'abc') || sound('344', 'c');
  if (name) return { name, isVague: false };
  const extent = (): string =>
    recognized(
      reading,
      '300',
      'a',
      (text) =>
        EXTENT.exec(text)?.[0]
          .toLowerCase()
          .replace(/^part$/, 'parts') ?? '',
    );
  const isNotated = /[cd]/.test(reading.type);
  // For anything on paper, 338 says only "volume" or "sheet".
  const broad = isNotated
    ? reading.type === 'c' && /score|parts/.test(extent()) && extent()
    : !/[at]/.test(reading.type) && (reading.first(reading.tagged('338'), 'a') || extent());
  const isSerial = reading.type === 'a' && reading.record.leader[7] === 's';
  return { name: broad || (isSerial ? 'periodical' : (BY_TYPE[reading.type] ?? '')), isVague: !isNotated };
}
