import type { Checked } from '../../text/dates.js';

/** What a type may know of the field that has it. */
export interface TypedField {
  readonly name: string;
  readonly choices?: readonly string[];
  readonly skipArticles?: boolean;
}

export type Comparison = '<' | '<=' | '>' | '>=';
export type ValueTest = (value: string) => boolean;

export type SqlType = 'text' | 'int' | 'float' | 'date' | 'time';

/** How a type's values appear in SQL. One that is empty, or breaks the type, is NULL. */
export interface SqlMapping {
  readonly type: SqlType;
  /** Given a valid value and its sort key. */
  value(text: string, key: string): string | number;
  /** The same in a server's view, given SQL expressions for the two. */
  onServer(text: string, key: string): string;
  /** What a written number stands for, where that is not what it would mean if typed. The column then takes text too. */
  textOf?(number: number): string;
}

/** Adds up a column, one value at a time. */
export interface Total {
  add(value: string): void;
  /** The sum so far, with what it leaves out. */
  text(): string;
}

/** How Search by fields takes a value that is typed with no syntax. */
export interface PlainSearch {
  /** The form's line of instruction. */
  readonly hint: string;
  /** What follows the field's name in the search, such as `<=`. Undefined searches the text as words. */
  operatorFor(typed: string): Comparison | ':' | undefined;
}

/** All that differs from one type of field to another. `index.ts` lists the types. */
export interface FieldType {
  /** What the screen calls it, and a value that shows what is meant. */
  readonly label: string;
  readonly example: string;
  /** What to type, for the form's line of instruction. */
  readonly hint?: string;
  /** The value to store for typed text, which is never empty. */
  check(text: string, field: TypedField): Checked;
  /** Why a value that `check` keeps is not understood. The form and the `check` command say so. */
  flaw?(value: string): string | undefined;
  /** A string that orders as the value does, or undefined for a value that breaks the type. */
  sortKey(value: string, field: TypedField): string | undefined;
  /** Its `sortKey` heeds a field's `skipArticles`. */
  readonly canSkipArticles?: boolean;
  /** The start of the sort keys that a range's limit covers, where a limit may be less exact than a value. */
  partialBound?(bound: string): string | undefined;
  /** How `=` compares: as prose, in which K 12 is KV 12; word for word; with a number's sign; or, like `:`, by sort key. */
  readonly comparison: 'prose' | 'words' | 'number' | 'value';
  /** What `field:TEXT` finds, where a value means more than its words. Undefined leaves that text to the words. */
  meaning?(typed: string): ValueTest | undefined;
  /** What a comparison finds, where values are only partly in order. Undefined for a limit that cannot be read. */
  compare?(comparison: Comparison, limit: string): ValueTest | undefined;
  /** Whether an imported column that starts a new field is of this type. `values` are a sample, and none is empty. */
  isShownBy?(values: readonly string[], header: string): boolean;
  /** How text was understood, for the form's line of instruction while it is typed. */
  describe?(text: string): string | undefined;
  readonly plainSearch?: PlainSearch;
  /** Equal for values that are the same in a primary key. Without it, their text is compared. */
  keyForm?(value: string): string;
  readonly alignment: 'left' | 'right';
  /** Starts the total that ends a printout. */
  total?(): Total;
  /** The form completes a value from those that other rows hold. */
  readonly suggestsValues?: boolean;
  /** Without it, the value is text in SQL. */
  readonly sql?: SqlMapping;
}

export function matching(pattern: RegExp, problem: string): FieldType['check'] {
  return (text) => (pattern.test(text.trim()) ? { value: text.trim() } : { problem });
}
