import { matchAt } from '../../model/text/match-at.js';

// Penalties, on one scale for every reading of the same bytes.
const RARE = 1;
const UNUSUAL = 2;
const WRONG = 3;
const GARBLED = 4;

/** Statistics cannot tell Dvořák from Dvoøák in a short list, but a music library's own words can. */
const TELLING_WORDS =
  /dvořák|janáček|martinů|bedřich|leoš|vítězslav|jiří|česk|sławsk|górecki|michał|paweł|sław|grażyna|ernő|ștef|bartók|kodály|fauré|saëns|pärt|schön|händel|nørgård|frédéric|françois|prélude|étude|für|flöte|bären|čiurlionis|pēteris|ский|ович|ος/gi;

/** A word takes its accents from one language. */
const ALPHABETS = [
  'àâæçéèêëîïôœùûüÿ',
  'äöüßéèëï',
  'áéíóúñüçàèòï',
  'àèéìíòóùú',
  'áàâãçéêíóôõúü',
  'æøåäöéüóô',
  'áéíóúýþðæöø',
  'äöõüšž',
  'áčďéěíňóřšťúůýžäöü',
  'áäčďéíĺľňóôŕšťúýž',
  'ąćęłńóśźż',
  'áéíóöőúüű',
  'čćđšž',
  'ăâîşţșț',
  'çğıöşüâə',
  'ɔɛ',
  'ąčęėįšųūž',
  'āčēģīķļņšūž',
];

/** The same byte in Windows-1252 and 1250 has different neighbours: Spanish ñ comes before a vowel, and Polish ń never. */
const USUAL_PLACES = [
  '[áâäçéëíîóôöúüýšž]|(?<=.)ß',
  'à$|(?<=[^aeo])à(?=[a-z])|^às',
  'ã(?=[oe]|s$)|(?<=.)ã$',
  '(?<![aeiouy])å',
  '(?<![aeiouy])æ(?=[^aeiou])|(?<=[^aeiouy]|qu)æ$',
  '(?<![aey])è(?=(?:[^aeiouyk]{1,2}|[gq]u)e|m?s$)|(?<![aeiouy])è(?=[^aeiouyk]+[iao]|$)',
  '(?<!i)ê(?=[tmnvl]|ch|pr?e|s?$)|(?<=i)ê(?=nc)',
  '(?<=[slrdc]|qu)ì$',
  '(?<=[aeoué])ï',
  '(?<=[aeiouáéíóú])ñ(?=[aeiouáéíóú])',
  '(?<=[^aeouy]|pu)ò$',
  'õ(?=e)',
  '(?<![aeiouyáéí])ø(?![aouiíá])(?<![hkptv]ø(?=e.))',
  '(?<=[oi]|es|[rn]t|er)ù$',
  '(?<=[oa]|fl|br|[smd])û(?=[tlr]|$)',
  '(?<=[aeiouyáéíóúýæörgf])ð(?!e$)',
  '^þ(?=[aeiouyáéíóúýæörvj])',
  'œ(?=[uidl])',
  '(?<=[aouyl])ÿ',
  '(?<=[aeiouyáéíóúůýě])č(?=[kn]|$)|č(?=[aeiouáéíůě])|^č(?=[tlr])|(?<=.r)č(?=[ek])',
  '(?<=[aeiou])ć|^ć(?=[iuw])|(?<=[śź])ć',
  '(?<=[bdfmnptv])ě(?=[^aeiouy])|(?<=[bmnvt]|[^e]d)ě$',
  '(?<=[aeiouyáéíóůě])ř|(?<=^|[bdhkptvm])ř(?=[aeiáéí])',
  '(?<=[^aeiouy])ů(?=[^aeiouy])|(?<=[^aeiouys])ů$',
  '(?<=[aeiouyáéíůýě])[ňťď](?=k|$)|[ňťďľ](?=[aouá])|(?<=[aeiouá])ľ',
  '(?<=[aeiouyó])ń(?![aeiouyáéíóú])',
  '(?<=[^aeouy])ą(?![aeiouy])',
  '(?<=[iłzj])ę(?![aeiouyv])|(?<=[^aeouy])ę(?=[bdgkśćźżł]|c[^h])',
  'ł(?=[aeouyąęó])|(?<=[aeiouyąęó])ł',
  'ś(?=[cćlmnprw])|(?<=[aeiouyąę])ś$',
  'ż(?=[aeouyąęó])|(?<=[aeiouyąęó])[żź]|(?<=d)ź|^ź(?=[rl])',
  '(?<=[^aeiou])ő(?![eu])(?<!^.ő(?=[^z]))|^ő(?=s|r)',
  '(?<=[^aeiou])ű(?=[vzksjn]|$)(?<![md]ű$)',
  '^đ(?=[aeiou])|(?<=[aeiourn])đ(?=[eo])|(?<=[aeo])đ(?=[ia])',
  '(?<=[^aeoh])ă(?![oe])|[şţșț](?=[aeiuăt])|(?<=[aeiou])[şţșț]',
];
/** Where a letter is known to stand, though seldom. */
const RARE_PLACES = [
  '(?<=[^aeiouy])(?:[òõûêőű]|[ìù]$)|^[õőűò](?=.)',
  '(?<![aeiouyáéí])(?:ø(?![eiíá])|è(?![aeiouyk]))|(?<=i)[êìæ](?=[^aeiou])|(?<=(?:ar|ll|es|or|nt|on)i)æ$|(?<=[io])è$|ã(?=n)|(?<=[^aeiouy])ï',
  '(?<=[aeiouyáéíóúůýě])[čňťď]',
  '(?<=[^aeouy])[ęě]$|(?<=[^aeouy])ę(?=[tp])|(?<=[^aeiouy])ů$',
  '(?<=[aeiourn])[đð]|^[čřłż]$|^ñ(?=[aeiou])',
  '[ėįųūāēģīķļņğıɔɛə]',
];
const USUAL = new RegExp(USUAL_PLACES.join('|'), 'y');
const SELDOM = new RegExp(RARE_PLACES.join('|'), 'y');

