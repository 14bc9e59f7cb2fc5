import { groupBy } from '../multimap.js';
import { forcesOf, givesCounts, UNCOUNTED } from './forces.js';
import type { Player } from './player.js';
import { readScoring } from './read.js';

const STRING_PARTS = ['Violin 1', 'Violin 2', 'Viola', 'Cello', 'Double bass'];

function numbered(name: string, count: number): string[] {
  return count === 1 || count === UNCOUNTED
    ? [name]
    : Array.from({ length: count }, (_, index) => `${name} ${index + 1}`);
}

function partName({ instrument: { name, family, kind }, isSolo }: Player, hasStrings: boolean): string {
  if (family === 'Percussion' || family === 'Solo voices') return family === 'Percussion' ? family : 'Solo voice';
  const standsOut = hasStrings && kind === 'string' && STRING_PARTS.some((part) => part.startsWith(name));
  return name !== 'Strings' && kind !== 'voice' && (isSolo || standsOut) ? `Solo ${name.toLowerCase()}` : name;
}

/** The parts of a set in score order, optional ones included. A doubling has no part of its own. */
export function partNamesFor(text: string): string[] {
  const scoring = readScoring(text);
  if (!givesCounts(scoring)) return [];
  const hasStrings = scoring.players.some(({ instrument }) => instrument.name === 'Strings');
  const inOrder = scoring.players
    .filter(({ count, instrument }) => count !== 0 && instrument.kind !== 'ensemble')
    .sort((a, b) => a.instrument.order - b.instrument.order);
  const parts = [...groupBy(inOrder, (player) => partName(player, hasStrings))].flatMap(([name, players]) =>
    name === 'Strings' ? STRING_PARTS : numbered(name, [...forcesOf(players).values()][0] ?? 1),
  );
  return ['Score', ...parts];
}
