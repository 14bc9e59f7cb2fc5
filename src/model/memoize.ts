/** Caches the results for the first `most` values. A column's values mostly repeat, but may all differ. */
export function memoize<T>(compute: (value: string) => T, most: number): (value: string) => T {
  const known = new Map<string, T>();
  // Misses less hits, since the cache was full. Where misses prevail, looking costs more than it saves.
  let waste = 0;
  return (value) => {
    if (waste > most) return compute(value);
    let result = known.get(value);
    if (known.size >= most) waste += result === undefined ? 1 : -4;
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
    let result = known.get(value);
    if (result === undefined && !known.has(value)) {
      if (known.size > most) known.clear();
      result = compute(value);
      known.set(value, result);
    }
    return result as T;
  };
}