function latinOddness(word: string): number {
  const accented = [...word.matchAll(/[^a-z]/g)];
  if (accented.length === 0) return 0;
  if (word.length === 1) return /[àèéáíóåúø]/.test(word) ? 0 : /[čłžšřśżâäöôüđþ]/.test(word) ? RARE : WRONG;
  let sum = 0;
  for (const { index } of accented) {
    if (!matchAt(USUAL, word, index)) sum += matchAt(SELDOM, word, index) ? RARE : WRONG;
  }
  const isOneLanguage = ALPHABETS.some((alphabet) => accented.every(([letter]) => alphabet.includes(letter)));
  if (!isOneLanguage) sum += accented.length > 1 ? WRONG : RARE;
  if (accented.length === word.length && !word.startsWith('þ')) sum += word.length - 1;
  return sum;
}

function cyrillicOddness(word: string): number {
  const rare = (word.match(/[ђјљњћџў]/g)?.length ?? 0) * RARE;
  const unknown = (word.match(/[^а-яёіїєґђјљњћџў]/g)?.length ?? 0) * WRONG;
  const misplaced = /^[ъыь]|^г[ёґєї]$|[аеиоуыэюя][ъыь]|[бвгджзклмнпрстфхцчшщ]й/.test(word) ? WRONG : 0;
  const sum = rare + unknown + misplaced;
  // A short word says little: French à and Italian è are the Russian words а and и.
  if (word.length === 1) return sum + (/[авзийкосуяі]/.test(word) ? RARE : UNUSUAL);
  if (word.length === 2) return sum + RARE;
  return sum + (/[аеёиоуыэюяіїєъ]/.test(word) ? 0 : UNUSUAL);
}

