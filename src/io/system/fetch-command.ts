import { loginName } from './login-name.js';

/** Windows' command prompt knows only double quotes, and a Unix shell expands some characters inside them. */
function shellWord(word: string): string {
  if (/^[\p{L}\p{N}_@:./+-]+$/u.test(word)) return word;
  return /["$`!\\]/.test(word) ? `'${word.replaceAll("'", `'\\''`)}'` : `"${word}"`;
}

/** The `scp` line that copies a file to the computer that this SSH login comes from. Undefined outside such a login. */
export function fetchCommand(path: string, { SSH_CONNECTION = '' }: NodeJS.ProcessEnv): string | undefined {
  const [, , address, port] = SSH_CONNECTION.split(' ');
  if (!address || !port) return undefined;
  const host = address.includes(':') ? `[${address}]` : address;
  // scp takes the path as a pattern.
  const source = `${loginName()}@${host}:${path.replace(/[*?[\]\\]/g, '\\$&')}`;
  return `scp ${port === '22' ? '' : `-P ${shellWord(port)} `}${shellWord(source)} .`;
}
