import { wordsOf } from '../text/fold.js';
import { matchAt } from '../text/match-at.js';
import type { Instrument } from './instruments.js';
import { instrumentCalled, instrumentsIn, isWind, namingAt } from './instruments.js';
import type { Player } from './player.js';
import { playerOf } from './player.js';

// The winds by position, as in 2 2 2 2 - 4 2 3 1. docs/reference/scoring.md lists the notations.

export interface Formula {
  readonly players: Player[];
  readonly start: number;
  readonly end: number;
}

interface Position {
  readonly count: number;
  readonly isStarred: boolean;
  /** Such as `[1.2.pic]`, `d1` or `+bcl`. */
  readonly suffixes: string[];
  /** The separator before it. */
  readonly gap: string;
}

const WOODWINDS = ['Flute', 'Oboe', 'Clarinet', 'Bassoon', 'Saxophone'];
/** What a star, `+1` or `d1` means in each position. */
const USUAL_EXTRA: Readonly<Record<string, string>> = {
  Flute: 'Piccolo',
  Oboe: 'English horn',
  Clarinet: 'Bass clarinet',
  Bassoon: 'Contrabassoon',
  Trumpet: 'Cornet',
};
const START = /(?<![a-z\d*+=])[*+=]{0,2}\d/g;
const GAP = /[ ,.;/|:-]*/y;
const NUMBER = /([*+=]{0,2})(\d+)/y;
const SUFFIX =
  / ?\([^()]*\)| ?\[[^\]]*\]|d\d|d(?=pic|eh|ca|bcl|cbn)[a-z]+| ?\+ ?(?:\d ?(?=[a-z]{2})|\d(?![a-z]))?[a-z]*|\/[a-z]+|\*(?!\d)/y;
