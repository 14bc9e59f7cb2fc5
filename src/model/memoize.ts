/** Caches the results for the first `most` values. A column's values mostly repeat, but may all differ. */
export function memoize<T>(compute: (value: string) => T, most: number): (value: string) => T {
  const known = new Map<string, T>();
  return (value) => {
    let result = known.get(value);
    if (result === undefined) {
      result = compute(value);
      if (known.size < most) known.set(value, result);
    }
    return result;
  };
}

/** Caches the results for recent values, and starts afresh after `most`. */
export function memoizeRecent<T>(compute: (value: string) => T, most: number): (value: string) => T {
  const known = new Map<string, T>();
  return (value) => {
    if (known.size > most) known.clear();
    if (!known.has(value)) known.set(value, compute(value));
    return known.get(value) as T;
  };
}
