import { spellingKey } from '../text/fold.js';

/** Equal for "Lund, Petra" and "Petra Lund". */
export function spokenNameKey(name: string): string {
  return spellingKey(name.replace(/^([^,]*),(.*)$/s, '$2 $1'));
}

/** In any spelling and either order. "Thomas, James" and "James, Thomas" stay two people. */
export function isSamePerson(one: string, other: string): boolean {
  return spellingKey(one) === spellingKey(other) || spokenNameKey(one) === spokenNameKey(other);
}
