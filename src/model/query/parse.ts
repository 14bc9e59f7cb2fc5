import type { RE2JS } from 're2js';
import { messageOf, Refusal } from '../refusal.js';
import { mayHideValues } from '../tables/row.js';
import type { Field, Table } from '../tables/table.js';
import type { Comparison, ValueTest } from '../tables/types/field-type.js';
import { typeOf } from '../tables/values.js';
import { grouped, quoted } from '../text/wording.js';
import { rangeBound } from './match.js';
import { combine, EVERYTHING, NOTHING, type Query, QueryError, type Span } from './query.js';
import { comparing, limitFor } from './ranges.js';
import { phraseTerms, valueTerm, wordTerms } from './text-terms.js';
import { type Scope, type Token, tokenize, type ValueToken } from './tokens.js';

const LONGEST_QUERY = 4096;
const DEEPEST_QUERY = 32;

export interface ParseOptions {
  /** The text is still being typed: make the best of what is unfinished. */
  readonly forgiving?: boolean;
  /** Search only these fields, unless a term names its own. */
  readonly fields?: readonly Field[];
}

/** A term that a field's type decides. */
function passing(field: Field, test: ValueTest): Query {
  const find = (value: string): Span | undefined =>
    value && test(value) ? { start: 0, end: value.length } : undefined;
  return { kind: 'regex', fields: [field], find };
}

