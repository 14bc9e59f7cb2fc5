import { isPlain, type Level, namesOf, pathTo } from './levels.js';
import { ASIDES, GROUPS, isCalled, lastWord, meaningOf, PARTS, WORKS } from './list-words.js';

/** Fields of something on a shelf, which a concert or a category would not have. */
const ITEM_FIELDS = ['composer', 'arranger', 'publisher', 'barcode', 'medium', 'copies'];

function isListOf(pattern: RegExp, level: Level): boolean {
  return namesOf(level).some((name) => isCalled(pattern, name) || isCalled(pattern, lastWord(name)));
}

/** A list of strings is a list of works only where its name, or the lack of anything else, says so. */
function isListOfRecords(level: Level): boolean {
  return level.isList && (!isPlain(level) || isListOf(WORKS, level));
}

function holdsRecords(level: Level): boolean {
  return isListOfRecords(level) || level.below.some(holdsRecords);
}

/** The names of a level's values, with those of nested objects, but not what its lists hold. */
function ownNames(level: Level): string[] {
  const nested = level.below.flatMap((below) => {
    const names = below.keys ?? [below.name];
    if (holdsRecords(below)) return names.filter((name) => !isCalled(WORKS, name) && !isCalled(/^tracks?$/, name));
    return [...names, ...ownNames(below).filter((name) => meaningOf(name) !== 'name')];
  });
  return [...level.fields, ...nested];
}

const meaningsCache = new WeakMap<Level, Set<string>>();

export function meaningsIn(level: Level): Set<string> {
  const meanings = meaningsCache.get(level) ?? new Set(ownNames(level).flatMap((name) => meaningOf(name) ?? []));
  meaningsCache.set(level, meanings);
  return meanings;
}

function listsWorks(level: Level): boolean {
  const meanings = meaningsIn(level);
  return meanings.has('title') || isListOf(WORKS, level) || (meanings.has('name') && meanings.has('composer'));
}

function isPartOf(outer: Level, inner: Level): boolean {
  const between = pathTo(inner).slice(pathTo(outer).length);
  return between.some((level) => isListOf(PARTS, level) || level.keys?.every((key) => isCalled(PARTS, key)));
}

function describesItem(level: Level): boolean {
  const meanings = meaningsIn(level);
  const has = (pattern: RegExp): boolean => ownNames(level).some((name) => isCalled(pattern, name));
  // A concert has a number and a location too.
  const isShelved = (meanings.has('location') || meanings.has('number')) && !has(/date$|^venue|^season/);
  return ITEM_FIELDS.some((field) => meanings.has(field)) || isShelved || has(/^(album)?artists?$|^album/);
}

/** Whether the entries of `outer` only gather the works of `inner`, as composers do, and are no records themselves. */
function onlyGathers(outer: Level, inner: Level): boolean {
  const meanings = meaningsIn(outer);
  if (!listsWorks(inner) || isListOf(ASIDES, inner)) return false;
  if (isListOf(GROUPS, outer)) return !meanings.has('title') || !isPartOf(outer, inner);
  if (!meanings.has('title') && !meanings.has('name')) return true;
  if (isPartOf(outer, inner) || describesItem(outer)) return false;
  return !meanings.has('title') || (meaningsIn(inner).has('composer') && !isListOf(/^songs?$/, inner));
}

/** A level that has nothing but lists, such as an array of arrays of records, or the lists of a keyed object. */
function isBare({ fields, below }: Level): boolean {
  const [list] = below;
  return fields.size === 0 && below.length === 1 && !!list?.isList && !list.name && !isPlain(list);
}

function listsFrom(level: Level, recordDepth: number): Level[] {
  const inner = level.below.flatMap((below) => listsFrom(below, recordDepth));
  if (!level.isList) {
    const isRecord =
      pathTo(level).length === recordDepth + 1 &&
      level.fields.size > 0 &&
      meaningsIn(level).size > 1 &&
      inner.every((list) => !listsWorks(list) || (isPartOf(level, list) && describesItem(level)));
    return isRecord && !inner.some((list) => isListOf(GROUPS, list)) ? [level] : inner;
  }
  if (!isListOfRecords(level)) return [];
  const isKeyedLists = level.keys && isBare(level);
  return isKeyedLists || inner.some((list) => onlyGathers(level, list)) ? inner : [level];
}

/** How surely a list is the catalog: by its length, and by what its entries have. */
function weightOf(level: Level): number {
  const meanings = meaningsIn(level);
  const isTitled = listsWorks(level) || (meanings.has('name') && meanings.size > 1);
  const weight = isTitled ? (meanings.has('composer') ? 30 : 10) + meanings.size : meanings.size > 0 ? 1 : 0.5;
  return level.nodes.length * weight * (isListOf(ASIDES, level) || isListOf(GROUPS, level) ? 0.01 : 1);
}

/** For a file with no list of records: a list of strings, or the one record that it holds. */
function lastResort(level: Level): Level {
  const [first] = level.below;
  const titled = level.below.find((below) => meaningsIn(below).has('title') && !below.isList);
  if (titled && ![...level.fields].some(meaningOf)) return lastResort(titled);
  return first && level.below.length === 1 && level.fields.size === 0 ? lastResort(first) : level;
}

/**
 * The lists whose entries could be rows, in the file's order, and the one that is the catalog. `recordDepth` is how far
 * below the root the record of a file with only one would be.
 */
export function findLists(top: Level, recordDepth: number): { lists: Level[]; main: Level } {
  const found = listsFrom(top, recordDepth).map((level) => {
    // Under keys, a list of strings is a list of titles: { "Holm, Edda": ["Winter Mass"] }.
    const [items] = level.below;
    const isKeyedTitles = level.keys && level.fields.size === 0 && items && level.below.length === 1 && isPlain(items);
    return isKeyedTitles && !level.keys.some((key) => meaningOf(key) === 'title') ? items : level;
  });
  const weights = new Map(found.map((level) => [level, weightOf(level)]));
  const main = found.toSorted((a, b) => (weights.get(b) as number) - (weights.get(a) as number))[0] ?? lastResort(top);
  const lists = found.filter((level) => level.isList || level === main);
  return { lists: lists.length > 0 ? lists : [main], main };
}