const NAME = /(\d*) ?([a-z][a-z' ]{0,40})/y;
const BRACKET = / ?[([][^()[\]]*[)\]]/y;
const BREAK = /[-/|;]/;
const OPTIONAL = /\bopt|ad lib/;

/** An instrument by name, perhaps after its count. */
function namedAt(text: string, at: number): { player: Player; end: number } | undefined {
  const [whole = '', digits, letters = ''] = matchAt(NAME, text, at) ?? [];
  const naming = namingAt(wordsOf(letters), 0);
  if (!naming) return undefined;
  const name = new RegExp(`(?:[' ]*[a-z]+){${naming.length}}`).exec(letters)?.[0] ?? '';
  const end = at + whole.length - letters.length + name.length;
  const bracket = matchAt(BRACKET, text, end)?.[0] ?? '';
  const stated = digits || /^ ?\((\d)\)$/.exec(bracket)?.[1];
  const player = playerOf(naming.instrument, stated ? Number(stated) : naming.isPlural ? undefined : 1);
  return {
    player: { ...player, doublings: instrumentsIn(bracket), isOptional: OPTIONAL.test(bracket) },
    end: end + bracket.length,
  };
}

function suffixesAt(text: string, at: number): string[] {
  const suffixes: string[] = [];
  for (let end = at; ; ) {
    const suffix = matchAt(SUFFIX, text, end)?.[0];
    if (!suffix || /^ ?\+ ?$|^ \+\d$/.test(suffix)) return suffixes;
    const isName = /^ ?[+/].*[a-z]/.test(suffix);
    if (isName && !instrumentsIn(suffix).some(isWind)) return suffixes;
    suffixes.push(suffix.trim());
    end += suffix.length;
  }
}

function playersAt(family: string, { count, isStarred, suffixes }: Position): Player[] {
  const main = playerOf(instrumentCalled(family), count);
  const usual = instrumentCalled(USUAL_EXTRA[family] ?? family);
  const extras: Player[] = [];
  const takeOne = (instrument: Instrument, isOptional: boolean): void => {
    if (!main.count) return;
    main.count--;
    extras.push({ ...playerOf(instrument, 1), isOptional });
  };
  if (isStarred) main.doublings.push(usual);
  for (const suffix of suffixes) {
    const named = instrumentsIn(suffix.replace(/^d/, '')).filter(isWind);
    if (/^\(?\+/.test(suffix))
      extras.push({
        ...playerOf(named[0] ?? usual, Number(/\d/.exec(suffix)?.[0] ?? 1)),
        isOptional: OPTIONAL.test(suffix),
      });
    else if (suffix.startsWith('[')) {
      // Each player is listed, and one with a name in place of a number plays only that.
      for (const entry of suffix.slice(1, -1).split(/[.,]/)) {
        const [first, ...others] = instrumentsIn(entry).filter(isWind);
        const playsOnlyThat = first?.family === family && !/^ ?(opt ?)?\d/.test(entry);
        if (playsOnlyThat || /^ ?opt/.test(entry)) takeOne(playsOnlyThat ? first : main.instrument, /opt/.test(entry));
        main.doublings.push(...(first && !playsOnlyThat ? [first] : []), ...others);
      }
    } else main.doublings.push(...(/^(d\d|\*)$/.test(suffix) ? [usual] : named));
  }
  return [main, ...extras];
}

function scan(
  text: string,
  start: number,
  mayHaveTens: boolean,
): { positions: Position[]; named: Player[]; end: number } {
  const positions: Position[] = [];
  const named: Player[] = [];
  let end = start;
  while (positions.length <= 10) {
    const gap = matchAt(GAP, text, end)?.[0] ?? '';
    const at = end + gap.length;
    const [number, stars, digits = ''] = matchAt(NUMBER, text, at) ?? [];
    const hasEnough = positions.length >= 8;
    if (gap.includes(':') && positions.length !== 4) break;
    const name = namedAt(text, at);
    const isWindName = !!name && isWind(name.player.instrument);
    // In "4 2 3 1 timp" the 1 is the tuba, but in "4 2 3 1, 2 hp" the 2 counts the harps.
    const countsName =
      digits.length < 3 &&
      gap !== '' &&
      (hasEnough || /[a-z]/.test(text.charAt(at + digits.length)) || (gap !== ' ' && (isWindName || BREAK.test(gap))));
    if (name && (!number || countsName)) {
      if (!isWindName || hasEnough) break;
      named.push(name.player);
      end = name.end;
      continue;
    }
    const inLastGroup = positions.length - positions.findLastIndex((each) => BREAK.test(each.gap));
    if (!number || (hasEnough && inLastGroup >= 4 && gap !== positions.at(-1)?.gap)) break;
    const counts = mayHaveTens && digits.length === 2 && digits < '20' && digits >= '10' ? [digits] : [...digits];
    const suffixes = suffixesAt(text, at + number.length);
    for (const [index, count] of counts.entries())
      positions.push({
        count: Number(count),
        isStarred: index === 0 && !!stars,
        suffixes: index === counts.length - 1 ? suffixes : [],
        gap: index === 0 ? gap : '',
      });
    end = at + number.length;
    for (const suffix of suffixes) end = text.indexOf(suffix, end) + suffix.length;
  }
  return { positions, named, end };
}

/** How many of the positions are woodwinds. Undefined if they make no formula. */
function woodwindCount(positions: readonly Position[], isAmongInstruments: boolean): number | undefined {
  const breaksAt = (index: number): boolean =>
    !!positions[index] && positions[index].gap !== positions[1]?.gap && positions[index].gap !== '';
  const { length } = positions;
  if (length === 8) return 4;
  if (length === 9 && BREAK.test(positions[4]?.gap ?? '') && breaksAt(4)) return 4;
  if (length === 9 || length === 10) return breaksAt(5) ? 5 : length === 9 && breaksAt(4) ? 4 : undefined;
  // The brass may stop short, or be given by name.
  return isAmongInstruments && (length === 4 || (length > 4 && length < 8 && breaksAt(4))) ? 4 : undefined;
}

function formulaAt(text: string, start: number, mayHaveTens: boolean): Formula | undefined {
  const { positions, named, end } = scan(text, start, mayHaveTens);
  if (positions.length < 4) return undefined;
  const others = [...named.map(({ instrument }) => instrument), ...instrumentsIn(text.slice(end))];
  const opensText = instrumentsIn(text.slice(0, start)).every(({ kind }) => kind === 'ensemble');
  const woodwinds = woodwindCount(positions, opensText && others.length > 0);
  if (!woodwinds) return undefined;
  const hasFiveBrass = positions.length - woodwinds === 5;
  const families = [...others, ...instrumentsIn(text.slice(0, start))].map(({ family }) => family);
  const isBand =
    !families.includes('Strings') &&
    (woodwinds === 5 || hasFiveBrass || ['Saxophone', 'Euphonium', 'Band'].some((each) => families.includes(each)));
  const order = [
    ...WOODWINDS.slice(0, woodwinds),
    ...(isBand ? ['Trumpet', 'Horn'] : ['Horn', 'Trumpet']),
    ...(hasFiveBrass ? ['Trombone', 'Euphonium', 'Tuba'] : ['Trombone', 'Tuba']),
  ];
  const players = positions.flatMap((position, index) => playersAt(order[index] as string, position));
  return { players: [...players, ...named], start, end };
}

/** The first formula in some folded text. */
export function findFormula(text: string): Formula | undefined {
  for (const { index } of text.matchAll(START)) {
    // Movements, years and the sizes of a string section are numbers in a row too.
    const before = text.slice(Math.max(0, index - 12), index);
    if (/(\b(nos?|nr|op|mvts?|movements?|str|strings)\b|\d)[ ,.(&-]*$/.test(before)) continue;
    if (/^1[5-9]\d\d/.test(text.slice(index, index + 4))) continue;
    const [tens, units] = [true, false].map((mayHaveTens) => formulaAt(text, index, mayHaveTens));
    const formula = tens ?? units;
    if (formula) return formula;
  }
  return undefined;
}
