import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { whatWasScanned } from '../../../src/model/circulation/scanned-parts.js';
import { choirFile } from '../../support/catalogs/choir.js';
import { catalogFile, openLibrary, scratch, textOf } from '../../support/library.js';
import { testNeeding } from '../../support/needs.js';
import { json, run } from '../../support/program.js';
import { everyStore } from '../../support/stores.js';
import { codesOn, SHEETS, scanSheet, textIn } from './scanning.js';

const scanning = testNeeding('pdftoppm', 'zbarimg');

function printLabels(catalog, sheet, ...flags) {
  const pdf = join(scratch(), 'labels.pdf');
  return { pdf, ...run(catalog, ['print', '--labels', sheet, ...flags, '-o', pdf]) };
}

describe.each(Object.entries(SHEETS))('on %s', (name, { across, down, paper }) => {
  scanning('each label is in its place, holds its long text, and gives back 14 digits', () => {
    const barcodes = Array.from({ length: across * down }, (_, index) => `${31234000000100 + index}`);
    const lines = barcodes.map((code) => `${code} ${'Щедрівка Ŵide '.repeat(30)}|||${'MW 1001 '.repeat(9)}|${code}\n`);
    const catalog = catalogFile(`*${'Ωmega-Wolfram, '.repeat(9)}Éd\n${lines.join('')}`);
    const { pdf, stderr } = printLabels(catalog, name, '--skip', '2');
    expect(stderr).toBe(`Printed ${barcodes.length} labels on 2 sheets to ${pdf}.\n`);
    expect(execFileSync('pdfinfo', [pdf], { encoding: 'utf8' })).toContain(`(${paper})`);
    const { labels, stray } = scanSheet(pdf, name);
    expect(labels.map(({ code, isBlank }) => isBlank || code)).toEqual([true, true, ...barcodes.slice(0, -2)]);
    expect(stray).toBe(0);
    for (const { left, right, module } of labels.slice(2)) {
      expect(module).toBeGreaterThanOrEqual(0.25);
      expect(Math.min(left, right)).toBeGreaterThan(10 * module);
      expect(Math.abs(left - right)).toBeLessThan(0.4);
    }
    expect(
      scanSheet(pdf, name, { page: 2 })
        .labels.slice(0, 3)
        .map(({ code }) => code),
    ).toEqual([...barcodes.slice(-2), undefined]);
  });

  scanning("each part's bars name that part, at an offset", async () => {
    const catalog = choirFile('*A\nSymphony|||M 1|004210|\nVespers|||M 2|31234000123456|12\nWaltz|||M 3|É/7|2\n');
    const parts = ['Flûte', 'Horn in E♭', 'Скрипка', 'Violoncello and double bass, second desk', '1/2', '#1'];
    run(catalog, ['parts', 'add', '004210', ...parts]);
    const { pdf, stderr } = printLabels(catalog, name, '--parts', '--offset', '-3,2.5');
    const { labels, stray } = scanSheet(pdf, name, { offset: [-3, 2.5] });
    const { store } = await openLibrary(catalog);
    const scanned = [];
    for (const { code } of labels.filter(({ isBlank }) => !isBlank)) {
      const { item, part } = await whatWasScanned(store, code);
      scanned.push(item.codeOf(part));
    }
    const copies = Array.from({ length: 12 }, (_, index) => `31234000123456/${index + 1}`);
    expect(scanned).toEqual([...parts.map((part) => `004210/${part}`), ...copies, 'É/7/1', 'É/7/2']);
    expect(labels.slice(2, 4).map(({ code }) => code)).toEqual(['004210/#3', '004210/#4']);
    expect(stray).toBe(0);
    expect(textIn(pdf)).toMatch(/Скрипка[\s\S]*Copy 12/);
    expect(stderr.includes('thinner than 0.25 mm')).toBe(labels.some(({ code, module }) => code && module < 0.249));
  });
});

scanning("an item's works share one label, whichever is found, and shelf order holds", () => {
  const catalog = catalogFile('*Grieg\nConcerto|||CD 10|1\n*Holst\nPlanets|||CD 9|2\n*Schumann\nFantasie|||CD 10|1\n');
  expect(codesOn(printLabels(catalog, '5160').pdf, '5160')).toEqual(['1', '2']);
  expect(codesOn(printLabels(catalog, '5160', '--shelf-list').pdf, '5160')).toEqual(['2', '1']);
  expect(textIn(printLabels(catalog, 'l7160', 'schumann').pdf)).toMatch(/CD 10\s+Grieg\s+Concerto \(\+1\)\s+1/);
});

