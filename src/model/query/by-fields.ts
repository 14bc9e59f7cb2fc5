import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import type { Field, Table } from '../tables/table.js';
import type { Comparison, PlainSearch } from '../tables/types/field-type.js';
import { typeOf } from '../tables/values.js';
import { relativeDate } from '../text/dates.js';
import { limitFor } from './ranges.js';

const QUOTES = /["“”„«»]/g;
const REGEX = /^\/.*\/$/;
const COMPARISON = /^([<>]=?) *"?([^"]+)"?$/;
/** What a person who knows the search language may type in a field. */
const SYNTAX = /^[<>]|^-\S| OR |\w\.\.|\.\.\w/;

const BY_TYPE_NAME: Readonly<Record<string, PlainSearch>> = {
  duration: {
    hint: 'The longest that will do: 5 finds works of at most 5 minutes.',
    operatorFor: (typed) => (/\d/.test(typed) ? '<=' : undefined),
  },
  int: { hint: 'A number; or words, such as "at least 30".', operatorFor: () => undefined },
  voicing: { hint: 'The voices, such as SATB, SSA or 2-part.', operatorFor: () => ':' },
};

export function plainSearchOf(field: Field): PlainSearch | undefined {
  return typeOf(field).plainSearch ?? BY_TYPE_NAME[field.type];
}

/** Quotation marks would end the phrase. Those of 4'33" can be spared. */
const unquoted = (text: string): string => text.replace(QUOTES, ' ').trim();

/** How the field's type takes text that has no syntax. */
export function plainOperator(field: Field, typed: string): ReturnType<PlainSearch['operatorFor']> {
  const isSyntax = REGEX.test(typed) || SYNTAX.test(typed) || !unquoted(typed);
  return isSyntax ? undefined : plainSearchOf(field)?.operatorFor(unquoted(typed));
}

const COMPARING_WORDS: readonly (readonly [RegExp, Comparison])[] = [
  [/^(?:at least|no (?:fewer|less) than|since|from) (.+)|^(.+?)(?: or (?:more|over|later|longer)|\+)$/i, '>='],
  [/^(?:at most|no more than|up to|until) (.+)|^(.+) or (?:fewer|less|under|earlier|shorter)$/i, '<='],
  [/^(?:more than|longer than|over|after) (.+)/i, '>'],
  [/^(?:fewer than|less than|shorter than|under|before) (.+)/i, '<'],
];
const NOT_FOR = /^not (?:\w+ )?(?:for|in) (?:the (?:last|past) )?(.+)$/i;

/** "at least 30 copies" and "not sung for three years". What has never been sung has not been sung lately either. */
export function termInWords(field: Field, value: string): string | undefined {
  const period = field.type === 'date' && NOT_FOR.exec(value)?.[1]?.replace(/^(?=year|month|week)/, 'a ');
  if (period && relativeDate(`${period} ago`)) return `-${field.name}>="${period} ago"`;
  for (const [pattern, comparison] of COMPARING_WORDS) {
    const limit = unquoted(pattern.exec(value)?.slice(1).join('') ?? '').replace(
      new RegExp(` ${field.name}$`, 'i'),
      '',
    );
    // In a title, "after 1945" and "Over the hills" are words to find.
    const isOrdered = typeOf(field).comparison !== 'prose' || (/^(year|grade)$/.test(field.name) && /^\d/.test(limit));
    if (limit && isOrdered && field.type !== 'scoring' && limitFor(field, limit, false))
      return `${field.name}${comparison}"${limit}"`;
  }
  return undefined;
}

function termFor(field: Field, value: string): string | undefined {
  const { name } = field;
  const inWords = termInWords(field, value);
  if (inWords) return inWords;
  const [, comparison, limit] = COMPARISON.exec(value) ?? [];
  if (comparison) return `${name}${comparison}"${limit}"`;
  const operator = plainOperator(field, value);
  if (operator) return `${name}${operator}${/^\w+$/.test(value) ? value : `"${unquoted(value)}"`}`;
  if (REGEX.test(value) || /^[^\s()"-][^\s()"]*$/.test(value)) return `${name}:${value}`;
  const balanced = value.replace(value.split('"').length % 2 ? /[()]/g : /[()"]/g, ' ').trim();
  return balanced ? `${name}:(${balanced})` : undefined;
}

/** The search that a filled-in form stands for. */
export function searchByFields(table: Table, values: Row): string {
  return table.fields.flatMap((field) => termFor(field, valueIn(values, field.name).trim()) ?? []).join(' ');
}
