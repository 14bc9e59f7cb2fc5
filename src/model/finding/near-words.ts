import { addTo } from '../multimap.js';
import { misspelling } from '../text/misspelling.js';
import { romanized, soundKey, soundsAlike } from '../text/sounds.js';

const LEAST_TO_SOUND_ALIKE = 5;

/** Words that are near each other begin alike, whatever their script. */
function initialOf(word: string): string {
  const letter = romanized(word.charAt(0)).charAt(0);
  const group = ['cstzkhqx', 'vwfp', 'aeiouyj'].find((letters) => letters.includes(letter));
  return group?.charAt(0) ?? letter;
}

/** Folded words, to be looked up by their sound or a misspelling. Only those that begin as the typed word does are read. */
export class NearWords {
  private readonly byInitial = new Map<string, string[]>();
  private readonly bySound = new Map<string, Map<string, string[]>>();

  constructor(words: Iterable<string>) {
    const initials = new Map<string, string>();
    for (const word of words) {
      const letter = word.charAt(0);
      if (!initials.has(letter)) initials.set(letter, initialOf(letter));
      addTo(this.byInitial, initials.get(letter) as string, word);
    }
  }

  /** Other spellings of the same sounds. A short word has too many, unless it is in another script. */
  alike(typed: string): string[] {
    const initial = initialOf(typed);
    const isTelling = (word: string): boolean =>
      typed.length >= LEAST_TO_SOUND_ALIKE || typed > '\x7f' !== word > '\x7f';
    let bySound = this.bySound.get(initial);
    if (!bySound) {
      bySound = new Map();
      for (const word of this.byInitial.get(initial) ?? []) addTo(bySound, soundKey(word), word);
      this.bySound.set(initial, bySound);
    }
    return (bySound.get(soundKey(typed)) ?? [])
      .filter((word) => word !== typed && isTelling(word) && soundsAlike(typed, word))
      .sort();
  }

  /** Words within so many slips. A server's words may run on past a hyphen, so the start of each counts too. */
  misspelled(typed: string, slips: number): string[] {
    const near = new Set<string>();
    for (const word of this.byInitial.get(initialOf(typed)) ?? []) {
      for (let length = typed.length - slips; length <= Math.min(word.length, typed.length + slips); length++) {
        const start = word.slice(0, length);
        if (misspelling(typed, start) <= slips && start !== typed) near.add(start);
      }
    }
    return [...near].sort();
  }
}
