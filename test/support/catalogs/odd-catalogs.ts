import fc from 'fast-check';
import iconv from 'iconv-lite';

const NAMES = ['Adès', 'Bach', 'bach', 'Cage', 'Zorn', '[Unknown]'];
const line = fc.oneof(
  { weight: 2, arbitrary: fc.constantFrom(...NAMES.map((name) => `*${name}`), '* Cage ', '*') },
  {
    weight: 4,
    arbitrary: fc.constantFrom('a|b|1||', 'a|b|1||', 'é|ü|||', 'short', 'x|', 'long||||||z|', '&#42;&#38;|&#10;'),
  },
  { weight: 1, arbitrary: fc.constantFrom('', '  ') },
);
export const ENCODINGS = {
  utf8: (text) => Buffer.from(text),
  bom: (text) => Buffer.from(`\ufeff${text}`),
  utf16le: (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  utf16be: (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  win1252: (text) => iconv.encode(text, 'win1252'),
};
export const file = fc.record({
  lines: fc.array(line, { minLength: 1, maxLength: 14, size: 'max' }),
  end: fc.constantFrom('\n', '\r\n'),
  ended: fc.boolean(),
  encoding: fc.constantFrom(...Object.keys(ENCODINGS)),
});
export const edit = fc.record({
  kind: fc.constantFrom('add', 'modify', 'move', 'delete', 'delete'),
  pick: fc.nat(),
  composer: fc.constantFrom(...NAMES, 'Byrd'),
});
export const textFor = ({ lines, end, ended }) => `Café${end}${lines.join(end)}${ended ? end : ''}`;

/** Changes for the edits, each on a row of its own, and the rows that should then be there. */
export function plan(rows, edits) {
  const left = [...rows];
  const changes = edits.flatMap(({ kind, pick, composer }) => {
    if (kind === 'add') return { after: { composer, title: 'néw' } };
    const [before] = left.splice(pick % (left.length || 1), 1);
    const after = {
      modify: { ...before, year: `${before?.year}7` },
      move: { ...before, composer, title: `${before?.title} moved` },
    }[kind];
    return before ? { before, after } : [];
  });
  return { changes, expected: [...left, ...changes.flatMap(({ after }) => after ?? [])] };
}
