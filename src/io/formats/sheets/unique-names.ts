import { spellingKey } from '../../../model/text/fold.js';

/** Returns a function that numbers each name which has been given out before: "Works", "Works 2". */
export function uniqueNames(taken: readonly string[] = []): (name: string) => string {
  const uses = new Map(taken.map((name) => [spellingKey(name), 1]));
  return (name) => {
    const key = spellingKey(name);
    let count = uses.get(key) ?? 0;
    let unique = name;
    while (uses.has(spellingKey(unique))) unique = `${name} ${++count}`;
    uses.set(spellingKey(unique), 1).set(key, Math.max(count, 1));
    return unique;
  };
}
