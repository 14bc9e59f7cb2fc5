import { Refusal } from '../../../model/refusal.js';

export const LARGEST_INPUT = 1024 ** 3;
export const DEEPEST_INPUT = 64;

export function tooLarge(name: string, how = ''): Refusal {
  return new Refusal(`${name} is larger than 1 GiB${how}, the most that can be read. Split it.`);
}

export function tooDeep(name: string): Refusal {
  return new Refusal(
    `${name} nests more than ${DEEPEST_INPUT} levels deep, so it is not a list of records. Check that it is the right file.`,
  );
}

export function passwordProtected(name: string): Refusal {
  return new Refusal(`${name} is protected by a password. Open it, and save a copy without one.`);
}
