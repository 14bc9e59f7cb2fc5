import { fold } from '../../../../model/text/fold.js';

export interface RecordKind {
  /** The leader's type of record. */
  readonly type: string;
  /** 028's first indicator. */
  readonly numberKind: string;
  /** One of the item types that a new Koha has. */
  readonly itemType: string;
}

const SCORE: RecordKind = { type: 'c', numberKind: '3', itemType: 'MU' };
const RECORDING: RecordKind = { type: 'j', numberKind: '0', itemType: 'MU' };
/** The first that fits is taken, so "score with CD" is a score and "DVD-Audio" a recording. */
const BY_WORDS: readonly (readonly [RegExp, RecordKind])[] = [
  [/manuscript|autograph|handschrift|\bmss?\b/, { ...SCORE, type: 'd' }],
  [/score|\bparts?\b|sheet|partit|noten|stimme|auszug|octavo|\bprint|songbook|hymnal|choirbook|^music$/, SCORE],
  [/spoken|audio ?book|horbuch/, { ...RECORDING, type: 'i' }],
  [/dvd.?a(udio)?\b|blu.?ray audio/, RECORDING],
  [/dvd|blu.?ray|video|\bvhs\b|laser ?dis|\bfilm/, { type: 'g', numberKind: '4', itemType: 'VM' }],
  [/cd.?rom|software|computer/, { type: 'm', numberKind: '5', itemType: 'CF' }],
  [
    /(?<![a-wyz])(cds?|sacd|lps?|ep|mc|dat|mp3|flac|wav)(?![a-z])|vinyl|shellac|dis[ck]|[ck]assett|tape|reel|record|audio|sound|platte|rpm|\b(33|45|78)s?\b|\b(7|10|12)"/,
    RECORDING,
  ],
  [/book|buch|livre|libretto|periodical/, { type: 'a', numberKind: '5', itemType: 'BK' }],
];

/** By the medium, or by a shelf mark such as "CD 10". Failing both, only a recording has performers. */
export function recordKindOf(medium: string, shelfMark: string, hasPerformers: boolean): RecordKind {
  const named = (text: string): RecordKind | undefined => BY_WORDS.find(([words]) => words.test(text))?.[1];
  const prefix = /^(cd|lp|dvd|score)(?![a-z])/.exec(fold(shelfMark))?.[0] ?? '';
  return named(fold(medium)) ?? named(prefix) ?? (hasPerformers ? RECORDING : SCORE);
}
