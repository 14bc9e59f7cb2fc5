import { readSource } from '../../../src/io/formats/read-source.js';
import { usualMeaning } from '../../../src/model/import/columns/synonyms.js';
import { fileWith } from '../../support/exchange.js';

const headerScore = (cells) => cells.filter((cell) => cell.length < 100 && usualMeaning(cell)).length;

/** What the readers make of a file. Contents other than text or bytes are written as JSON. */
export function sourceOf(contents, name = 'list', options = {}) {
  const isRaw = typeof contents === 'string' || contents instanceof Uint8Array;
  return readSource(fileWith(isRaw ? contents : JSON.stringify(contents), name), { headerScore, ...options });
}

/** The header and the rows, each as one text with bars between its cells. */
export const linesOf = ({ headers, rows }) =>
  [...(headers ? [headers] : []), ...rows.map(({ cells }) => cells)].map((cells) => cells.join('|'));

export const linesIn = async (contents, name?, options?) => linesOf(await sourceOf(contents, name, options));

export const notesOf = ({ notes = [] }) => notes.map(({ message }) => message).join('\n');
