import type { SqlValue } from './engine.js';
import { type Token, tokensOf } from './statements.js';

// Finds the texts that a statement in a server's dialect writes to a column, so that others can take their place.

export interface BoundStatement {
  readonly text: string;
  readonly values: readonly SqlValue[];
}

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', 0: '\0' };
const AFTER_LIST = ['where', 'order', 'limit', 'returning', 'from', 'on'];

/** The items, with commas between them, from `start` to the closing bracket or the next clause. */
function listAt(tokens: readonly Token[], start: number): { items: Token[][]; end: number } {
  const items: Token[][] = [[]];
  let depth = 0;
  let end = start;
  for (let token = tokens[end]; token; token = tokens[++end]) {
    depth += Number(token.text === '(') - Number(token.text === ')');
    if (depth < 0 || (depth === 0 && AFTER_LIST.includes(token.text.toLowerCase()))) break;
    if (depth === 0 && token.text === ',') items.push([]);
    else items.at(-1)?.push(token);
  }
  return { items, end };
}

/** Each column that the statement writes, with the expression that it gets. */
function* assignments(tokens: readonly Token[], columns: readonly string[]): Generator<[string, Token[]]> {
  for (const [index, { text }] of tokens.entries()) {
    if (!/^set$/i.test(text) && !(/^update$/i.test(text) && tokens[index - 1]?.word === 'key')) continue;
    for (const item of listAt(tokens, index + 1).items) {
      const sign = item.findIndex((token) => token.text === '=');
      if (sign > 0) yield [item[sign - 1]?.word ?? '', item.slice(sign + 1)];
    }
  }
  if (!['insert', 'replace'].includes(tokens[0]?.word ?? '')) return;
  const source = tokens.findIndex(({ text }) => /^(values?|select|set)$/i.test(text));
  const bracket = tokens.slice(0, source).findIndex(({ text }) => text === '(');
  const names = bracket < 0 ? columns : listAt(tokens, bracket + 1).items.map((item) => item.at(-1)?.word ?? '');
  const { items } = listAt(tokens, source + 1);
  const kind = tokens[source]?.word;
  const rows = kind === 'select' ? [items] : kind === 'set' ? [] : items.map((row) => listAt(row, 1).items);
  for (const row of rows) for (const [position, item] of row.entries()) yield [names[position] ?? '', item];
}

/** The whole expression, or the branches of its CASE, where that is one token. */
function resultsOf(expression: readonly Token[]): readonly Token[] {
  if (expression.length === 1) return expression;
  if (expression[0]?.word !== 'case') return [];
  return expression.filter(
    (_, index) =>
      ['then', 'else'].includes(expression[index - 1]?.word ?? '') &&
      ['when', 'else', 'end'].includes(expression[index + 1]?.word ?? ''),
  );
}

function unquoted(literal: string): string {
  const quote = literal.charAt(0);
  return literal
    .slice(1, -1)
    .replace(/\\([\s\S])|''|""/g, (pair, escaped) =>
      escaped ? (ESCAPES[escaped] ?? escaped) : pair[0] === quote ? quote : pair,
    );
}

/** `columns` are the written table's, in lower case. `standIn` gives undefined for a text that is to stay. */
export function withAssignedTexts(
  { text: sql, values }: BoundStatement,
  columns: readonly string[],
  standIn: (column: string, text: string) => number | undefined,
): BoundStatement {
  const tokens = tokensOf(sql, 'mysql');
  const numbers = new Map<Token, number>();
  const marks = new Map(tokens.filter(({ text }) => text === '?').map((mark, index) => [mark, values[index] ?? null]));
  for (const [column, expression] of assignments(tokens, columns)) {
    for (const token of resultsOf(expression)) {
      const value = /^['"]./s.test(token.text) ? unquoted(token.text) : marks.get(token);
      const number = typeof value === 'string' ? standIn(column, value) : undefined;
      if (number !== undefined) (marks.has(token) ? marks : numbers).set(token, number);
    }
  }
  let text = '';
  let copied = 0;
  for (const token of tokens) {
    if (!numbers.has(token)) continue;
    text += `${sql.slice(copied, token.start)} ${numbers.get(token)} `;
    copied = token.start + token.text.length;
  }
  return { text: text + sql.slice(copied), values: marks.size === values.length ? [...marks.values()] : values };
}