/** OR binds tighter than the spaces between terms: `mozart oboe OR flute` is always Mozart. */
class Parser {
  private next = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly forgiving: boolean,
    private readonly regexEngine?: typeof RE2JS,
  ) {}

  sequence(scope: Scope | undefined, depth: number): Query[] {
    const parts: Query[] = [];
    for (let token = this.peek(); token; token = this.peek()) {
      if (token.kind === ')' && depth > 0) break;
      if (token.kind === ')' || token.kind === 'or') {
        const problem = token.kind === ')' ? 'a ) without a (' : 'an OR with nothing before it';
        this.complain(problem, token, 'Remove it, or complete it.');
        this.next++;
      } else parts.push(...this.alternatives(scope, depth));
    }
    return parts;
  }

  private peek(): Token | undefined {
    return this.tokens[this.next];
  }

  private complain(problem: string, token: Span, remedy: string): [] {
    if (!this.forgiving) throw new QueryError(problem, token.start, remedy);
    return [];
  }

  private alternatives(scope: Scope | undefined, depth: number): Query[] {
    const leading = this.operand(scope, depth);
    const trailing: Query[] = [];
    // Only the terms next to the OR are its alternatives; each may be several words, as "c minor" is.
    while (this.peek()?.kind === 'or') {
      const or = this.tokens[this.next++] as Token;
      const [first, ...others] = this.operand(scope, depth);
      if (!first) {
        this.complain('an OR with nothing after it', or, 'Remove it, or add a word.');
        continue;
      }
      leading.push(...trailing.splice(0));
      const last = leading.pop();
      leading.push(last ? combine('or', [...(last.kind === 'or' ? last.parts : [last]), first]) : first);
      trailing.push(...others);
    }
    return [...leading, ...trailing];
  }

  /** The next terms. A run of plain words is read together, since keys, work numbers and names span several. */
  private operand(outer: Scope | undefined, depth: number): Query[] {
    const token = this.peek();
    if (!token || token.kind === ')' || token.kind === 'or') return [];
    if (depth >= DEEPEST_QUERY && (token.kind === '(' || token.kind === 'not')) {
      throw new QueryError(`more than ${DEEPEST_QUERY} levels`, token.start, 'Use fewer brackets.');
    }
    this.next++;
    const scope = token.scope ?? outer;
    if ('text' in token) return this.value(token, scope, outer);
    if (token.kind === 'not') {
      const [first, ...others] = this.operand(outer, depth + 1);
      return first ? [{ kind: 'not', part: first }, ...others] : [];
    }
    const parts = this.sequence(scope, depth + 1);
    if (this.peek()) this.next++;
    else this.complain('a ( that is never closed', token, 'Add a ) after it.');
    return parts.length > 0 ? [combine('and', parts)] : this.complain('empty brackets', token, 'Remove them.');
  }

  private value(token: ValueToken, scope: Scope | undefined, outer: Scope | undefined): Query[] {
    const { text, closed } = token;
    if (!closed) {
      const mark = token.kind === 'regex' ? '/' : '"';
      this.complain(`a ${mark} that is never closed`, token, `Add another ${mark} after it.`);
    }
    if (scope?.comparison) return this.comparison(token, scope.fields, scope.comparison);
    if (token.kind === 'regex') return this.regex(token, scope);
    const [field, other] = scope?.fields ?? [];
    if (field && !other && typeOf(field).comparison === 'value' && rangeBound(field, text)) {
      return [{ kind: 'range', fields: [field], from: text, to: text }];
    }
    if (scope?.whole && closed && (text || token.kind === 'phrase' || !this.forgiving)) {
      return [valueTerm(text, scope.fields, token)];
    }
    const meant = field && !other && !scope?.whole && text ? typeOf(field).meaning?.(text) : undefined;
    if (field && meant) return [passing(field, meant)];
    if (token.kind === 'phrase') return phraseTerms(text, scope?.fields, !closed, token);
    if (scope && /^[^.].*\.\.|^\.\./.test(text) && !text.includes('...')) return this.range(token, scope);
    if (token.scope && !text)
      return this.complain('a field with nothing to look for', token, 'Add a word, or use ="" for an empty value.');
    return this.words(token, scope, outer);
  }

  private words(first: ValueToken, scope: Scope | undefined, outer: Scope | undefined): Query[] {
    const run = [first];
    for (let token = this.peek(); token?.kind === 'word' && !token.scope && !outer?.whole; token = this.peek()) {
      if (outer && token.text.includes('..')) break;
      run.push(token);
      this.next++;
    }
    const text = run.map((token) => token.text).join(' ');
    const span = { start: first.start, end: (run.at(-1) ?? first).end };
    const terms = wordTerms(text, outer?.fields, span);
    if (!first.scope) return terms;
    // The field covers the first word, or the whole of a key or work number that starts there.
    const [scoped] = wordTerms(first.text).length > 0 ? wordTerms(text, scope?.fields, span) : [];
    return scoped ? [scoped, ...terms.slice(1)] : terms;
  }

  /** While it is being typed, a wrong limit finds nothing. Leaving it out would list the whole catalog. */
  private wrongLimit(limit: string, [field]: readonly Field[], token: Span): Query[] {
    const hint = field && typeOf(field).hint;
    const advice = hint ? `Correct it: ${field.name} takes ${hint}.` : 'Correct it.';
    this.complain(`a range limit, ${quoted(limit)}, that does not suit the field`, token, advice);
    return [NOTHING];
  }

  private comparison(token: ValueToken, fields: readonly Field[], comparison: Comparison): Query[] {
    if (!token.text.trim()) return this.complain(`a ${comparison} with nothing after it`, token, 'Add a value.');
    const [only, other] = fields;
    const compare = only && !other && typeOf(only).compare;
    if (compare) {
      const test = compare(comparison, token.text);
      return test ? [passing(only, test)] : this.wrongLimit(token.text, fields, token);
    }
    const limits = fields.map((field) => limitFor(field, token.text, true));
    if (limits.includes(undefined)) return this.wrongLimit(token.text, fields, token);
    return [
      combine(
        'or',
        fields.map((field, index) => comparing(field, comparison, limits[index] ?? '')),
      ),
    ];
  }

  private range(token: ValueToken, { fields }: Scope): Query[] {
    const [first = '', ...rest] = token.text.split('..');
    const typed = [first, rest.join('..')];
    const wrong = typed.find(
      (bound) => bound && (bound.includes('..') || fields.some((field) => !limitFor(field, bound, false))),
    );
    if (wrong) return this.wrongLimit(wrong, fields, token);
    const [from, to] = typed.map((bound) => (bound && fields[0] && limitFor(fields[0], bound, false)) || undefined);
    const [low = '', high] = [from, to].map((bound) => bound && fields[0] && rangeBound(fields[0], bound));
    if (high !== undefined && low > high && !low.startsWith(high)) {
      this.complain('a range that runs backwards', token, `Write ${to}..${from}.`);
      return [{ kind: 'range', fields, from }];
    }
    return [{ kind: 'range', fields, from, to }];
  }

  private regex(token: ValueToken, scope: Scope | undefined): Query[] {
    const engine = this.regexEngine as typeof RE2JS;
    let compiled: RE2JS;
    try {
      compiled = engine.compile(token.text.normalize('NFC'), engine.CASE_INSENSITIVE);
    } catch (error) {
      const reason = messageOf(error).replace('error parsing regexp: ', '');
      return this.complain(`a wrong regular expression (${reason})`, token, 'Correct it.');
    }
    const find = (text: string): Span | undefined => {
      const matcher = compiled.matcher(text);
      return matcher.find() ? { start: matcher.start(), end: matcher.end() } : undefined;
    };
    return [{ kind: 'regex', fields: scope?.fields, find }];
  }
}

export async function parseQuery(text: string, table: Table, options: ParseOptions = {}): Promise<Query> {
  if (text.length > LONGEST_QUERY) {
    throw new Refusal(`The search is longer than ${grouped(LONGEST_QUERY)} characters. Shorten it.`);
  }
  const tokens = tokenize(text, table);
  const engine = tokens.some((token) => token.kind === 'regex') ? (await import('re2js')).RE2JS : undefined;
  const fields = options.fields ?? (mayHideValues(table) ? table.fields : undefined);
  const scope = fields && { fields, whole: false, start: 0 };
  const parts = new Parser(tokens, options.forgiving ?? false, engine).sequence(scope, 0);
  if (parts.length > 0) return combine('and', parts);
  // Otherwise `delete '???' --all` would empty the catalog.
  if (text.trim() && !options.forgiving) throw new QueryError('no word to look for', 0, 'Add a word or a number.');
  return EVERYTHING;
}
