import { readFile, realpath } from 'node:fs/promises';
import type { Source } from '../../../model/import/source/source.js';
import type { Work } from '../../../model/pace.js';
import type { Table } from '../../../model/tables/table.js';
import { RECORDS, undeclaredCatalog } from '../../../model/tables/table.js';
import { Folder, SCHEMA_FILE } from '../../file/disk/folder.js';
import { parseSchema } from '../../schema/schema-toml.js';
import { unless } from '../../system/system-error.js';
import { Columns } from '../../text/cells.js';
import { parseText } from '../../text/parse-text.js';
import type { Section } from '../../text/section.js';
import { widestRecord } from '../../text/split-sections.js';
import type { TextInput } from '../common/file-format.js';
import { SizeLimit } from '../common/memory.js';
import { NamedRows } from '../common/named-rows.js';

async function declaredTable(path: string): Promise<Table | undefined> {
  const schemaPath = new Folder(await realpath(path)).pathOf(SCHEMA_FILE);
  const schema = await unless(['ENOENT', 'ENOTDIR', 'EACCES'], readFile(schemaPath, 'utf8'));
  return schema === undefined ? undefined : parseSchema(schema, schemaPath).find((table) => table.name === RECORDS);
}

function* readSections(name: string, sections: readonly Section[], declared: Table | undefined): Work<Source> {
  const columns = new Columns(declared ?? undeclaredCatalog(widestRecord(sections)), !!declared);
  const named = new NamedRows(name);
  let line = 0;
  for (const [position, section] of sections.entries()) {
    if (section.hasHeading) line++;
    for (const { record } of section.lines()) {
      line++;
      if (record >= 0) named.add(line, Object.entries(columns.rowOf(section.name, section.cells(record))));
    }
    yield position / sections.length;
  }
  return {
    name,
    format: 'a catalog',
    headers: named.headers,
    fields: columns.table.fields,
    rows: named.rows,
    isExact: true,
  };
}

export async function readCatalog({ path, name, text }: TextInput): Promise<Work<Source>> {
  const limit = new SizeLimit(name);
  for (const _ of text.matchAll(/^\*/gm)) limit.add('groups');
  const declared = await declaredTable(path);
  const { sections } = await parseText(Buffer.from(text.replace(/\x1a$/, '')), name);
  return readSections(name, sections, declared);
}
