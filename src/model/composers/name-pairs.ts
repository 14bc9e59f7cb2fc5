import { addTo } from '../multimap.js';
import type { Group } from '../store/grouping.js';
import type { Row } from '../tables/row.js';
import { declareField, type Table } from '../tables/table.js';
import { compareKeys } from '../text/filing-order.js';
import { wordsOf } from '../text/fold.js';
import { misspelling } from '../text/misspelling.js';
import { soundKey, soundOf, soundsAlike } from '../text/sounds.js';
import { isJoint } from './credit.js';
import { areTwoLives, splitLifeDates } from './life-dates.js';

const REASONS = ['name order', 'transliteration', 'initials', 'misspelling'] as const;
type Reason = (typeof REASONS)[number];

interface Name {
  readonly group: Group;
  readonly surname: string;
  readonly forenames: readonly string[];
  /** Jr. or II, which tells father from son. */
  readonly generation: string;
  readonly words: string;
  readonly dates: string;
  /** Two people together are neither of them. */
  readonly isJoint: boolean;
}

export const NAME_PAIRS: Table = {
  name: 'likely pairs',
  fields: [
    declareField('from', { label: 'Perhaps', width: 29, key: true }),
    declareField('to', { label: 'Is the same as', width: 29, key: true }),
    declareField('reason', { label: 'Why', width: 15, key: true }),
    declareField('from_records', { label: 'Records', width: 7, type: 'int' }),
    declareField('to_records', { label: 'Against', width: 7, type: 'int' }),
  ],
};

const GENERATIONS: Readonly<Record<string, string>> = {
  jr: '2',
  ii: '2',
  fils: '2',
  sohn: '2',
  sr: '1',
  pere: '1',
  vater: '1',
  iii: '3',
};
const PARTICLES = new Set('van von de del della di da du la le der den sir dame'.split(' '));
/** A block this large is a common key, and no evidence. */
const LARGEST_BLOCK = 60;

function parse(group: Group): Name {
  const { name, dates } = splitLifeDates(group.name);
  const plain = name.replace(/\[.*?\]|\(.*?\)/g, ' ');
  const all = wordsOf(plain);
  const isGeneration = (word: string): boolean => Object.hasOwn(GENERATIONS, word);
  const generation =
    GENERATIONS[wordsOf(group.name).find(isGeneration) ?? ''] ??
    (/ I\W*$/.test(plain) && !plain.trim().endsWith('.') ? '1' : '');
  const words = all.filter(
    (word, index) => !isGeneration(word) && !(word === 'i' && generation && index === all.length - 1),
  );
  const surnameWords = plain.includes(',')
    ? wordsOf(plain.split(',')[0] ?? '').filter((word) => !isGeneration(word))
    : words.slice(-1);
  const forenames = plain.includes(',') ? words.slice(surnameWords.length) : words.slice(0, -1);
  const kept = (list: readonly string[]): string[] => list.filter((word) => !PARTICLES.has(word));
  return {
    group,
    surname: kept(surnameWords).join(''),
    forenames: kept(forenames),
    generation,
    words: words.toSorted().join(' '),
    dates,
    isJoint: isJoint(name),
  };
}

/** How the forenames differ, if they may be one person's. Each that both have must agree. */
function forenamesDiffer(a: Name, b: Name): Reason | 'not' | undefined {
  if (a.forenames.length === 0 || b.forenames.length === 0)
    return a.forenames.length === b.forenames.length ? 'not' : undefined;
  let reason: Reason | 'not' = a.forenames.length === b.forenames.length ? 'not' : 'initials';
  for (const [index, one] of a.forenames.entries()) {
    const other = b.forenames[index];
    if (other === undefined || other === one) continue;
    if ((one.length === 1 || other.length === 1) && one[0] === other[0]) reason = 'initials';
    else if (soundsAlike(one, other)) reason = reason === 'not' ? 'transliteration' : reason;
    // Clara is no misspelling of Carl, nor Johanna of Johann.
    else if (
      one.length > 4 &&
      misspelling(soundOf(one), soundOf(other)) <= 1 &&
      one.at(-1) !== 'a' &&
      other.at(-1) !== 'a'
    )
      reason = 'misspelling';
    else return undefined;
  }
  return reason;
}

