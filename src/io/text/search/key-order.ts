import { groupBy } from '../../../model/multimap.js';
import { compareKeys } from '../../../model/text/filing-order.js';

/** Up to this many keys are simply compared. */
const FEW = 24;

/** Two code units as one number that orders as they do. A key that has ended comes first. */
function unitsAt(key: string, at: number): number {
  const first = at < key.length ? key.charCodeAt(at) + 1 : 0;
  return first * 0x10001 + (at + 1 < key.length ? key.charCodeAt(at + 1) + 1 : 0);
}

/**
 * Yields the places of the keys in the order of `compareKeys`, equal keys together and in their given order. It is a
 * radix sort that splits a part only when its turn comes, so the first few of a million cost little. Each split yields
 * an empty list, at which the caller can pause.
 */
export function* inKeyOrder(keys: readonly string[], isDescending = false): Generator<readonly number[]> {
  const keyAt = (place: number): string => keys[place] as string;
  const direction = isDescending ? -1 : 1;
  // The keys of a part agree before `depth`. The next part in order is the last.
  const parts = keys.length > 0 ? [{ places: keys.map((_, place) => place), depth: 0 }] : [];
  for (let part = parts.pop(); part; part = parts.pop()) {
    const { places, depth } = part;
    const first = keyAt(places[0] as number);
    if (places.every((place) => keyAt(place) === first)) yield places;
    else if (places.length <= FEW) {
      places.sort((a, b) => direction * compareKeys(keyAt(a), keyAt(b)));
      for (let start = 0, end = 1; start < places.length; start = end++) {
        while (end < places.length && keyAt(places[end] as number) === keyAt(places[start] as number)) end++;
        yield places.slice(start, end);
      }
    } else {
      const byUnits = groupBy(places, (place) => unitsAt(keyAt(place), depth));
      for (const [, alike] of [...byUnits].sort(([a], [b]) => direction * (b - a)))
        parts.push({ places: alike, depth: depth + 2 });
      yield [];
    }
  }
}
