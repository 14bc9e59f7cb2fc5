/** Letters with a stroke, hook or ligature. Unicode does not decompose them, so stripping marks leaves them. */
const LETTERS_BY_BASE: Readonly<Record<string, string>> = {
  a: 'ᶏⱥɑ',
  b: 'ƀƃɓᵬᶀꞗ',
  c: 'ƈȼɕꞓꞔ',
  d: 'ðđƌȡɖɗᵭᶁᶑꟈ',
  e: 'əǝɇɛᶒᶓⱸꬳꬴ',
  f: 'ƒᵮᶂꞙ',
  g: 'ǥɠɡɣᶃꞡꬶ',
  h: 'ħɦⱨꞕ',
  i: 'ıɨɩᶖ',
  j: 'ȷɉɟʄʝ',
  k: 'ĸƙᶄⱪꝁꝃꝅꞣ',
  l: 'łƚȴɫɬɭᶅⱡꝉꞎꬷꬸꬹ',
  m: 'ɱᵯᶆꬺ',
  n: 'ŋƞȵɲɳᵰᶇꞑꞥꬻ',
  o: 'øɔɵᶗⱺꝋꝍꬿ',
  p: 'ƥᵱᵽᶈꝑꝓꝕ',
  q: 'ɋʠꝗꝙ',
  r: 'ɍɼɽɾᵲᵳᶉꞧꭉꭋꭌ',
  s: 'ȿʂᵴᶊꞩꟊ',
  t: 'ŧƫƭȶʈᵵⱦ',
  u: 'ʉʊᶙꞹꭎꭒ',
  v: 'ʋᶌⱱⱴꝟ',
  w: 'ƿⱳ',
  x: 'ᶍꭖꭗꭘꭙ',
  y: 'ƴɏỿꭚ',
  z: 'ƶȥɀʐʑʒᵶᶎⱬ',
  ae: 'æ',
  oe: 'œ',
  ss: 'ß',
  th: 'þ',
  σ: 'ς',
  г: 'ґғҕӷӻ',
  ж: 'җ',
  з: 'ҙ',
  к: 'қҝҟӄ',
  л: 'ӆԓԡԯ',
  м: 'ӎ',
  н: 'ңӈӊԣԩ',
  п: 'ҧԥ',
  р: 'ҏ',
  с: 'ҫ',
  т: 'ҭꚋ',
  х: 'ҳӽӿ',
  ч: 'ҷҹ',
  ' sharp': '♯',
  ' flat': '♭',
  "'": '‘’‚‛′ʹʺʻʼʽʾʿ´',
  '': 'ـ',
  ' ': '|',
};

const SPECIAL = new Map(
  Object.entries(LETTERS_BY_BASE).flatMap(([base, letters]) => [...letters].map((letter) => [letter, base] as const)),
);

/** Accents and vowel points. The vowel signs of Indic scripts and Thai, and kana voicing, spell the word and stay. */
const IGNORED = /(?![\u3099\u309a])(?=\p{M})[\p{sc=Zinh}\p{sc=Hebr}\p{sc=Arab}\p{sc=Syrc}\p{sc=Cyrl}]|\p{Cf}/u;
const NON_ASCII = /[^\0-\x7f]+/g;
const NEEDS_FOLDING = /[|\n\x80-\uffff]/;
const foldedCharacters = new Map<string, string>();

function digitValue(digit: string): number {
  // Every script's ten digits are consecutive code points, starting at zero.
  const code = digit.codePointAt(0) ?? 0;
  let zero = code;
  while (/\p{Nd}/u.test(String.fromCodePoint(zero - 1))) zero--;
  return (code - zero) % 10;
}

function foldDecomposed(character: string): string {
  const special = SPECIAL.get(character);
  if (special !== undefined) return special;
  if (character < '\x80') return character;
  if (IGNORED.test(character)) return '';
  if (/\p{Nd}/u.test(character)) return String(digitValue(character));
  if (character >= 'ァ' && character <= 'ヶ') return String.fromCharCode(character.charCodeAt(0) - 0x60);
  if (/[\p{L}\p{M}\p{N}]/u.test(character)) return character;
  return /\p{Pd}/u.test(character) ? '-' : ' ';
}

function foldCharacter(character: string): string {
  let folded = foldedCharacters.get(character);
  if (folded === undefined) {
    folded = SPECIAL.get(character) ?? [...character.normalize('NFKD').toLowerCase()].map(foldDecomposed).join('');
    foldedCharacters.set(character, folded);
  }
  return folded;
}

function foldRun(run: string): string {
  let folded = '';
  for (const character of run) folded += foldCharacter(character);
  return folded;
}

/**
 * Lower case without accents, in any script. What is left outside ASCII is a letter, and neither `|` nor a line break
 * remains, so folded values can be joined by those. Each character folds alone: fold(a + b) is fold(a) + fold(b).
 */
export function fold(text: string): string {
  if (!NEEDS_FOLDING.test(text)) return text.toLowerCase();
  return text.replace(NON_ASCII, foldRun).replace(/[|\n]/g, ' ').toLowerCase();
}

/** The inside of a character class that matches a letter of folded text. */
export const LETTER = 'a-z\\x80-\\uffff';

const WORD = new RegExp(`[${LETTER}]+|[0-9]+`, 'g');
const BETWEEN_WORDS = new RegExp(`[^${LETTER}0-9]+`, 'g');

/** The runs of letters and the runs of digits in text that is already folded. */
export function wordsOfFolded(folded: string): string[] {
  return folded.match(WORD) ?? [];
}

export function wordsOf(text: string): string[] {
  return wordsOfFolded(fold(text));
}

/** Equal for texts that differ only in case, accents, spacing or punctuation. */
export function spellingKey(text: string): string {
  return fold(text).replace(BETWEEN_WORDS, '') || text.trim();
}
