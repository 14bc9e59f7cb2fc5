import type { Reshape } from '../../model/store/change-set.js';
import { sameFields } from '../../model/store/reshape.js';
import { storedFields, type Table } from '../../model/tables/table.js';
import { formatField, formatSchema, formatTable, parseSchema, versionFor } from './schema-toml.js';

const FIELD_LINE = /^((?:[ \t]*(?:#.*)?\r?\n)*)[ \t]*\{.*?\bname *= *["'](\w+)["'].*\} *,?([ \t]*#.*)?\r?\n/gm;
const VERSION_NUMBER = /(?<=^\ufeff?[ \t]*["']?version["']?[ \t]*=[ \t]*)\d+/m;

/** Rewrites one table's field lines, each with the comments above and beside it. */
function editedInPlace(toml: string, name: string, after: Table | undefined, renames: Reshape['renames']): string {
  const block = new RegExp(`\\n?^\\[tables\\.${name}\\][^]*?^fields *= *\\[.*\\r?\\n([^]*?)^\\].*\\n?`, 'md').exec(
    toml,
  );
  const [start, end] = block?.indices?.[1] ?? [];
  if (!block) return after ? `${toml}${toml.endsWith('\n') ? '' : '\n'}${formatTable(after)}` : toml;
  if (!after) return toml.slice(0, block.index) + toml.slice(block.index + block[0].length);
  const comments = new Map(
    Array.from(block[1]?.matchAll(FIELD_LINE) ?? [], ([, above, field, beside = '']) => [
      renames?.find(([from]) => from === field)?.[1] ?? field,
      { above, beside },
    ]),
  );
  const lines = storedFields(after).map((field) => {
    const { above = '', beside = '' } = comments.get(field.name) ?? {};
    return `${above}${formatField(field)}${beside}\n`;
  });
  const closingComments = /(?<=^|\n)(?:[ \t]*#.*\n)+$/.exec(block[1] ?? '')?.[0] ?? '';
  return toml.slice(0, start) + lines.join('') + closingComments + toml.slice(end);
}

/** The schema with one table declared anew, or left out. Comments stay where the file has the usual shape. */
export function editSchema(
  old: string | undefined,
  name: string,
  after: Table | undefined,
  renames?: Reshape['renames'],
): string {
  const toml = old ?? formatSchema([]);
  const tables = parseSchema(toml, '');
  const wanted = tables.flatMap((table) => (table.name === name ? (after ?? []) : table));
  if (after && !wanted.includes(after)) wanted.push(after);
  try {
    const edited = editedInPlace(toml, name, after, renames).replace(VERSION_NUMBER, String(versionFor(wanted)));
    const read = parseSchema(edited, '');
    if (read.length === wanted.length && read.every((table, index) => sameFields(table, wanted[index]))) return edited;
  } catch {
    // The file has a shape of its own, and is written afresh.
  }
  return formatSchema(wanted);
}
