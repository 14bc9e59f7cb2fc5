import { memoizeRecent } from '../memoize.js';
import { fold } from '../text/fold.js';
import { findFormula } from './formula.js';
import { isWind } from './instruments.js';
import type { Player, Scoring } from './player.js';
import { readProse } from './prose.js';

/** Ensembles whose name fixes their players. */
const STANDARD_ENSEMBLES: readonly (readonly [names: string, players: string])[] = [
  ['string quartet|str quartet|str qt|streichquartett|quatuor a cordes|quartetto d archi', '2 vn, va, vc'],
  ['string trio|streichtrio|trio a cordes', 'vn, va, vc'],
  ['piano trio|klaviertrio', 'pf, vn, vc'],
  ['piano quartet|klavierquartett', 'pf, vn, va, vc'],
  ['piano quintet|klavierquintett', 'pf, 2 vn, va, vc'],
  ['woodwind quintet|wind quintet|blaserquintett|quintette a vent', 'fl, ob, cl, bn, hn'],
  ['brass quintet|blechblaserquintett', '2 tpt, hn, tbn, tuba'],
  ['saxophone quartet|sax quartet', '4 sax'],
];
const LONGEST = 4000;
const DEEPEST_BRACKETS = /[([](?:[^)\]]*?[([]){8}/;

function prepared(text: string): string {
  const folded = fold(
    text
      .replace(/&amp;/g, '&')
      .replace(/\s*[\n|]\s*/g, '; ')
      .replace(/[“”„]/g, '"'),
  )
    .replace(/\s+/g, ' ')
    .replace(/\bs\. ?a\. ?t\. ?b\b\.?/g, 'satb')
    .replace(/\b(\d+|two|three|four)[ -]part\b(?! (?:mixed|chorus|choir|str))/g, 'chorus');
  if (!/trio|qu[ai][nrt]|qt/.test(folded)) return folded;
  return STANDARD_ENSEMBLES.reduce(
    (named, [names, players]) =>
      named.replace(new RegExp(`\\b(?:${names})\\b(?: ?\\((?!ad lib|opt)[^()]*\\))?`, 'g'), players),
    folded,
  );
}

/** Whether the players that follow say what "orchestra" or "winds" stands for. */
function isSpelledOut({ instrument: { name }, isHeading }: Player, following: readonly Player[]): boolean {
  if (isHeading && following[0] && !following[0].isSolo && !/voice|ensemble/.test(following[0].instrument.kind))
    return true;
  const members = following.filter(({ instrument, isSolo }) => {
    if (name === 'Brass') return instrument.kind === 'brass';
    return isWind(instrument) || (name === 'Orchestra' && instrument.kind === 'string') ? !isSolo : false;
  });
  return members.length > 1 || members.some(({ instrument }) => instrument.name === 'Strings');
}

/** "Voices: alto, chorus" has one soloist. */
function introducesVoices({ instrument, count, isHeading, isSolo }: Player, following: readonly Player[]): boolean {
  if (instrument.name !== 'Solo voices' || (count ?? 1) > 1) return false;
  const next = following[0]?.instrument;
  if (isHeading && next?.kind === 'voice') return !isSolo || next.name !== 'Chorus';
  return (
    count === 1 &&
    following.some((each) => each.instrument.family === instrument.name && each.instrument !== instrument)
  );
}

/** An instrument that is listed again, for another movement or after a summary, is needed once. */
function withoutRestatements(players: readonly Player[]): Player[] {
  const merged = new Map<string, Player>();
  const orchestra = players.findIndex(({ instrument }) => instrument.name === 'Orchestra');
  let previous = '';
  for (const [index, listed] of players.entries()) {
    const { instrument } = listed;
    if (instrument.kind === 'ensemble' && isSpelledOut(listed, players.slice(index + 1))) continue;
    if (introducesVoices(listed, players.slice(index + 1))) continue;
    const isSolo = instrument.kind !== 'voice' && (listed.isSolo || (index < orchestra && orchestra <= 3));
    const key = [instrument.name, listed.variant, !!isSolo, !!listed.isOptional].join();
    const known = merged.get(key);
    // "Violin, violin, viola" has two.
    const isAnother = key === previous && listed.count === 1 && instrument.kind !== 'percussion' && !isSolo;
    const count = isAnother ? (known?.count ?? 0) + 1 : Math.max(known?.count ?? -1, listed.count ?? -1);
    const doublings = [...(known?.doublings ?? []), ...listed.doublings];
    merged.set(key, { ...listed, isSolo, doublings, count: count < 0 ? undefined : count });
    previous = key;
  }
  return [...merged.values()];
}

/** After a formula, T and P are timpani and percussion, and five numbers are the string sections. */
function withNames(tail: string): string {
  return tail
    .replace(/(?<=^|[ ,/-])t(?=$|[ ,/+])(?![ ,]+b\b)/, 'timp')
    .replace(/(?<=^|[ ,/+\d-])p(?=$|[ ,/-])/, 'perc')
    .replace(/(?<![\d(])\d+(?:[ .,]+\d+){4}(?![\d)])/, ', str');
}

function totalOf(players: readonly Player[], family: string): number {
  return players.reduce((sum, { instrument, count }) => sum + (instrument.family === family ? (count ?? 0) : 0), 0);
}

function read(typed: string): Scoring {
  if (typed.length > LONGEST || DEEPEST_BRACKETS.test(typed)) return { players: [], unknown: [typed] };
  const text = prepared(typed);
  const formula = findFormula(text);
  if (!formula) {
    const { players, unknown } = readProse(text);
    return { players: withoutRestatements(players), unknown };
  }
  const [, tail = '', again = ''] = /^(.*?)(?:(?: :|")(.*))?$/.exec(text.slice(formula.end)) ?? [];
  const [before, after, restated] = [
    readProse(text.slice(0, formula.start)),
    readProse(withNames(tail), true),
    readProse(again),
  ];
  const isNamed = ({ instrument }: Player): boolean => instrument.kind !== 'ensemble';
  const winds = [...formula.players, ...after.players.filter(({ instrument }) => isWind(instrument))];
  const prose = withoutRestatements(restated.players).filter(isNamed);
  // The formula has the last word on a count. Prose that agrees with it has the better names.
  const agrees = ({ instrument: { family } }: Player): boolean => totalOf(prose, family) === totalOf(winds, family);
  const isNew = ({ instrument: { family } }: Player): boolean =>
    !winds.some(({ instrument }) => instrument.family === family);
  const players = [
    ...winds.filter((player) => !agrees(player)),
    ...prose.filter((player) => isWind(player.instrument) && (agrees(player) || isNew(player))),
    ...withoutRestatements([
      ...before.players.filter(isNamed).map((player) => ({ ...player, isSolo: true })),
      ...after.players.filter(({ instrument }) => !isWind(instrument)),
      ...prose.filter(
        ({ instrument }) =>
          !isWind(instrument) && ![...before.players, ...after.players].some((each) => each.instrument === instrument),
      ),
    ]),
  ];
  // Keeps a formula of zeros apart from text that names nothing.
  return { players: players.length > 0 ? players : formula.players, unknown: [...before.unknown, ...after.unknown] };
}

/** A bracket that is never closed hides the players after it. */
function readWhole(typed: string): Scoring {
  const scoring = read(typed);
  const open: number[] = [];
  for (const { 0: bracket, index } of typed.matchAll(/[()[\]]/g)) {
    if ('(['.includes(bracket)) open.push(index);
    else open.pop();
  }
  const unclosed = open.length > 0 ? typed.slice(open[0]) : '';
  return unclosed.includes(',') ? { ...scoring, unknown: [...scoring.unknown, unclosed] } : scoring;
}

export const readScoring: (text: string) => Scoring = memoizeRecent(readWhole, 20_000);