function greekOddness(word: string): number {
  const accents = word.match(/[άέήίόύώ]/g)?.length ?? 0;
  if (/[\u0370-\u0385\u03cf-\u03ff]/.test(word)) return GARBLED + RARE;
  if (word.length < 4) return UNUSUAL;
  return accents === 1 && !/ς.|σ$/.test(word) ? 0 : WRONG;
}

function wordOddness(word: string): number {
  if (!/[^A-Za-z]/.test(word)) return 0;
  const lower = word.toLowerCase().replaceAll('i\u0307', 'i');
  // McCartney and DJs have such capitals too, so they count only beside an accent.
  const hasOddCase = /(?![a-z][A-Z])\p{Ll}\p{Lu}|\p{Lu}(?![A-Z][a-z]|.ß)\p{Lu}\p{Ll}/u.test(word);
  const casing = hasOddCase ? WRONG : 0;
  if (/^\p{sc=Latn}+$/u.test(lower)) return casing + latinOddness(lower);
  if (/^\p{sc=Cyrl}+$/u.test(lower)) return casing + cyrillicOddness(lower);
  if (/^\p{sc=Grek}+$/u.test(lower)) return casing + greekOddness(lower);
  // A typist may slip a Latin letter into a Cyrillic word, or a whole word may be in some other script.
  if (/^[aceiopxy]?\p{sc=Cyrl}{2,}(?:[aceiopxy]\p{sc=Cyrl}*)*$/u.test(lower)) return casing + UNUSUAL;
  if (/^\p{L}[\p{L}\p{M}]+$/u.test(lower) && !/[\p{sc=Latn}\p{sc=Cyrl}]/u.test(lower)) return RARE;
  return casing + GARBLED + (/[a-z]/.test(lower) ? Math.min(lower.match(/[^a-z]/g)?.length ?? 0, WRONG) : 0);
}

/** The penalty for a character that is no letter, between the characters before and after it. */
function signOddness(sign: string, before: string, after: string): number {
  const follows = /\p{L}/u.test(before);
  const leads = /\p{L}/u.test(after);
  if (/[\p{C}\u02c6-\u02dd¨¯¸¤¦¬]/u.test(sign) && sign !== '\xad') return GARBLED + RARE;
  // These capitals are the first bytes of UTF-8's Latin letters, as in KÃ–LN.
  if (/[ÂÃÄÅĂĹ]/.test(before)) return leads ? WRONG : RARE;
  if (/[♭♮♯]/.test(sign)) return 0;
  if (sign === '\xad') return UNUSUAL;
  if (/[\u0300-\u1fff]/.test(sign)) return GARBLED;
  if (/[’‘´–—…·\xa0]/.test(sign)) return 0;
  if (/[“”«»]/.test(sign)) return follows && leads ? UNUSUAL : 0;
  if (/[¿¡]/.test(sign)) return follows ? GARBLED : /\p{Ll}/u.test(after) ? RARE : 0;
  if (/[„‚]/.test(sign)) return follows ? WRONG : 0;
  if (/[°ºª]/.test(sign) && /[nNM]/.test(before) && !leads) return 0;
  if (/[®™©†²]/.test(sign)) return follows && leads ? GARBLED : follows ? UNUSUAL : 0;
  return follows || leads ? GARBLED : 0;
}

/** How unlike real names and titles a reading is. 0 is ordinary, and a well-known word is below that. */
export function oddness(reading: string): number {
  const text = reading.normalize();
  let sum = text.match(TELLING_WORDS) ? -WRONG : 0;
  for (const { 0: piece, 1: word, index } of text.matchAll(/((?:(?![ºªµˆˇ])[\p{L}\p{M}])+)|[^\0-\x7f]/gu)) {
    sum += word ? wordOddness(word) : signOddness(piece, text[index - 1] ?? '', text[index + piece.length] ?? '');
  }
  return sum;
}
