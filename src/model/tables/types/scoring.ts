import { describeScoring } from '../../scoring/describe.js';
import { fitsWithin, givesCounts, hasInstrument, sizeOf } from '../../scoring/forces.js';
import { instrumentNamed, isWind } from '../../scoring/instruments.js';
import { readScoring } from '../../scoring/read.js';
import { quoted } from '../../text/wording.js';
import type { Comparison, FieldType, ValueTest } from './field-type.js';

const LARGEST = 9999;

function compare(comparison: Comparison, limit: string): ValueTest | undefined {
  const forces = readScoring(limit);
  const isVague = forces.players.some(({ instrument }) => instrument.kind === 'ensemble');
  if (forces.players.length === 0 || forces.unknown.length > 0 || isVague) return undefined;
  return (value) => {
    const work = readScoring(value);
    const [smaller, larger] = comparison.startsWith('<') ? [work, forces] : [forces, work];
    return (
      givesCounts(work) && fitsWithin(smaller, larger) && (comparison.endsWith('=') || !fitsWithin(larger, smaller))
    );
  };
}

function meaning(typed: string): ValueTest | undefined {
  const instrument = instrumentNamed(typed);
  // "Orchestra" is dropped from a reading that spells it out, and is still a word of the value.
  if (!instrument || instrument.kind === 'ensemble') return undefined;
  return (value) => hasInstrument(readScoring(value), instrument);
}

/** "Orchestra" and "flutes, strings" give no counts, but are true as far as they go. */
function flaw(value: string): string | undefined {
  const { players, unknown } = readScoring(value);
  if (players.length === 0) return 'Names no players. Write them as in 2 2 2 2 - 4 2 3 1 - timp - str, or flute, piano';
  return unknown[0] && `${quoted(unknown[0])} is not understood. Correct it, or put it in closed brackets as a remark`;
}

/** Dates, telephone numbers and ISBNs can be read as formulas too. */
function isDateOrCode(value: string): boolean {
  const hasDate = /\b(19|20)\d\d([-/.]\d\d?){2}\b|\b(\d\d?[-/.]){2}(19|20)\d\d\b|\d:\d\d/.test(value);
  return hasDate || (!/[a-z]/i.test(value) && /[7-9]/.test(value));
}

/** A column of single instruments, or of voicings, is better left as it is. */
function isShownBy(values: readonly string[], header: string): boolean {
  // "Sonata for flute and piano" is a title.
  const readings = values
    .filter((value) => !/\w (for|für|pour|per) /i.test(value) && !isDateOrCode(value))
    .map((value) => readScoring(value));
  const understood = readings.filter(({ players, unknown }) => players.length > 0 && unknown.length === 0);
  const ensembles = understood.filter(
    ({ players }) =>
      players.length > 1 && players.some(({ instrument }) => isWind(instrument) || instrument.kind === 'string'),
  );
  const isNamedSo = /scoring|instrumentation|orchestration|besetzung|forces|effectif|organico/i.test(header);
  const [leastUnderstood, leastEnsembles] = isNamedSo ? [0.5, 0] : [0.8, 0.5];
  return understood.length >= values.length * leastUnderstood && ensembles.length > values.length * leastEnsembles;
}

export const scoring: FieldType = {
  label: 'Instruments',
  example: 'flute, piano',
  hint: 'players, as in 2 2 2 2 - 4 2 3 1 - str or flute, piano',
  check: (value) => ({ value }),
  sortKey(value) {
    const reading = readScoring(value);
    return givesCounts(reading) ? String(Math.min(LARGEST, sizeOf(reading))).padStart(4, '0') : undefined;
  },
  comparison: 'words',
  meaning,
  compare,
  flaw,
  isShownBy,
  describe: describeScoring,
  plainSearch: {
    hint: 'Your players, for works that need no more; or one instrument, such as harp.',
    operatorFor: (typed) => (meaning(typed) ? ':' : compare('<=', typed) && '<='),
  },
  alignment: 'left',
};
