import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import type { Field, Table } from '../tables/table.js';
import type { PlainSearch } from '../tables/types/field-type.js';
import { typeOf } from '../tables/values.js';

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

function termFor(field: Field, value: string): string | undefined {
  const { name } = field;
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
