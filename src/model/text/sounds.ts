// How a word sounds, as far as that is the same in its English, French, German and scholarly transliterations.

const CYRILLIC = 'абвгдежзиклмнопрстуфхцчшщъыьэюяієјљњђћџ';
const GREEK = 'αβγδεζηθικλμνξοπρστυφχψω';
const ROMANIZED = `a b v g d e zh z i k l m n o p r s t u f kh ts tch sh shtch - y - e iu ia i e j lj nj dj tch dzh
  a v g d e z i th i k l m n x o p r s t y f kh ps o`.split(/\s+/);

/** Spellings that no transliteration tells apart. */
const RESPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/^mc/, 'mac'],
  [/x/g, 'ks'],
  [/ph/g, 'f'],
  [/th|dt/g, 't'],
  [/r(?:zh|z|sch)(?=a)/g, 'r'],
  [/o[ouy](?=.)/g, 'u'],
  [/([aou])e/g, '$1'],
  [/gu(?=[ei])/g, 'g'],
  [/(?<![st])j|y/g, 'i'],
  [/i+[eo]/g, 'e'],
  [/(?<=.{4}n)e$/, ''],
  [/ff?$|w/g, 'v'],
  [/(.)\1+/g, '$1'],
];

/**
 * The sounds that a spelling can stand for, the likeliest first: C is č, S is š, Z is ž and T is ts. Folding has taken
 * the accents off, so a plain c, s or z may be any of these.
 */
const SOUNDS: Readonly<Record<string, string>> = {
  tsch: 'C',
  tch: 'C',
  tsh: 'C',
  tsj: 'C',
  sch: 'S',
  cz: 'C',
  sh: 'S',
  sj: 'S',
  ch: 'CShk',
  sz: 'Ss',
  zh: 'Z',
  ts: 'T',
  tz: 'T',
  kh: 'h',
  ck: 'k',
  c: 'kCT',
  q: 'k',
  s: 'sS',
  z: 'zZTs',
};
const SPELLING = new RegExp(`${Object.keys(SOUNDS).join('|')}|.`, 'g');

export function romanized(folded: string): string {
  return folded.replace(
    /[α-ωа-џ]/g,
    (letter) => ROMANIZED[(CYRILLIC + GREEK).indexOf(letter)]?.replace('-', '') ?? letter,
  );
}

function soundsIn(folded: string): string[] {
  const respelled = RESPELLINGS.reduce((text, [spelled, sound]) => text.replace(spelled, sound), romanized(folded));
  return (respelled.match(SPELLING) ?? []).map((spelling) => SOUNDS[spelling] ?? spelling);
}

/** The likeliest reading of a folded word, to count slips in. */
export function soundOf(folded: string): string {
  return soundsIn(folded)
    .map((sounds) => sounds.charAt(0))
    .join('');
}

/** Equal for all words that sound alike, and for some that do not. */
export function soundKey(folded: string): string {
  return soundOf(folded).replace(/[CSZTszkh]/g, 'k');
}

/** A test for words that sound like this one: Tchaikovsky, Tschaikowsky, Čajkovskij and Чайковский, once folded. */
export function soundsLike(one: string): (other: string) => boolean {
  const a = soundsIn(one);
  return (other) => {
    const b = soundsIn(other);
    return a.length === b.length && a.every((sounds, index) => [...sounds].some((sound) => b[index]?.includes(sound)));
  };
}

export function soundsAlike(one: string, other: string): boolean {
  return one === other || soundsLike(one)(other);
}
