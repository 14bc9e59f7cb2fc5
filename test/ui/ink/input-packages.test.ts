import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SMALLEST } from '../../../src/ui/drawing/layout.js';
import { span } from '../../../src/ui/drawing/line.js';
import { HiddenInput, inkScreen } from '../../../src/ui/ink/index.js';
import { decodeKeys, NEW_DECODER } from '../../../src/ui/input/key-decoder.js';
import { bytesFor } from '../../support/keys.js';
import { catalogFile } from '../../support/library.js';
import { openScreen } from '../../support/screen.js';

const ANSWERS = ['Composer', 'Title', 'Performer', 'Year', 'Shelf mark', 'Barcode', 'The usual order'];
const MOVES = {
  '<Down>': (at) => at + 1,
  '<Tab>': (at) => at + 1,
  '<Up>': (at) => at + 6,
  '<Home>': () => 0,
  '<End>': () => 6,
  y: () => 3,
  j: (at) => at,
  k: (at) => at,
  2: (at) => at,
};

test('no key of a burst is lost in a question, and j, k and digits choose nothing', async () => {
  const { press } = await openScreen();
  await fc.assert(
    fc.asyncProperty(fc.array(fc.constantFrom(...Object.keys(MOVES)), { maxLength: 25 }), async (keys) => {
      const position = keys.reduce((at, key) => MOVES[key](at) % ANSWERS.length, 0);
      expect(await press(`<F9>${keys.join('')}`)).toContain(`│▸${ANSWERS[position]} `);
      await press('<Esc>');
    }),
    { numRuns: Number(process.env.RUNS ?? 12) },
  );
});

test('a burst runs the menu entry that it reaches, also in a window that is too small', async () => {
  const keys = `<Alt+e>${'<Down>'.repeat(20)}<Up><Enter>`;
  const { press, session, settle } = await openScreen();
  expect(await press(keys)).toContain('┌ Changes');
  session.resize({ columns: 30, rows: 8 });
  expect(await press(`<Esc>${keys}`)).toContain('too small');
  session.resize({ columns: 80, rows: 24 });
  expect(await settle()).toContain('┌ Changes');
});

test('a long list scrolls with its highlight, which survives the help', async () => {
  const { press } = await openScreen(catalogFile(`*A\nx${'|'.repeat(39)}\n`, null));
  expect(await press(`<F9>${'<Down>'.repeat(25)}`)).toMatch(/▸Field 25 +│.*\n.*↓ more/);
  expect(await press('<F1><Esc><Down>')).toContain('▸Field 26');
});

test("the list's own highlight is the one that is shown and chosen", () => {
  const ink = inkScreen(() => SMALLEST, expect.unreachable);
  const choice = {
    key: 'same',
    x: 0,
    y: 0,
    width: 20,
    height: 5,
    text: [],
    items: ['one', 'two', 'three'].map((text) => [span(text)]),
    selected: 0,
  };
  const frame = { size: SMALLEST, lines: [], foot: [], choice };
  expect([ink.press(frame, 'down'), ink.press(frame, 'down'), ink.press(frame, 'enter')]).toEqual([1, 2, 2]);
  expect(ink.draw(frame)).toMatch(/▸\S*three/);
});

function typed(bytes) {
  const input = new HiddenInput(expect.unreachable);
  const results = decodeKeys(NEW_DECODER, Buffer.from(bytes), true).keys.map((key) => input.press(key));
  input.close();
  return results.find((result) => result !== undefined);
}

test('a password arrives whole in one burst, typed or pasted', () => {
  const password = fc.string({
    unit: fc.oneof(fc.constantFrom(...'aZ09 [~\\O;é𝄞ř'), fc.string({ unit: 'grapheme', minLength: 1, maxLength: 1 })),
    maxLength: 30,
  });
  fc.assert(
    fc.property(password, (text) => {
      expect([typed(`${text}\rafter`), typed(`\x1b[200~${text}\n\x1b[201~`)]).toEqual([text, text]);
    }),
    { numRuns: Number(process.env.RUNS ?? 25) },
  );
});

test.each([
  ['ab𝄞<Backspace>c<Enter>', 'abc'],
  ['wrong<^U>right<Enter>', 'right'],
  ['one two<^W>2<Enter>', 'one 2'],
  ['<Backspace>a<Left><Tab><^A><F1>b<Enter>', 'ab'],
])('a password typed as %s is %s', (keys, password) => {
  expect(typed(bytesFor(keys))).toBe(password);
});

test("a popup's input starts afresh, though no frame was laid out since the last popup closed", () => {
  const ink = inkScreen(() => SMALLEST, expect.unreachable);
  const typedInto = (key, keys) => {
    const choice = { key, x: 0, y: 0, width: 30, height: 5, text: [[]], items: [], selected: 0, input: '' };
    for (const text of keys)
      choice.input = ink.type({ size: SMALLEST, lines: [], foot: [], choice }, { name: text, text });
    return choice.input;
  };
  expect([typedInto('first', 'lend'), typedInto('second', 'lend')]).toEqual(['lend', 'lend']);
});
