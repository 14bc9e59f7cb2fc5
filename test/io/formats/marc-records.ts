import { formatRecord } from '../../../src/io/formats/marc/iso2709.js';
import { readSource } from '../../../src/io/formats/read-source.js';
import { fileWith } from '../../support/exchange.js';

/** `kind` is the leader's status and type, and each line is a field with its indicators: `100 1$aHolm, Edda`. */
export function record(kind, ...lines) {
  const fields = lines.map((line) => {
    const [tag, body] = [line.slice(0, 3), line.slice(4)];
    if (tag < '010') return { tag, subfields: [['', body]] };
    const [indicators, ...subfields] = body.split('$');
    return { tag, indicators: indicators.padEnd(2), subfields: subfields.map((text) => [text[0], text.slice(1)]) };
  });
  return { leader: `00000${kind}m a2200000 i 4500`, fields };
}

export async function sourceAt(path) {
  const source = await readSource(path, { headerScore: () => 0 });
  const filledCells = ({ cells }) =>
    Object.fromEntries(source.headers.map((header, position) => [header, cells[position]]).filter(([, cell]) => cell));
  return {
    ...source,
    values: source.rows.map(filledCells),
    said: source.notes.map(({ message }) => message).join('\n'),
  };
}

export const sourceOf = (...records) => sourceAt(fileWith(Buffer.concat(records.map(formatRecord)), 'a.mrc'));
