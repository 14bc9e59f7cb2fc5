import { Refusal } from '../../../model/refusal.js';
import { describeRow, type Row } from '../../../model/tables/row.js';
import { RECORDS } from '../../../model/tables/table.js';
import type { Output } from '../common/file-format.js';
import { XML_DECLARATION } from '../common/xml-elements.js';
import { formatRecord } from './iso2709.js';
import { recordXml } from './marcxml.js';
import type { MarcRecord } from './record/marc-record.js';
import { controlNumbers } from './write/control-numbers.js';
import { marcRecordOf } from './write/row-record.js';

async function recordMaker({ table, fields, wholeTable }: Output): Promise<(row: Row) => MarcRecord> {
  if (table.name !== RECORDS)
    throw new Refusal(`MARC describes the catalog's records, not ${table.name}. Choose another format.`);
  const numberOf = await controlNumbers(table, wholeTable());
  return (row) => marcRecordOf(table, fields, row, numberOf(row));
}

export async function* marcBytes(output: Output): AsyncGenerator<Buffer> {
  const recordOf = await recordMaker(output);
  const bytesOf = (row: Row): Buffer => {
    const bytes = formatRecord(recordOf(row));
    if (bytes) return bytes;
    throw new Refusal(`${describeRow(output.table, row)} is too long for a MARC file. Export as MARCXML instead.`);
  };
  for await (const rows of output.pages) yield Buffer.concat(rows.map(bytesOf));
}

export async function* marcXmlText(output: Output): AsyncGenerator<string> {
  const recordOf = await recordMaker(output);
  yield `${XML_DECLARATION}<collection xmlns="http://www.loc.gov/MARC21/slim">\n`;
  for await (const rows of output.pages) yield rows.map((row) => recordXml(recordOf(row))).join('');
  yield '</collection>\n';
}