function reasonFor(a: Name, b: Name): Reason | undefined {
  if (a.generation !== b.generation || areTwoLives(a.dates, b.dates)) return undefined;
  // Johann Christoph Bach and Christoph Johann Bach are two people.
  if (a.words === b.words && (a.surname !== b.surname || a.forenames.join() === b.forenames.join()))
    return 'name order';
  const forenames = a.isJoint || b.isJoint ? undefined : forenamesDiffer(a, b);
  if (!forenames) return undefined;
  if (a.surname === b.surname) return forenames === 'not' ? 'name order' : forenames;
  const isSpelledOut = [a, b].every(({ forenames: [first = ''] }) => first.length > 1);
  if (soundsAlike(a.surname, b.surname)) return isSpelledOut || a.surname.length > 5 ? 'transliteration' : undefined;
  const isSlip =
    Math.min(a.surname.length, b.surname.length) > 4 && misspelling(soundOf(a.surname), soundOf(b.surname)) <= 1;
  return isSlip &&
    isSpelledOut &&
    (forenames === 'not' || forenames === 'transliteration') &&
    soundOf(a.surname)[0] === soundOf(b.surname)[0]
    ? 'misspelling'
    : undefined;
}

/** Names that may be alike share a key: their words, or their surname's sound with at most one letter left out. */
function blockKeys({ surname, forenames, words }: Name): Set<string> {
  const sound = soundKey(surname);
  const initial = soundKey(forenames[0]?.charAt(0) ?? '').charAt(0);
  const slips = sound.length > 3 ? Array.from(sound, (_, index) => sound.slice(0, index) + sound.slice(index + 1)) : [];
  return new Set([`=${words}`, ...[sound, ...slips].map((key) => `${key} ${initial}`)]);
}

/** Pairs of composers who may be one, the surest first. `onCompare` counts the comparisons, which are far from all pairs. */
export function likelyPairs(composers: readonly Group[], onCompare?: () => void): Row[] {
  const blocks = new Map<string, Name[]>();
  const pairs: { short: Name; full: Name; reason: Reason }[] = [];
  for (const name of composers.map(parse).filter(({ surname }) => surname)) {
    const keys = [...blockKeys(name)];
    for (const other of new Set(keys.flatMap((key) => blocks.get(key)?.slice(0, LARGEST_BLOCK) ?? []))) {
      onCompare?.();
      const reason = reasonFor(name, other);
      const [short = name, full = other] = [name, other].sort(
        (a, b) => a.forenames.join('').length - b.forenames.join('').length,
      );
      if (reason) pairs.push({ short, full, reason });
    }
    for (const key of keys) addTo(blocks, key, name);
  }
  // "Bach, J." could be several people, and so is paired with none.
  const fuller = new Map<Name, Name[]>();
  for (const { short, full, reason } of pairs) if (reason === 'initials') addTo(fuller, short, full);
  const isAmbiguous = (name: Name): boolean =>
    !!fuller.get(name)?.some((one, _, all) => all.some((other) => !forenamesDiffer(one, other)));
  return pairs
    .filter(({ short, reason }) => reason !== 'initials' || !isAmbiguous(short))
    .map(({ short, full, reason }) => {
      const keepsFull = reason === 'initials' || full.group.count >= short.group.count;
      const [from, to] =
        reason === 'name order' && full.group.name.includes(',') !== short.group.name.includes(',')
          ? [short, full].sort((a, b) => Number(a.group.name.includes(',')) - Number(b.group.name.includes(',')))
          : keepsFull
            ? [short, full]
            : [full, short];
      return {
        from: from?.group.name ?? '',
        to: to?.group.name ?? '',
        reason,
        from_records: String(from?.group.count),
        to_records: String(to?.group.count),
      };
    })
    .sort((a, b) => REASONS.indexOf(a.reason) - REASONS.indexOf(b.reason) || compareKeys(a.to, b.to));
}
