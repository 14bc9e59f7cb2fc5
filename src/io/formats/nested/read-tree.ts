import type { Source } from '../../../model/import/source/source.js';
import type { Work } from '../../../model/pace.js';
import type { RawInput } from '../common/file-format.js';
import { SizeLimit } from '../common/memory.js';
import { askedSheets } from '../sheets/choose-sheets.js';
import { sourceOfSheets } from '../sheets/read-sheets.js';
import type { Sheet } from '../sheets/sheet.js';
import { uniqueNames } from '../sheets/unique-names.js';
import { findLists } from './find-lists.js';
import { type Level, levelsOf, namesOf, pathTo } from './levels.js';
import { type Dialect, listRows } from './list-rows.js';
import type { TreeNode } from './tree.js';

function nameOf(level: Level): string {
  const named = pathTo(level).findLast((each) => namesOf(each).length > 0);
  return (named && namesOf(named)[0]) ?? 'records';
}

/** Finds the rows of a JSON or XML file. Each of its lists is a sheet. */
export function* readTree(root: TreeNode, dialect: Dialect, { name, options }: RawInput): Work<Source> {
  const { lists, main } = findLists(levelsOf(root, new SizeLimit(name)), dialect.recordDepth);
  const unique = uniqueNames();
  const named = lists.map((level) => ({ level, name: unique(nameOf(level)) }));
  const chosen: Sheet[] = [];
  for (const list of askedSheets(name, named, options.sheets) ?? named.filter(({ level }) => level === main))
    chosen.push({ ...(yield* listRows(list.level, lists, dialect, name)), name: list.name });
  const listed = named.map((list) => ({ name: list.name, rows: list.level.nodes.length }));
  return sourceOfSheets({ name, format: dialect.format, noun: 'list', options }, chosen, listed);
}
