import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { codesOn } from '../../io/printing/scanning.js';
import { choirFile } from '../../support/catalogs/choir.js';
import { catalogFile, scratch } from '../../support/library.js';
import { testNeeding } from '../../support/needs.js';
import { openScreen } from '../../support/screen.js';
import { everyStore } from '../../support/stores.js';

const TO_FILE = '<Tab>'.repeat(6);

testNeeding('pdftoppm', 'zbarimg')(
  "the current record's parts are labelled, and the sheet and offset are kept",
  async () => {
    const [{ press, choose }, output] = [await openScreen(choirFile()), join(scratch(), 'parts')];
    await press('/stabat<Enter>');
    expect(await choose('File', 'Labels…')).toContain('This record (Stabat Mater)');
    expect(await press(`<Tab><Right><Tab>5167<Tab>78<Tab>1,-1<Tab><Tab>${output}<^S>`)).toContain(
      'Printed 40 labels on 2 sheets',
    );
    expect(codesOn(`${output}.pdf`, '5167', { offset: [1, -1] })).toEqual(['010/1', '010/2']);
    expect(await choose('File', 'Labels…')).toMatch(/5167[\s\S]*Already used +│[\s\S]*Move the print +1,-1/);
  },
);

describe.each(everyStore())('in %s', (_, testHere, place) => {
  testHere('marked records are offered barcodes, stay marked, and undo takes the barcodes back', async () => {
    const { press, choose } = await openScreen(await place(choirFile()));
    const output = join(scratch(), 'a.pdf');
    await press('/water<Enter> ');
    expect(await choose('File', 'Labels…')).toContain('The marked (1 record)');
    expect(await press(`${TO_FILE}${output}<^S>`)).toContain('"Water Music" (Handel, G. F.) has no barcode');
    expect(existsSync(output)).toBe(false);
    expect(await press('<Enter>')).toContain('Gave the barcode 015');
    expect(existsSync(output)).toBe(true);
    await choose('File', 'Labels…');
    expect(await press(`${TO_FILE}${output}<^S>y`)).toContain('Printed 1 label');
    expect(await press('<^Z>')).toMatch(/Und.*Gave the barcode 015/);
  });
});

test('declining barcodes changes nothing, and a flawed label is named', async () => {
  const { press, choose, file } = await openScreen(catalogFile('*A\na||||\nb||||Ж1\n'));
  const before = file();
  await choose('File', 'Labels…');
  expect(await press(`<Right>${TO_FILE}${join(scratch(), 'a')}<^S><Down><Enter>`)).toMatch(
    /No bars on 1 label: "Ж1"[\s\S]*Printed 2 labels/,
  );
  expect(file()).toBe(before);
});

test('a wrong offset is refused with the cursor on it', async () => {
  const { press, choose } = await openScreen();
  await choose('File', 'Labels…');
  expect(await press('<Tab><Tab><Tab><Tab>9,0<Tab><^S>')).toMatch(/▸Move the print[\s\S]*off the page/);
});
