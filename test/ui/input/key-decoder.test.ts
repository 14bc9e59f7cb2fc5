import fc from 'fast-check';
import { expect, test } from 'vitest';
import { edit, editorOf } from '../../../src/ui/input/editor.js';
import { decodeKeys, NEW_DECODER, patienceOf } from '../../../src/ui/input/key-decoder.js';
import { bytesFor } from '../../support/keys.js';
import { decode, namesOf } from './decoding.js';

test.each([
  ['01\r\n2\n', '0 1 enter 2 enter'],
  ['\x7f\b\x1b[3~', 'backspace backspace delete'],
  ['\x1bOA\x1b[1;5C\x1b[1~\x1b[[A\x1b[21~', 'up ctrl+right home f1 f10'],
  ['\x1bf\x1bB\x1bq\x1b\x11\x1b\x03', 'alt+f alt+b alt+q ctrl+q ctrl+c'],
  ['\x1b', 'escape'],
  ['\x1b\x1b\x1b', 'escape escape escape'],
  ['\x1b\x1b/', 'escape alt+/'],
  ['\x1b\tx', 'shift+tab x'],
  ['\x1b\x1b[Dx\x1b\x1bOCx\x1b\x1b[3~x\x1b\x1b\tx', 'alt+left x alt+right x alt+delete x alt+shift+tab x'],
  ['\x1b\x1b[24~x\x1b\x1b[25~x\x1b\x1b[23$x', 'x x x'],
  ['\x1b\x1b\x1b[D', 'escape alt+left'],
  ['\x1by\x1b\r\n\x1b\x7f\x1b \x1bř\x1b\x13x', 'alt+y alt+enter alt+backspace alt+space alt+ř alt+ctrl+s x'],
  ['\x1b[8$a\x1b[7^b\x1b[24@c\x1bOdd\x1bOpe', 'end a home b c ctrl+left d e'],
  ['\x1b[1;3D\x1b[1;9C\x1b[1;2D\x1bO5D', 'alt+left alt+right left ctrl+left'],
  ['\x1b[M\x1bOM', 'enter'],
  ['\x1b[', ''],
  ['\x1bO', ''],
  ['\x1b[1;\t\x1b[ a\x1bOř', 'tab space a ř'],
  ['\x1b\x1b[200~y\x1b[201~', 'escape paste'],
  ['\x1b[99;9zx', 'x'],
  ['ř𝄞 ', 'ř 𝄞 space'],
  ['\x1b[200~y\r\x1b[A\x1b[201~n', 'paste n'],
  [[0xe9, 0x61], 'é a'],
])('%j is "%s", whole or byte by byte', (input, names) => {
  expect(namesOf(decode(input))).toBe(names);
  expect(namesOf(decode(...Array.from(Buffer.from(input), (byte) => [byte])))).toBe(names);
});

test('Esc with any one character is at most one key, which is not Esc and types nothing', () => {
  for (let byte = 0; byte < 256; byte++) {
    const keys = byte === 0x1b ? [] : decode([0x1b, byte]);
    expect(keys.length, `byte ${byte}`).toBeLessThanOrEqual(1);
    expect(keys.filter(({ name, text }) => name === 'escape' || text)).toEqual([]);
  }
});

test('Esc, once or twice, is waited on more briefly than half a sequence', () => {
  const after = (bytes) => patienceOf(decodeKeys(NEW_DECODER, Buffer.from(bytes)).decoder);
  expect(after('\x1b\x1b')).toBe(after('\x1b'));
  expect(after('\x1b')).toBeLessThan(after('\x1b\x1b['));
});

test('input gives the same keys however it is chunked', () => {
  const piece = fc.oneof(
    fc
      .constantFrom(
        '\r',
        '\n',
        '\x1b',
        '\x1b[A',
        '\x1bOP',
        '\x1b[21~',
        '\x1b[200~',
        '\x1b[201~',
        '[',
        'O',
        '\t',
        '\x1b[8$',
        'f',
        'é',
        '𝄞',
        '武',
      )
      .map((text) => Buffer.from(text)),
    fc.uint8Array({ maxLength: 3 }),
  );
  fc.assert(
    fc.property(fc.array(piece, { size: 'medium' }), fc.array(fc.nat(200), { size: 'medium' }), (pieces, cuts) => {
      const bytes = Buffer.concat(pieces);
      const edges = [0, ...cuts.sort((a, b) => a - b), bytes.length];
      expect(decode(...edges.slice(1).map((end, index) => bytes.subarray(edges[index], end)))).toEqual(decode(bytes));
      expect(decode(...Array.from(bytes, (byte) => [byte]))).toEqual(decode(bytes));
    }),
  );
});

test.each([
  ['a𝄞e\u0301', '<Backspace><Left>x', 'ax𝄞'],
  ['one two  three', '\x1bb\x1b[1;5D<Alt+f>!\x1b\x1b[C?', 'one two!  three?'],
  ['one', '\x1b\x1b[D\x1bb!', '!one'],
  ['one two', '<^W>2', 'one 2'],
  ['one two', '<Home><Del>', 'ne two'],
  ['one two', '<Left><^U><End>!', 'o!'],
  ['one two', '<^A>?', '?'],
  ['', '\x1b[200~a\tb\r\nc\r\n\x1b[201~', 'a b\nc'],
])('editing %j with %j gives %j', (text, keys, result) => {
  expect(decode(bytesFor(keys)).reduce(edit, editorOf(text)).text).toBe(result);
});
