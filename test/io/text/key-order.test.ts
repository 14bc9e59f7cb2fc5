import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inKeyOrder } from '../../../src/io/text/search/key-order.js';
import { groupBy } from '../../../src/model/multimap.js';

test('the radix sort gives the order and the ties of a plain sort, either way', () => {
  const key = fc.string({ unit: fc.constantFrom('a', 'b', '\0', '\uffff', '𝄞'), maxLength: 4 });
  fc.assert(
    fc.property(fc.array(key, { maxLength: 400, size: 'max' }), fc.boolean(), (keys, isDescending) => {
      const places = groupBy(keys.keys(), (place) => keys[place]);
      const expected = [...places.keys()].sort().map((each) => places.get(each));
      const found = [...inKeyOrder(keys, isDescending)].filter((tied) => tied.length > 0);
      expect(found).toEqual(isDescending ? expected.reverse() : expected);
    }),
  );
});
