import fc from 'fast-check';
import { expect, test } from 'vitest';
import { declareField } from '../../../src/model/tables/table.js';
import { duration, durationText, secondsIn } from '../../../src/model/tables/types/duration.js';
import { checkValue, flawIn, sortKey } from '../../../src/model/tables/values.js';

const FIELD = declareField('duration', { type: 'duration' });
const SECONDS = fc.nat(400_000);

test.each([
  [
    '17:00',
    [
      '17',
      "17'",
      '17’',
      'ca. 17′',
      '17 min.',
      '17 mn',
      'ca. 17 Minuten',
      '~17',
      '１７',
      '17 min (approx.)',
      'c.17m',
      '(17 mins)',
      '0:17:00',
    ],
  ],
  ['4:33', ['4:33', '04:33', `4'33"`, '4’ 33”', "4'33''", "4'33", '4m33s', '4 min, 33 sec', '273 s', '4:33 min']],
  ['10:30', ['10.5 minutes', '10,5', '10½', "10 1/2'"]],
  ['1:05:00', ['1h05', '1:05:00', '1 hr 5 min', '65', '65:00', '1:05 h', '1 hour and 5 minutes', '1 Std. 5 Min.']],
])('%s is stored for each of its spellings', (value, spellings) => {
  for (const text of spellings) expect([text, checkValue(FIELD, text)]).toEqual([text, { value }]);
});

test.each([
  ["8-10'", 600],
  ['ca. 8 – 10 min', 600],
  ['3:30 to 4:15', 255],
  ['1-2 hours', 7200],
  ['50-1h10', 4200],
])('the range %s is kept, and its longer end counts', (value, seconds) => {
  expect([checkValue(FIELD, value), secondsIn(value), flawIn(FIELD, value)]).toEqual([{ value }, seconds, undefined]);
});

test.each(['varies', '4:75', '-5', '10-8', '3 4', '4/4', '7:30 pm', '5 min 2 h', '2026-03-31', '3..5', '9'.repeat(30)])(
  '%s is kept, and not understood',
  (value) => {
    expect(checkValue(FIELD, value)).toEqual({ value });
    expect(flawIn(FIELD, value)).toContain('Not understood');
  },
);

test('a written duration reads back, and storing any text keeps its value', () => {
  fc.assert(fc.property(SECONDS, (seconds) => secondsIn(durationText(seconds)) === seconds));
  const piece = fc.constantFrom('1', '05', '30', ':', "'", '"', ' ', '-', '.', 'h', 'min', 'ca.');
  fc.assert(
    fc.property(fc.string({ unit: piece, minLength: 1, maxLength: 5 }), (text) => {
      expect(secondsIn(checkValue(FIELD, text).value)).toBe(secondsIn(text));
    }),
  );
});

test('sort keys order as the seconds do, and none begins another', () => {
  fc.assert(
    fc.property(SECONDS, SECONDS, (a, b) => {
      const [first, second] = [sortKey(FIELD, `${a} s`), sortKey(FIELD, durationText(b))];
      expect([first < second, second.startsWith(first)]).toEqual([a < b, a === b]);
    }),
  );
});

test.each([
  [true, 'Minutes', ['135', '20']],
  [true, 'Time', ['3:30', '12:45', '4:00']],
  [true, 'Length', ['19:30', '20:00']],
  [true, 'Spieldauer (Min.)', ['4', 'variabel', '12']],
  [true, 'Takes', ["17'", '4 min']],
  [false, 'Time', ['19:30', '20:00', '11:00']],
  [false, 'Time', ['4/4', '6/8']],
  [false, 'Start', ['7:30', '2:00', '3:00']],
  [false, 'Logged', ['19:37', '09:12']],
  [false, 'Pages', ['4', '12']],
  [false, 'Disc', ['12"', '7"']],
  [false, 'Length', ['216', '354']],
])('it is %s that %s with %j shows durations', (isShown, header, values) => {
  expect(duration.isShownBy(values, header)).toBe(isShown);
});

test('a number that may be minutes and seconds is kept as typed, and the form says how it counts', () => {
  expect(['2.30', '2.5', '2.25'].map((text) => checkValue(FIELD, text).value)).toEqual(['2.30', '2:30', '2:15']);
  expect(duration.describe('2.30')).toBe('Counts as 2:18. For minutes and seconds, type 2:30.');
});
