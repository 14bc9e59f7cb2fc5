import type { Instrument } from './instruments.js';
import { instrumentCalled } from './instruments.js';
import type { Player, Scoring } from './player.js';

/** Players by family. `UNCOUNTED` stands for some, where the text does not say how many. */
export type Forces = Map<string, number>;
export const UNCOUNTED = Number.POSITIVE_INFINITY;

/** These are seldom counted, and a scoring is complete without their number. */
const SECTIONS = ['Percussion', 'Solo voices', 'Chorus', 'Strings'];
/** In the plural, each of these is a section too. */
export const BOWED = ['Violin', 'Viola', 'Cello', 'Double bass'];

export function neededPlayers({ players }: Scoring): Player[] {
  return players.filter(({ isOptional, count }) => !isOptional && count !== 0);
}

export function forcesOf(players: readonly Player[]): Forces {
  const forces: Forces = new Map();
  for (const { instrument, count } of players) {
    // A triangle is no further player where the percussionists are counted.
    const isCovered =
      instrument.family === 'Percussion' &&
      count === undefined &&
      players.some((each) => each.instrument.name === 'Percussion' && each.count);
    if (!isCovered && count !== 0)
      forces.set(instrument.family, (forces.get(instrument.family) ?? 0) + (count ?? UNCOUNTED));
  }
  return forces;
}

/** Whether all of it is understood, and it says how many play. */
export function givesCounts(scoring: Scoring): boolean {
  const isCounted = ({ instrument: { family }, count }: Player): boolean =>
    count !== undefined || SECTIONS.includes(family) || BOWED.includes(family);
  return scoring.players.length > 0 && scoring.unknown.length === 0 && neededPlayers(scoring).every(isCounted);
}

/** The families that can supply a player, the nearest first. */
function suppliersOf({ family, kind }: Instrument): string[] {
  if (BOWED.includes(family)) return ['Strings', family];
  if (family === 'Continuo' || family === 'Keyboard') return ['Continuo', 'Keyboard', 'Harpsichord', 'Organ', 'Piano'];
  if (family === 'Harpsichord') return [family, 'Keyboard', 'Continuo'];
  return kind === 'keyboard' ? [family, 'Keyboard'] : [family];
}

/** Whether a work can be played by these forces. Its optional parts are left out, and their optional players are in. */
export function fitsWithin(work: Scoring, available: Scoring): boolean {
  if (!givesCounts(work)) return false;
  const free = forcesOf(available.players);
  const take = (instrument: Instrument, count: number | undefined): boolean =>
    suppliersOf(instrument).some((family) => {
      const left = free.get(family);
      if (left === undefined || left < (count ?? (BOWED.includes(instrument.family) ? UNCOUNTED : 0))) return false;
      // The continuo may be one of the keyboards that the work names.
      if (instrument.family !== 'Continuo') free.set(family, left - (count ?? 0));
      return true;
    });
  return neededPlayers(work)
    .sort((a, b) => a.alternatives.length - b.alternatives.length)
    .every(({ instrument, alternatives, count }) => [instrument, ...alternatives].some((each) => take(each, count)));
}

/** For ordering only: a section without a count weighs as a small one would. */
export function sizeOf(scoring: Scoring): number {
  const weights: Readonly<Record<string, number>> = { Strings: 20, Chorus: 20 };
  let size = 0;
  for (const [family, count] of forcesOf(neededPlayers(scoring)))
    size += count === UNCOUNTED ? (weights[family] ?? 1) : count;
  return size;
}

/** Whether it has the instrument, even as a doubling or an option. A family's name finds all its members. */
export function hasInstrument({ players }: Scoring, wanted: Instrument): boolean {
  const isWanted = (each: Instrument): boolean =>
    each === wanted ||
    (each.family === wanted.name && ['Saxophone', 'Percussion', 'Solo voices', 'Trombone'].includes(wanted.name));
  return players.some(
    ({ instrument, count, doublings, alternatives }) =>
      count !== 0 && [instrument, ...doublings, ...alternatives].some(isWanted),
  );
}

export function inScoreOrder(forces: Forces): [Instrument, number][] {
  return Array.from(forces, ([family, count]): [Instrument, number] => [instrumentCalled(family), count]).sort(
    ([a], [b]) => a.order - b.order,
  );
}
