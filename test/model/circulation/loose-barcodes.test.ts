import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  fitsLoosely,
  fittingTerm,
  looseBarcodeTerm,
  looseKeysOf,
} from '../../../src/model/circulation/items/loose-barcodes.js';
import { matches } from '../../../src/model/query/match.js';
import { NEW_CATALOG, requireField, undeclaredCatalog } from '../../../src/model/tables/table.js';
import { barcodeForms } from '../../support/catalogs/barcodes.js';

test.each([
  ['0036000291452', '036000291452'],
  ['731', '000731'],
  ['c31234000567893d', '31234000567893'],
  ['31234000567893', '3 1234 00056 7893'],
  ['A031234000567893B', '056-789'],
  ['lp-0042', 'LP 0042'],
])('%s and %s fit each other', (a, b) => {
  expect([fitsLoosely(a, b), fitsLoosely(b, a)]).toEqual([true, true]);
});

test.each([
  ['7310', '731', 'a zero at the end'],
  ['LP42', 'LP0042', 'zeros after letters'],
  ['X731Y', '731', 'letters that are not Codabar'],
  ['A731B', 'A731C', 'other start and stop letters'],
  ['31234000567893', '39999000567891', "another library's label"],
  ['21234000567893', '56789', "a borrower's card"],
  ['00036000291452', '29145', 'a trade number padded to 14 digits'],
  ['-', ' ', 'nothing'],
])('%s does not fit %s: %s', (a, b) => {
  expect([fitsLoosely(a, b), fitsLoosely(b, a)]).toEqual([false, false]);
});

test('the search term and the index keys find exactly what fits', () => {
  const field = requireField(NEW_CATALOG, 'barcode');
  fc.assert(
    fc.property(barcodeForms, barcodeForms, (scan, barcode) => {
      const fits = fitsLoosely(scan, barcode);
      expect(matches(fittingTerm(scan, field), { barcode })).toBe(fits);
      if (fits) expect(looseKeysOf(scan).some((key) => looseKeysOf(barcode).includes(key))).toBe(true);
    }),
    { numRuns: 2000 },
  );
});

test('a search box takes only what looks like a scan for one', () => {
  const finds = (text, barcode) => matches(looseBarcodeTerm(text, NEW_CATALOG), { barcode });
  expect([finds('0731', '000731'), finds('A31234000567893B', '56789'), finds('LP 0042', 'lp0042')]).not.toContain(
    false,
  );
  expect(finds('731', '7310')).toBe(false);
  for (const text of ['', 'brahms', 'symphony 5', '5 pieces', 'year:1950', '"000731"', '-000731', '1812 -1813'])
    expect(looseBarcodeTerm(text, NEW_CATALOG), text).toBeUndefined();
  expect(looseBarcodeTerm('000731', undeclaredCatalog(3))).toBeUndefined();
});
