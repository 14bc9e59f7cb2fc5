import { isCancellation, messageOf, Refusal } from '../../model/refusal.js';

const DENIED = 'permission is denied. Ask whoever looks after the server for access';
const CAUSES: Readonly<Record<string, string>> = {
  ENOSPC: 'the disk is full. Free some space, then try again',
  EDQUOT: 'your disk quota is used up. Free some space, then try again',
  EFBIG: 'the file would be larger than this account may write. Ask for a higher limit, then try again',
  EACCES: DENIED,
  EPERM: DENIED,
  EROFS: 'the disk is read-only. Ask whoever looks after the server',
  ENOENT: 'there is no such file or folder. Check the path',
  ENOTDIR: 'part of the path is not a folder. Check the path',
  EISDIR: 'it is a folder. Name a file instead',
  ELOOP: 'a symbolic link is in the way. Check the path',
  ENAMETOOLONG: 'the name is too long. Choose a shorter one',
  EIO: 'the disk reported a fault. Tell whoever looks after the server, then try again',
};

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Turns a failed system call into words. `doing` completes "Could not …". */
export function explained(error: unknown, doing: string): unknown {
  const code = codeOf(error);
  if (error instanceof Refusal || isCancellation(error) || typeof code !== 'string') return error;
  return new Refusal(`Could not ${doing}: ${CAUSES[code] ?? `${messageOf(error)}. Try again`}.`, { cause: error });
}

/** Ends a sentence about a file that is already in place, where a refusal would claim that nothing changed. */
export function unconfirmed(error: unknown): string {
  return `, but the disk did not confirm it (${messageOf(error)}). Have the disk checked`;
}

/** The result, or undefined where the call fails with one of these codes. */
export async function unless<T>(codes: readonly string[], call: Promise<T>): Promise<T | undefined> {
  try {
    return await call;
  } catch (error) {
    if (codes.includes(codeOf(error) ?? '')) return undefined;
    throw error;
  }
}

export function ifThere<T>(call: Promise<T>): Promise<T | undefined> {
  return unless(['ENOENT', 'ENOTDIR'], call);
}
