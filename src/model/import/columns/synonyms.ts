import { spellingKey, wordsOf } from '../../text/fold.js';
import { wordSet } from '../../text/word-set.js';
import SYNONYMS from './synonyms.txt?raw';

// Each line of synonyms.txt has a usual field and its column names, the surest first: English, then German, French,
// Italian, Spanish, Portuguese, Dutch, the Scandinavian languages, Finnish and Icelandic, and for the main fields others.

/** Words that narrow a header without changing what it names, as in "Title of piece" and "Full composer name". */
const isQualifier = wordSet(`
  of the s name names full main primary piece music musical song work selection tune chart item library lib our total
  in stock owned on hand available last first surname forename if any optional des der de du la del`);
/** These name no field by themselves, but do beside a qualifier. */
const QUALIFIED: readonly (readonly [RegExp, string])[] = [
  [/^(music |sheet music )?(library|lib|file|filing|archive) (no|nr|num|number|code)$/, 'location'],
  [
    /^(piece|song|work|selection|tune|chart|music|composition|track) name$|^name of (the )?(piece|song|work|tune)$/,
    'title',
  ],
];
/** A weaker claim than any that the list of synonyms makes. */
const LOOSE = 1000;

export interface Meaning {
  readonly field: string;
  /** The lower, the surer. */
  readonly rank: number;
}

let meanings: Map<string, Meaning> | undefined;

function listedMeaning(name: string): Meaning | undefined {
  meanings ??= new Map(
    [...SYNONYMS.matchAll(/^(\w+): (.+)/gm)].flatMap(([, field = '', names = '']) =>
      names.split(',').map((synonym, rank) => [spellingKey(synonym), { field, rank }]),
    ),
  );
  const key = spellingKey(name);
  const numbered = meanings.get(key.replace(/[12]$/, ''));
  return meanings.get(key) ?? (numbered?.field === 'performer' ? numbered : undefined);
}

/** A header's words, also where they are run together as in "songTitle". "#" is the word "no". */
export function headerWords(header: string): string[] {
  return wordsOf(header.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ').replaceAll('#', ' no '));
}

function qualifiedMeaning(header: string): Meaning | undefined {
  const words = headerWords(header);
  const field = QUALIFIED.find(([pattern]) => pattern.test(words.join(' ')))?.[1];
  if (field) return { field, rank: 0 };
  const rest = words.filter((word) => !isQualifier(word) && word !== '1').join(' ');
  const meaning = rest ? listedMeaning(rest) : undefined;
  // "Song number" is not the publisher's number, nor "First year" the year.
  return meaning && !['number', 'year', 'medium'].includes(meaning.field) ? meaning : undefined;
}

/** The usual field that a column's name stands for. */
export function usualMeaning(header: string): Meaning | undefined {
  if (header.length > 100) return undefined;
  const listed = listedMeaning(header.replace(/\(s\)$/i, ''));
  if (listed) return listed;
  // In "Composer(s) / Arranger" and "Publisher [Series]" the first name counts.
  const [first = ''] = header.replace(/\(s\)/gi, '').split(/[/&+,;:([\n]|\s(?:and|or|und|-)\s/i);
  const remark = /[([](.*)[)\]]/.exec(header)?.[1] ?? '';
  if (/\b(dates?|born|years?|id|url|link|nationality|translat\w+|english|alt\w*|original|missing)\b/i.test(remark))
    return undefined;
  const meaning = listedMeaning(first) ?? qualifiedMeaning(first);
  return meaning && { field: meaning.field, rank: LOOSE + meaning.rank };
}
