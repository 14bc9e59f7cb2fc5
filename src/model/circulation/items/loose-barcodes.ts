import { termOf } from '../../query/pattern-term.js';
import { combine, type Query, type TextTerm } from '../../query/query.js';
import { VALUE_START } from '../../query/word-pattern.js';
import type { Field, Table } from '../../tables/table.js';
import { uniqueKey } from '../../tables/unique-keys.js';
import { barcodeField } from './barcodes.js';

// What scanners, and people who copy a label, do to a barcode.

const LONGEST_BARCODE = 64;
const SEPARATORS = /[ -]/g;
const GAP = '[ -]*';
/** Digits, perhaps between Codabar's start and stop letters. */
const NUMERIC = /^(?:([a-d])(\d+)([a-d])|(\d+))$/;
/** A type, the library, the item and a check digit. Type 2 is a borrower's card. */
const LABEL = /^[13-9]\d{4}(\d{8})\d$/;
const ITEM_DIGITS = 8;
/** A shorter number in a search is more often a year or an opus. */
const SHORTEST_SEARCHED_SCAN = 5;

interface Reading {
  /** Without spaces and hyphens, and for a number without Codabar's letters and leading zeros. */
  readonly core: string;
  readonly isNumber: boolean;
  readonly codabarLetters?: string;
  /** The item number in a 14-digit library label. */
  readonly item?: string;
}

function withoutZeros(digits: string): string {
  return digits.replace(/^0+(?=\d)/, '');
}

function readingOf(barcode: string): Reading | undefined {
  const compact = uniqueKey(barcode).replace(SEPARATORS, '');
  if (!compact || compact.length > LONGEST_BARCODE) return undefined;
  const numeric = NUMERIC.exec(compact);
  if (!numeric) return { core: compact, isNumber: false };
  const { 1: start, 2: framed, 3: stop, 4: bare = '' } = numeric;
  const core = withoutZeros(framed ?? bare);
  const item = LABEL.exec(core)?.[1];
  return { core, isNumber: true, codabarLetters: start && start + stop, item: item && withoutZeros(item) };
}

/** Whether the two may be one barcode. Two labels with one item number are not: they are two libraries'. */
export function fitsLoosely(scan: string, barcode: string): boolean {
  const a = readingOf(scan);
  const b = readingOf(barcode);
  if (!a || !b || (a.codabarLetters && b.codabarLetters && a.codabarLetters !== b.codabarLetters)) return false;
  return a.core === b.core || a.item === b.core || a.core === b.item;
}

/** For an index: barcodes that fit each other share one of these keys. */
export function looseKeysOf(barcode: string): string[] {
  const reading = readingOf(barcode);
  if (!reading) return [];
  return reading.item ? [reading.core, reading.item] : [reading.core];
}

function spaced(text: string): string {
  return Array.from(text, (character) => character.replace(/[^a-z0-9\x80-\u{10ffff}]/u, '\\$&')).join(GAP);
}

function wholeValue(body: string): string {
  return `${VALUE_START}${GAP}(?:${body})${GAP}(?![^|\\n])`;
}

function numberForms(body: string, { codabarLetters }: Reading): string {
  const [start, stop] = codabarLetters ?? ['[a-d]', '[a-d]'];
  return wholeValue(`[0 -]*${body}|${start}[0 -]*${body}${GAP}${stop}`);
}

/** Lets a server use its index of words: however a barcode is spaced, one of its words is a start of its first number. */
function startsOfNumber(field: Field, core: string): TextTerm[] {
  const digits = withoutZeros(/\d+/.exec(core)?.[0] ?? '');
  const starts = Array.from(digits, (_, index) => digits.slice(0, digits.length - index));
  return starts.map((start) => termOf(`(?<![0-9])0*${start}(?![0-9])`, [field], { clues: [start] }));
}

function labelsOfItem(field: Field, reading: Reading): TextTerm[] {
  if (!reading.isNumber || reading.core.length > ITEM_DIGITS) return [];
  const label = `[13-9](?:${GAP}[0-9]){4}${GAP}${spaced(reading.core.padStart(ITEM_DIGITS, '0'))}${GAP}[0-9]`;
  return [termOf(numberForms(label, reading), [field])];
}

function formsOf(field: Field, core: string, reading: Reading): TextTerm {
  return termOf(reading.isNumber ? numberForms(spaced(core), reading) : wholeValue(spaced(core)), [field]);
}

function indexedTerms(field: Field, scan: string, reading: Reading): Query[] {
  return looseKeysOf(scan).map((core): Query => {
    const forms = formsOf(field, core, reading);
    const starts = startsOfNumber(field, core);
    return starts.length > 0 ? { kind: 'and', parts: [forms, { kind: 'or', parts: starts }] } : forms;
  });
}

/** The rows whose barcode `fitsLoosely`. */
export function fittingTerm(scan: string, field: Field): Query | undefined {
  const reading = readingOf(scan);
  return reading && combine('or', [...indexedTerms(field, scan, reading), ...labelsOfItem(field, reading)]);
}

/**
 * For a search box: the rows that the text may loosely mean, if it looks like a scan and the table has barcodes. It does
 * not look inside labels for an item number, for which a server would read every row at each key.
 */
export function looseBarcodeTerm(scan: string, table: Table): Query | undefined {
  const field = barcodeField(table);
  const reading = readingOf(scan);
  const text = uniqueKey(scan);
  const isBarcode = /^[a-z0-9 -]+$/.test(text) && /\d/.test(text) && !/^-| -|[a-z]{4} | [a-z]{2}/.test(text);
  if (!field || !reading || !isBarcode) return undefined;
  if (text.replace(SEPARATORS, '').length >= SHORTEST_SEARCHED_SCAN)
    return combine('or', indexedTerms(field, scan, reading));
  // Only with zeros or Codabar's letters, which costs a search no more than the number itself does.
  return reading.isNumber ? termOf(numberForms(reading.core, reading), [field], { clues: [reading.core] }) : undefined;
}
