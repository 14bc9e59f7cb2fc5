import { readdirSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { codeOf, explained } from '../../system/system-error.js';

/** The later list overrides the earlier. Within a list, the later line does. */
const GROUPS = [['client', 'client-server', 'client-mariadb'], ['musiclib']];
const ESCAPES: Readonly<Record<string, string>> = {
  b: '\b',
  t: '\t',
  n: '\n',
  r: '\r',
  s: ' ',
  '\\': '\\',
  '"': '"',
  "'": "'",
};
const DEEPEST_INCLUDE = 5;

/** A # ends the value only outside quotes, and quotes are taken off only where they stand at both ends. */
function unquoted(text: string): string {
  const value = /^(?:(["'])(?:\\.|(?!\1).)*(?:\1|$)|[^#])*/.exec(text)?.[0].trim() ?? '';
  return (/^(["'])(.*)\1$/.exec(value)?.[2] ?? value).replace(
    /\\(.)/g,
    (whole, letter: string) => ESCAPES[letter] ?? whole,
  );
}

function optionFilesIn(folder: string): string[] {
  try {
    const names = readdirSync(folder).filter((name) => name.endsWith('.cnf'));
    return names.sort().map((name) => resolve(folder, name));
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return [];
    throw explained(error, `read ${folder}`);
  }
}

function* optionsIn(path: string, depth: number): Generator<{ group: string; name: string; value: string }> {
  let text: string;
  try {
    text = readFileSync(path, 'utf8');
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return;
    throw explained(error, `read ${path}`);
  }
  let group = '';
  for (const line of text.split('\n').map((each) => each.trim())) {
    const [, isFolder, included] = /^!include(dir)?\s+(.+)/.exec(line) ?? [];
    const [, name, value = 'true'] = /^([\w-]+)\s*(?:=\s*(.*))?/.exec(line) ?? [];
    group = /^\[(.*?)\]/.exec(line)?.[1]?.trim().toLowerCase() ?? group;
    const named = included && depth < DEEPEST_INCLUDE ? [resolve(dirname(path), included)] : [];
    for (const file of isFolder ? named.flatMap(optionFilesIn) : named) yield* optionsIn(file, depth + 1);
    // A bare "password" asks for a prompt, and is no password.
    if (name && (name !== 'password' || line.includes('=')))
      yield { group, name: name.replaceAll('_', '-').replace(/^loose-/, ''), value: unquoted(value) };
  }
}

/** The settings of a my.cnf file that concern this program. */
export function readOptionFile(path: string): Map<string, string> {
  const options = [...optionsIn(path, 0)];
  return new Map(
    GROUPS.flatMap((wanted) =>
      options.flatMap(({ group, name, value }): [string, string][] => (wanted.includes(group) ? [[name, value]] : [])),
    ),
  );
}
