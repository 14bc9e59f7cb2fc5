import { quotedName } from './engine.js';
import { type Dialect, type Token, tokensOf } from './statements.js';

// Finds where a statement reads a table's columns. It passes over a name whose table is in doubt, and the engine then
// reports the error that it had reported before.

/** A SELECT, or the statement itself. */
interface Block {
  readonly parent?: Block;
  /** The names by which it knows the table. */
  readonly owners: string[];
}

/** What holds inside one pair of brackets. */
interface Scope {
  readonly block: Block;
  readonly outer?: Block;
  readonly clause: string;
  /** The brackets hold a part of an expression or a list, and no SELECT of their own. */
  readonly isNested: boolean;
  readonly aliases: Set<string>;
}

export interface Reference {
  /** In lower case. */
  readonly column: string;
  /** The table's name or alias, as SQL. */
  readonly owner: string;
  readonly isQualified: boolean;
  readonly written: string;
}

const NAMES_TABLES = ['from', 'join', 'update', 'into', 'using', 'on'];
const READS_COLUMNS = ['select', 'set', 'where', 'on', 'group', 'order', 'having', 'returning', 'window'];
const CLAUSES = [...NAMES_TABLES, ...READS_COLUMNS, 'limit', 'values', 'union', 'except', 'intersect'];
const NO_ALIAS = [
  ...CLAUSES,
  ...'left right inner cross full natural straight_join use force ignore indexed not for lock'.split(' '),
];
const BEFORE_ITEM = ['select', 'distinct', 'all', 'returning', ','];
const BEFORE_OPERAND = [...BEFORE_ITEM, ...'and or not xor is like regexp rlike glob binary div mod'.split(' ')];

function isName(token: Token | undefined): token is Token {
  return /^[\p{L}_`"[]/u.test(token?.text ?? '');
}

/** Each token's scope. */
function scopesOf(tokens: readonly Token[], table: string): Scope[] {
  const open: Scope[] = [];
  let scope: Scope = { block: { owners: [] }, clause: '', isNested: false, aliases: new Set() };
  return tokens.map((token, at) => {
    const keyword = token.text.toLowerCase();
    if (keyword === '(') {
      open.push(scope);
      scope = { ...scope, outer: scope.block, isNested: true, aliases: new Set() };
    } else if (keyword === ')') scope = open.pop() ?? scope;
    else if (keyword === 'select')
      scope = { ...scope, block: { parent: scope.outer, owners: [] }, clause: keyword, isNested: false };
    else if (CLAUSES.includes(keyword) && (!scope.isNested || ['join', 'on'].includes(keyword))) {
      const before = tokens[at - 1]?.word;
      if (before !== 'distinct') scope = { ...scope, clause: before === 'key' ? 'set' : keyword };
    } else if (token.word === table && NAMES_TABLES.includes(scope.clause) && tokens[at + 1]?.text !== '.') {
      const alias = tokens[at + (tokens[at + 1]?.word === 'as' ? 2 : 1)];
      scope.block.owners.push((isName(alias) && !NO_ALIAS.includes(alias.text.toLowerCase()) ? alias : token).text);
    }
    return scope;
  });
}

function ownerNamed(block: Block | undefined, name: string): string | undefined {
  const isIt = (owner: string): boolean => owner.toLowerCase().replace(/^[`"[](.*).$/s, '$1') === name;
  return block && (block.owners.find(isIt) ?? ownerNamed(block.parent, name));
}

/** Puts an expression in the place of each reading of a column of `table`, where `replacement` gives one. */
export function withColumnsReplaced(
  sql: string,
  dialect: Dialect,
  table: string,
  replacement: (reference: Reference) => string | undefined,
): string {
  const tokens = tokensOf(sql, dialect);
  const scopes = scopesOf(tokens, table.toLowerCase());
  let text = '';
  let copied = 0;
  for (const [at, token] of tokens.entries()) {
    const { block, clause, isNested, aliases } = scopes[at] as Scope;
    const after = tokens[at + 1]?.word ?? '';
    if (!isName(token) || !READS_COLUMNS.includes(clause) || ['(', '.', 'collate'].includes(after)) continue;
    let first = at;
    while (tokens[first - 1]?.text === '.' && first > 1) first -= 2;
    const before = tokens[first - 1]?.word ?? '';
    const endsItem =
      ['select', 'returning'].includes(clause) && !isNested && [',', ')', '', ...CLAUSES].includes(after);
    const isAlias =
      before === 'as' || (endsItem && /[\p{L}\d_)'"?]$/u.test(before) && !BEFORE_OPERAND.includes(before));
    const isAssigned = clause === 'set' && !isNested && ['set', 'update', ','].includes(before);
    const isQualified = first < at;
    if (isAlias) aliases.add(token.word);
    if (isAlias || isAssigned || before === '@') continue;
    if (clause === 'order' && !isQualified && aliases.has(token.word)) continue;
    const owner = isQualified
      ? ownerNamed(block, tokens[at - 2]?.word ?? '')
      : block.owners.length === 1 && block.owners[0];
    const [start, end] = [tokens[first]?.start ?? 0, token.start + token.text.length];
    const expression = owner && replacement({ column: token.word, owner, isQualified, written: sql.slice(start, end) });
    if (!expression) continue;
    const needsName = endsItem && BEFORE_ITEM.includes(before);
    if (needsName) aliases.add(token.word);
    text += `${sql.slice(copied, start)}${expression}${needsName ? ` AS ${quotedName(token.word)}` : ''}`;
    copied = end;
  }
  return text + sql.slice(copied);
}
