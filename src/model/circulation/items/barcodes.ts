import type { Query } from '../../query/query.js';
import { valueTerm } from '../../query/text-terms.js';
import { clueIn, isNumber } from '../../query/word-pattern.js';
import { Refusal } from '../../refusal.js';
import { allRows, type Store } from '../../store/store.js';
import { LINK, type Row, valueIn } from '../../tables/row.js';
import type { Field, Table } from '../../tables/table.js';
import { uniqueKey } from '../../tables/unique-keys.js';
import { wordsOfFolded } from '../../text/fold.js';
import { quoted } from '../../text/wording.js';

export const BARCODE = 'barcode';
/** Longer numbers are the publishers' own barcodes, which are no sequence to continue. */
const LONGEST_OWN = 11;
/** Up to this many barcodes, a search for each is cheaper than reading them all. */
const MOST_SEARCHES = 10;
const LONGEST_SEARCH = 500;
/** Up to this many, a server looks them up in its index of words. */
const MOST_CLUES = 20_000;

export function barcodeField(catalog: Table): Field | undefined {
  return catalog.fields.find(({ name }) => name === BARCODE);
}

export function requireBarcodeField(catalog: Table): Field {
  const field = barcodeField(catalog);
  if (!field) throw new Refusal('The catalog has no barcode field.', { remedy: { setting: 'barcodeField' } });
  return field;
}

export function noSuchBarcode(barcode: string): Refusal {
  return new Refusal(`No record has the barcode ${quoted(barcode)}. Check it, or add it to its record.`);
}

/**
 * Equal for rows with the same barcode; empty for a row that has none. The barcode of a loan or part that holds a link
 * may have passed to another item, so the link's id follows it.
 */
export function barcodeOf(row: Row | undefined): string {
  return uniqueKey(valueIn(row, BARCODE)) + (row?.[LINK] ? `\0${row[LINK]}` : '');
}

/** `barcodeOf` for the rows that hold the link. */
export function barcodeKeyOn({ id = '', item = '' }: Row): string {
  return barcodeOf({ [BARCODE]: item, [LINK]: id });
}

export function withoutLink(key: string): string {
  return key.split('\0')[0] as string;
}

/** Its longest number, or else its longest word, since many barcodes share their letters. */
function clueOf(barcode: string): string | undefined {
  const words = wordsOfFolded(barcode).sort((a, b) => b.length - a.length);
  return clueIn([...words.filter(isNumber), ...words]);
}

function barcodeTerm(field: Field, barcode: string): Query {
  const searched = barcode.slice(0, LONGEST_SEARCH);
  const term = valueTerm(searched, [field]);
  const clue = clueOf(searched);
  return term.kind === 'text' && clue && isNumber(clue) ? { ...term, clues: [clue] } : term;
}

/** The rows whose `field` holds one of the barcodes, which are as `barcodeOf` gives them. */
export function amongBarcodes(field: Field, barcodes: ReadonlySet<string>): Query {
  const test = (row: Row): boolean => !!row[field.name] && barcodes.has(uniqueKey(valueIn(row, field.name)));
  if (barcodes.size <= MOST_SEARCHES) {
    const parts = Array.from(barcodes, (barcode) => barcodeTerm(field, barcode));
    return {
      kind: 'and',
      parts: [
        { kind: 'or', parts },
        { kind: 'row', fields: [field], test },
      ],
    };
  }
  const clues = barcodes.size > MOST_CLUES ? [undefined] : Array.from(barcodes, clueOf);
  const hasClues = clues.every((clue) => clue !== undefined);
  return { kind: 'row', fields: [field], test, clues: hasClues ? [...new Set(clues)] : undefined };
}

/** The rows of any table that has a barcode field. */
export async function rowsWithAnyOf(
  store: Store,
  table: Table,
  barcodes: Iterable<string>,
  signal?: AbortSignal,
): Promise<Row[]> {
  const field = requireBarcodeField(table);
  const keys = new Set(barcodes);
  const wanted = new Set(Array.from(keys, withoutLink));
  wanted.delete('');
  if (wanted.size === 0) return [];
  const lookup = wanted.size <= MOST_SEARCHES ? { field: BARCODE, keys: wanted } : undefined;
  const rows = await allRows(store.select({ table: table.name, query: amongBarcodes(field, wanted), lookup }, signal));
  return rows.filter((row) => keys.has(barcodeOf(row)));
}

export function recordsWithBarcode(store: Store, barcode: string): Promise<Row[]> {
  return recordsWithAnyOf(store, [uniqueKey(barcode)]);
}

export async function recordsWithAnyOf(store: Store, barcodes: Iterable<string>): Promise<Row[]> {
  return rowsWithAnyOf(store, (await store.overview()).catalog, barcodes);
}

/** One more than the highest, with as many digits. */
export async function nextBarcode(store: Store): Promise<string> {
  let highest = '000000';
  const taken = new Set<string>();
  for await (const values of store.valuesOf(requireBarcodeField((await store.overview()).catalog))) {
    for (const barcode of values.map(uniqueKey)) {
      if (barcode.length > LONGEST_OWN) taken.add(barcode);
      else if (/^\d+$/.test(barcode) && Number(barcode) > Number(highest)) highest = barcode;
    }
  }
  let next = Number(highest) + 1;
  while (taken.has(String(next))) next++;
  return String(next).padStart(highest.length, '0');
}
