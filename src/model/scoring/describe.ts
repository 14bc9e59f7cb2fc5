import { quoted } from '../text/wording.js';
import type { Forces } from './forces.js';
import { BOWED, forcesOf, givesCounts, inScoreOrder, neededPlayers, UNCOUNTED } from './forces.js';
import type { Instrument } from './instruments.js';
import { isWind } from './instruments.js';
import { readScoring } from './read.js';

const POSITIONS = [
  ['Flute', 'Oboe', 'Clarinet', 'Bassoon'],
  ['Horn', 'Trumpet', 'Trombone', 'Tuba'],
];

function shortEntry([{ short, name, kind }, count]: [Instrument, number]): string {
  if (count === 1) return name === 'Percussion' ? '1 perc' : name === 'Solo voices' ? 'voice' : short;
  if (count !== UNCOUNTED) return `${count} ${short}`;
  return kind === 'ensemble'
    ? name.toLowerCase()
    : /^(Percussion|Solo voices|Chorus|Strings)$/.test(name)
      ? short
      : `${name.toLowerCase()}${name.endsWith('s') ? 'es' : 's'}`;
}

const byName = (forces: Forces): string => inScoreOrder(forces).map(shortEntry).join(', ');

/** An orchestra's winds go by position. A band's and a chamber group's go by name, which cannot be misread. */
function shortForm(forces: Forces): string {
  const winds = inScoreOrder(forces).filter(([instrument]) => isWind(instrument));
  if (!forces.has('Strings') || winds.length < 2 || winds.some(([, count]) => count > 19)) return byName(forces);
  const rest = new Map([...forces].filter(([family]) => !POSITIONS.flat().includes(family)));
  return [...POSITIONS.map((group) => group.map((family) => forces.get(family) ?? 0).join(' ')), byName(rest)].join(
    ' - ',
  );
}

/** How a scoring was understood, in one line. The winds are named, to show what each position was taken for. */
export function describeScoring(text: string): string {
  const scoring = readScoring(text);
  const [unknown] = scoring.unknown;
  if (scoring.players.length === 0) return 'Not understood; it is kept as typed.';
  const optional = byName(forcesOf(scoring.players.filter(({ isOptional }) => isOptional)));
  const choices = neededPlayers(scoring).flatMap(({ instrument, alternatives }) =>
    alternatives.length > 0
      ? `${alternatives.map(({ short }) => short).join(' or ')} may replace ${instrument.short}`
      : [],
  );
  const players = [byName(forcesOf(neededPlayers(scoring))), optional && `optional ${optional}`, ...choices]
    .filter(Boolean)
    .join('; ');
  if (unknown) return `Not understood: ${quoted(unknown)}. The rest: ${players}`;
  return `${givesCounts(scoring) ? 'Read as' : 'Counts are missing:'} ${players || 'no players'}`;
}

/** The most of each instrument that any of the works needs. `unread` counts those that gave no counts, empty or not. */
export function playersNeeded(scorings: readonly string[]): { text: string; unread: number } {
  const counted = scorings.map((text) => readScoring(text)).filter(givesCounts);
  const most: Forces = new Map();
  for (const scoring of counted)
    for (const [family, count] of forcesOf(neededPlayers(scoring))) {
      const stated = [count, most.get(family) ?? UNCOUNTED].filter((each) => each !== UNCOUNTED);
      most.set(family, stated.length > 0 ? Math.max(...stated) : UNCOUNTED);
    }
  if (most.has('Strings')) for (const family of BOWED) most.delete(family);
  return { text: shortForm(most), unread: scorings.length - counted.length };
}
