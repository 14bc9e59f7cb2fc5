/** A flag for each run, by `runId`; or those that are set in all of the parts, or in any. */
export type RunFlags = Uint8Array | { readonly kind: 'and' | 'or'; readonly parts: readonly RunFlags[] };

/** One for each level of nesting. A new array for every combination would keep the garbage collector busy. */
const scratch: Int32Array[] = [];

function wordsOf(flags: RunFlags, level: number): Int32Array {
  if (flags instanceof Uint8Array) return new Int32Array(flags.buffer);
  const [first, ...others] = flags.parts;
  if (others.length === 0) return wordsOf(first as RunFlags, level);
  const start = wordsOf(first as RunFlags, level + 1);
  const result = scratch[level]?.length === start.length ? scratch[level] : new Int32Array(start.length);
  scratch[level] = result;
  result.set(start);
  for (const other of others) {
    const words = wordsOf(other, level + 1);
    if (flags.kind === 'and') for (let at = 0; at < result.length; at++) (result[at] as number) &= words[at] as number;
    else for (let at = 0; at < result.length; at++) (result[at] as number) |= words[at] as number;
  }
  return result;
}

/** The result holds only until the next call. */
export function combined(flags: RunFlags): Uint8Array {
  return new Uint8Array(wordsOf(flags, 0).buffer);
}
