import { expect, test } from 'vitest';
import { scoringsFile } from '../../support/catalogs/scorings.js';
import { openScreen } from '../../support/screen.js';

test('the form shows how a scoring is understood as it is typed', async () => {
  const { press } = await openScreen(scoringsFile());
  expect(await press('<^N><Tab><Tab>2021 - 2000 str')).toContain('Read as 2 fl, 2 cl, bn, 2 hn, str');
});

test('forces are remembered on request, and filled in by one key', async () => {
  const path = scoringsFile();
  const { press } = await openScreen(path);
  expect(await press('<^G><Tab><Tab>flute, cello')).toContain('Finds works that need no more than fl, vc');
  const result = await press('<Tab><Tab><Tab><Tab><Enter>');
  expect(result).toContain('Duo');
  expect(result).not.toContain('Classic');
  const visitor = await openScreen(path, { isKiosk: true });
  const form = await visitor.press('<^G><Tab><Tab>');
  expect(form).toContain('Right fills in our forces: flute, cello');
  expect(form).not.toContain('remember');
  expect(await visitor.press('<Right><^S>')).toContain('scoring<="flute, cello"');
});

test('a plain search remembers nothing', async () => {
  const { press } = await openScreen(scoringsFile());
  await press('<^G><Tab><Tab>flute, cello<^S>');
  expect(await press('<^Z>')).toContain('no change to undo');
});

test("a set's names start from its scoring", async () => {
  const { press } = await openScreen(scoringsFile());
  expect(await press('/duo<Enter><F3><^N>')).toContain('Score, Harp, Guitar, Cello');
  expect(await press('<^S><^N>')).toContain('With commas between');
});
