import { expect, test } from 'vitest';
import { describeDay, spokenDate } from '../../../src/model/text/spoken-dates.js';

const FRIDAY = new Date(2026, 11, 25, 23, 30);

test.each([
  ['27 Dec', 'date', '2026-12-27'],
  ['Jan 3rd', 'date', '2027-01-03'],
  ['20 Dec', 'date', '2026-12-20'],
  ['20 Dec', 'due', '2027-12-20'],
  ['27 Dec', 'since', '2025-12-27'],
  ['1 October', 'date', '2027-10-01'],
  ['next sunday', 'date', '2026-12-27'],
  ['next Friday', 'due', '2027-01-01'],
  ['friday', 'due', '2026-12-25'],
  ['last friday', 'date', '2026-12-18'],
  ['monday', 'since', '2026-12-21'],
  ['three years ago', 'since', '2023-12-25'],
  ['Sunday 14th March', 'date', '2027-03-14'],
  ['Sun, 14 March 2027', 'due', '2027-03-14'],
  ['Monday 14th March', 'date', undefined],
  ['31 Nov', 'date', undefined],
  ['1/2', 'date', undefined],
  ['1/2/2026', 'date', undefined],
  ['Dec 2026', 'date', undefined],
])('%s, for %s, is %s', (text, name, date) => {
  expect(spokenDate(text, name, FRIDAY)).toBe(date);
});

test('the day is shown with its weekday', () => {
  expect(describeDay('2026-12-27')).toBe('Sunday 27 December 2026');
});
