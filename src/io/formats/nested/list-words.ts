import { usualMeaning } from '../../../model/import/columns/synonyms.js';
import { spellingKey } from '../../../model/text/fold.js';

// What the names of keys and elements say about a nested file. The patterns match spelling keys.

const LONGEST_NAME = 100;

export const WORKS =
  /^(works?|pieces?|compositions?|songs?|scores?|albums?|titles|repertoire|werke?|stucke?|oeuvres?|opere|obras?|werken|verk|teokset)(list|info)?$/;
/** Lists that describe the record around them. */
export const PARTS =
  /^(tracks?|tracklist(ing)?|discs?|sides?|media|movements?|parts?|contents?|chapters?|copies|copy|holdings?|editions?|versions?|recordings?|performances?|performers?|artists?|soloists?|credits?|videos?|images?|files?|links?|tags?|keywords?|subjects?|identifiers?|related\w*|series|satze?|stimmen?|pistes?)$/;
/** Lists whose entries only gather works. */
export const GROUPS =
  /^(composers?|komponist(en)?|compositeurs?|program(me)?s?|concerts?|seasons?|services?|category|categories|genres?|groups?|shelf|shelves|playlists?|setlists?)$/;
/** What a file keeps beside its catalog. */
export const ASIDES =
  /^(meta(data)?|info|header|settings|pagination|links|loans?|borrowers?|members?|users?|playlists?|deleted|trash|wishlist|wantlist)$/;

export function isCalled(pattern: RegExp, name: string): boolean {
  return name.length < LONGEST_NAME && pattern.test(spellingKey(name));
}

/** The usual field that a key stands for. A bare `name` can be anyone's, so it is kept apart from the title. */
export function meaningOf(name: string): string | undefined {
  if (name.length >= LONGEST_NAME) return undefined;
  const key = spellingKey(name);
  if (key === 'name') return 'name';
  if (/^(work|piece|song|album|track|release|main|full)(title|name)$/.test(key)) return 'title';
  return usualMeaning(name)?.field;
}

/** Digits, a UUID or a database's key. */
export function isId(key: string): boolean {
  return /^[\w-]{1,64}$/.test(key) && /\d/.test(key);
}

/** No programmer would give a field this name. */
export function isData(key: string): boolean {
  return /[ ,]|^\d/.test(key);
}

export function singular(name: string): string {
  return name.replace(/ies$/, 'y').replace(/(?<!s)s$/, '');
}

/** "Tracks" of "musicTracks". */
export function lastWord(name: string): string {
  return /[A-Z]?[a-z]+$/.exec(name.slice(-LONGEST_NAME))?.[0] ?? name;
}
