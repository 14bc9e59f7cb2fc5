import fc from 'fast-check';
import { catalogFile } from '../library.js';

/** A few barcodes, in the many ways that scanners and people write them. */
export const barcodeForms = fc
  .record({
    core: fc.constantFrom('7', '70', '507', '31234000005073', '39999000005071', '21234000005079', 'LP507', 'x.7', '0'),
    zeros: fc.constantFrom('', '', '0', '000'),
    letters: fc.constantFrom(['', ''], ['', ''], ['A', 'B'], ['c', 'c']),
    gaps: fc.array(fc.tuple(fc.nat(16), fc.constantFrom(' ', '-')), { maxLength: 3 }),
  })
  .map(({ core, zeros, letters: [start, stop], gaps }) =>
    gaps.reduce((text, [at, gap]) => text.slice(0, at) + gap + text.slice(at), start + zeros + core + stop).trim(),
  );

/** A scan of 42 fits both Mass and Motet. */
export const labelledFile = () =>
  catalogFile(`*Byrd, William
Mass|||CD 1|042
Motet|||CD 2|0042
Pavan|||CD 3|036000291452
Galliard|||CD 4|3 1234 00056 7893
Fantasia|||LP 1|8801
Voluntary|||CD 5|9000
`);