scanning("a part is not given a code that is another item's barcode", async () => {
  const catalog = choirFile('*A\nMass|||M 1|42|2\nOde|||M 2|42/2|\n');
  const codes = codesOn(printLabels(catalog, '5160', 'mass', '--parts').pdf, '5160');
  expect(codes).toEqual(['42/1', '42/02']);
  expect((await whatWasScanned((await openLibrary(catalog)).store, codes[1])).part.name).toBe('2');
});

scanning('a barcode that is too long or in another script gets no bars, and is named', () => {
  const { pdf, stderr } = printLabels(catalogFile(`*A\na||||${'LONG'.repeat(6)}\nb||||Ж12\nc 武||||7\n`), 'L7651');
  expect(codesOn(pdf, 'L7651')).toEqual([undefined, undefined, '7']);
  expect(stderr).toMatch(
    /No bars on 1 label: "(LONG){6}".*too long.*\n.*No bars on 1 label: "Ж12".*\n.*lacks 1 character \(武\)/,
  );
});

describe.each(everyStore())('in %s', (_, testHere, place) => {
  testHere('items get barcodes only when asked, never a card, and as one change', async () => {
    const catalog = await place(choirFile('*A\nMass|||M 1|0000041|\nOde|||M 2||\nOde|||M 2||\nPsalm|||M 3||\n'));
    const barcodes = () => json(catalog, 'search').map(({ barcode }) => barcode);
    run(catalog, ['borrowers', 'add', 'Ann', '--barcode', '43']);
    expect(printLabels(catalog, '5160').stderr).toMatch(/4 labels.*\n.*3 items have no barcode.*--give-barcodes/);
    expect(barcodes()).toEqual(['0000041', '', '', '']);
    expect(printLabels(catalog, '5160', 'ode', '--give-barcodes').stderr).toMatch(
      /^Gave barcodes to 2 items.*\nPrinted 2 labels.*\n$/,
    );
    expect(barcodes().sort()).toEqual(['', '0000041', '0000042', '0000044']);
    run(catalog, ['undo']);
    expect(barcodes()).toEqual(['0000041', '', '', '']);
  });
});

scanning('items found by having no barcode are printed with their new ones', () => {
  const { pdf } = printLabels(choirFile(), '5167', 'barcode=""', '--give-barcodes');
  expect(codesOn(pdf, '5167')).toEqual(['015']);
});

test("a printer is told the sheet's paper, and not to scale", () => {
  const folder = scratch();
  writeFileSync(join(folder, 'lp'), `#!/bin/sh\necho "$@" > ${folder}/words; /bin/cat > ${folder}/job\n`, {
    mode: 0o755,
  });
  expect(
    run(catalogFile(), ['print', '--labels', '5160', '--printer', 'default'], { env: { PATH: folder } }).stderr,
  ).toContain('Sent 6 labels');
  expect(textOf(join(folder, 'words'))).toContain('-o media=letter -o print-scaling=none -o sides=one-sided');
  expect(textOf(join(folder, 'job'))).toContain('/PrintScaling /None');
});

test.each([
  ['5161', 'Use one of 5160, 5167, L7160, L7651'],
  ['5160 --skip 30', 'from 0 to 29'],
  ['5160 --offset 1', 'is not two lengths'],
  ['L7651 --offset -5,0', 'off the page. Keep it between -4.6,-10.9 and 4.6,10.8'],
  ['5160 --offset 0,13', 'off the page'],
  ['5160 --paper a4', 'is Letter paper'],
  ['5160 --format text', 'always a PDF'],
  ['5160 --columns title', 'cannot be used with'],
  ['5160 --overdue', 'cannot be used with'],
  ['5160 --read-only', 'read-only'],
])('--labels %s is refused, and gives out no barcode', (flags, message) => {
  const catalog = choirFile();
  const before = textOf(catalog);
  const { pdf, ...result } = printLabels(catalog, ...flags.split(' '), '--give-barcodes');
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect([existsSync(pdf), textOf(catalog)]).toEqual([false, before]);
});

test('labels need somewhere to go, and their flags need labels', () => {
  expect(run(catalogFile(), ['print', '--labels', '5160']).stderr).toContain('Give -o FILE or --printer NAME');
  expect(run(catalogFile(), ['print', '--skip', '0']).stderr).toContain('--skip is for labels');
});
