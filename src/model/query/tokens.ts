import { type Field, fieldsCovering, type Table } from '../tables/table.js';
import type { Comparison } from '../tables/types/field-type.js';
import { matchAt } from '../text/match-at.js';
import type { Span } from './query.js';

export interface ValueToken extends Span {
  readonly kind: 'word' | 'phrase' | 'regex';
  readonly text: string;
  /** False for a phrase or regular expression that is still being typed. */
  readonly closed: boolean;
  readonly scope?: Scope;
}

/** `title:`, `title=` or `year<`. */
export interface Scope {
  readonly fields: readonly Field[];
  readonly whole: boolean;
  readonly comparison?: Comparison;
  readonly start: number;
}

export type Token = ValueToken | (Span & { readonly kind: '(' | ')' | 'or' | 'not'; readonly scope?: Scope });

const QUOTES = '"“”„«»';
const SCOPE = new RegExp(`(?:([^\\s:=()${QUOTES}]+)|"([^"]+)")([:=])`, 'y');
const COMPARISON = new RegExp(`(?:([^\\s:=<>()${QUOTES}]+)|"([^"]+)") *:?([<>]=?) *`, 'y');
/** How a relative date may be written without its quotes. */
const RELATIVE_DATE = /\d+ +(?:day|week|month|year)s? +ago(?![^\s)])/iy;
const PHRASE = new RegExp(`[${QUOTES}]([^${QUOTES}]*)([${QUOTES}]?)`, 'y');
/** Limits with spaces in them: "CD 2".."CD 10", or "CD 2..CD 10". */
const QUOTED_RANGE = /(?:"[^"]*"|[^\s()"]*?)\.\.(?:"[^"]*"?|[^\s()"]*)|"[^"]*\w\.\.\w[^"]*"/y;
const REGEX = /\/((?:\\.?|[^\\/])*)(\/?)i?/y;
/** Without a field, a slash starts a regular expression only when another ends the word. */
const BARE_REGEX = /\/((?:\\.|[^\\/\s])+)(\/)(?![^\s)])/y;
const WORD = new RegExp(`(?:[^\\s()${QUOTES}]|(?<=\\d)")+`, 'y');

function comparisonAt(text: string, start: number, table: Table): { scope: Scope; end: number } | undefined {
  const found = matchAt(COMPARISON, text, start);
  const fields = found ? fieldsCovering(table, found[1] ?? found[2] ?? '') : [];
  if (!found || fields.length === 0) return undefined;
  return { scope: { fields, whole: true, comparison: found[3] as Comparison, start }, end: start + found[0].length };
}

function scopeAt(text: string, start: number, table: Table): { scope: Scope; end: number } | undefined {
  const found = matchAt(SCOPE, text, start);
  const fields = found ? fieldsCovering(table, found[1] ?? found[2] ?? '') : [];
  if (!found || fields.length === 0) return undefined;
  const whole = found[3] === '=';
  const end = start + found[0].length;
  // "title: mass" is how people write; "location= x" asks for an empty shelf mark.
  return { scope: { fields, whole, start }, end: whole ? end : end + text.slice(end).search(/\S|$/) };
}

function valueAt(text: string, start: number, scope: Scope | undefined): Token {
  if (text[start] === '(') return { kind: '(', start, end: start + 1, scope };
  const range = scope && !scope.whole ? matchAt(QUOTED_RANGE, text, start)?.[0] : undefined;
  if (range?.includes('"'))
    return { kind: 'word', text: range.replaceAll('"', ''), closed: true, start, end: start + range.length, scope };
  const regex = scope?.whole ? null : matchAt(scope ? REGEX : BARE_REGEX, text, start);
  const enclosed = regex ?? matchAt(PHRASE, text, start);
  if (enclosed) {
    const [whole, inner = '', closing] = enclosed;
    return {
      kind: regex ? 'regex' : 'phrase',
      text: inner,
      closed: !!closing,
      start,
      end: start + whole.length,
      scope,
    };
  }
  const word = ((scope?.comparison && matchAt(RELATIVE_DATE, text, start)) ?? matchAt(WORD, text, start))?.[0] ?? '';
  const end = start + word.length;
  return word === 'OR' && !scope
    ? { kind: 'or', start, end }
    : { kind: 'word', text: word, closed: true, start, end, scope };
}

export function tokenize(text: string, table: Table): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < text.length; ) {
    const character = text.charAt(start);
    if (/\s/.test(character)) {
      start++;
      continue;
    }
    let token: Token;
    if (character === ')') token = { kind: ')', start, end: start + 1 };
    else if (character === '-' && /[^\s)-]/.test(text.charAt(start + 1)))
      token = { kind: 'not', start, end: start + 1 };
    else {
      const scoped = comparisonAt(text, start, table) ?? scopeAt(text, start, table);
      token = valueAt(text, scoped?.end ?? start, scoped?.scope);
    }
    tokens.push(token);
    start = token.end;
  }
  return tokens;
}
