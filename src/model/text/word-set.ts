/** A test for the entries of a list, which is split only when it is first needed. Commas part entries of several words. */
export function wordSet(list: string): (entry: string) => boolean {
  let entries: ReadonlySet<string> | undefined;
  return (entry) => {
    entries ??= new Set(list.trim().split(list.includes(',') ? /,\s*/ : /\s+/));
    return entries.has(entry);
  };
}
