import { termOf } from '../query/pattern-term.js';
import type { TextTerm } from '../query/query.js';
import type { Field } from '../tables/table.js';
import { wordsOf } from '../text/fold.js';
import { wordSet } from '../text/word-set.js';
import { AT_WORD_END, AT_WORD_START, anyOf } from './patterns.js';
import TERMS from './words/terms.txt?raw';

// Each line of terms.txt has names for one thing. A hyphen before a name says that it also ends German compounds.

/** A form, an instrument or an abbreviated word, under all its names. */
export interface Entry {
  /** Its first name. */
  readonly name: string;
  /** The section of terms.txt that has it. */
  readonly kind: string;
  readonly pattern: string;
  /** Absent where a name may stand inside a word. */
  readonly clues?: readonly string[];
}

interface Glossary {
  /** By each folded name, with spaces between its words. */
  readonly entries: ReadonlyMap<string, Entry>;
  readonly endings: readonly string[];
}

export const isSmallWord = wordSet(`
  the a an of by and in for to on at from with der die das des dem den ein eine und fur fuer von aus le la les l un une
  du de d et pour en il lo e di del della per el los las y para`);

/** Without the e that stands for an umlaut. */
export function plainSpelling(folded: string): string {
  return folded.replace(/(?<=[ao]|[^q]u)e/g, '');
}

/** What a word may be the English plural of, the likeliest first. */
export function singularsOf(word: string): string[] {
  if (word.length < 4 || !/[^su]s$/.test(word)) return [];
  const stem = word.slice(0, -1);
  if (word.endsWith('ies')) return [`${word.slice(0, -3)}y`, stem];
  return /(ss|ch|sh|x|z|o)es$/.test(word) ? [word.slice(0, -2), stem] : [stem];
}

/** A name's words, with ü as u and as ue. */
function writingsOf(name: string): string[][] {
  return [name, name.replace(/[äöü]/gi, '$&e')].map(wordsOf);
}

function spellingsOf(name: string): string[] {
  const written = writingsOf(name).map((words) => words.join('[- ]?'));
  return [...new Set(written.flatMap((word) => (word.endsWith('y') ? [word, `${word.slice(0, -1)}ies`] : word)))];
}

function read(): Glossary {
  const lines: { kind: string; names: string[] }[] = [];
  let kind = '';
  for (const line of TERMS.split('\n')) {
    if (line.startsWith('*')) kind = line.slice(1).trim();
    else if (line.trim()) lines.push({ kind, names: line.split(',').map((name) => name.trim()) });
  }
  const endingsAmong = (names: readonly string[]): string[] =>
    names.filter((name) => name.startsWith('-')).flatMap(spellingsOf);
  const endings = endingsAmong(lines.flatMap(({ names }) => names));
  const entries = new Map<string, Entry>();
  for (const { kind, names } of lines) {
    const spellings = names.flatMap(spellingsOf);
    const own = endingsAmong(names);
    const patterns = [
      `${AT_WORD_START}${anyOf(spellings)}(?:(?:e?s)?${AT_WORD_END}|(?:e?n|s)?(?=${anyOf(endings)}))`,
      ...(own.length > 0 ? [`${anyOf(own)}(?:e|e?n|s)?${AT_WORD_END}`] : []),
    ];
    const clues = own.length > 0 ? undefined : spellings.map((spelling) => spelling.replace(/\[.*/, ''));
    const entry = { name: wordsOf(names[0] ?? '').join(' '), kind, pattern: anyOf(patterns), clues };
    for (const name of names) for (const words of writingsOf(name)) entries.set(words.join(' '), entry);
  }
  return { entries, endings };
}

let glossary: Glossary | undefined;

/** `words` are folded, with a space between them. */
export function entryFor(words: string): Entry | undefined {
  glossary ??= read();
  const { entries, endings } = glossary;
  const german = endings.filter((ending) => /^(e|e?n)$/.test(words.slice(ending.length)) && words.startsWith(ending));
  return [words, ...singularsOf(words), ...german].map((word) => entries.get(word)).find(Boolean);
}

/** "klavierkonzert" as "klavier" and "konzert". The ending may be unfinished where the rest is a known word. */
export function splitCompound(word: string): [string, string] | undefined {
  glossary ??= read();
  for (let cut = 3; cut <= word.length - 3; cut++) {
    const rest = word.slice(cut);
    const heads = [word.slice(0, cut), word.slice(0, cut).replace(/(?<=.{4})(e?n|s)$/, '')];
    const known = heads.find(entryFor);
    const ending = glossary.endings.find(
      (each) =>
        (rest.startsWith(each) && /^(e|e?n|s)?$/.test(rest.slice(each.length))) || (known && each.startsWith(rest)),
    );
    if (ending) return [known ?? heads[1] ?? '', ending];
  }
  return undefined;
}

export function termFor({ pattern, clues }: Entry, fields: readonly Field[] | undefined): TextTerm {
  return termOf(pattern, fields, { clues });
}
