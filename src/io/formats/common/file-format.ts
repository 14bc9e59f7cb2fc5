import type { ReadOptions, Source } from '../../../model/import/source/source.js';
import type { Work } from '../../../model/pace.js';
import type { FormatName } from '../../../model/ports/exchange.js';
import type { Field, Table } from '../../../model/tables/table.js';
import type { Pieces } from '../../system/write-output.js';
import type { TableText } from '../../text/table-text.js';
import type { PiecedText } from './pieced-text.js';
import type { Pages } from './text-rows.js';

/** A file to import, as it is on the disk. */
export interface RawInput {
  readonly path: string;
  /** Without its folder. */
  readonly name: string;
  readonly bytes: Buffer;
  readonly options: ReadOptions;
}

export interface TextInput extends RawInput, PiecedText {
  /** The beginning of the text, which is enough to recognize it by. Asking for `text` decodes it all. */
  readonly start: string;
}

export interface Reader<Input> {
  /** By its contents, since endings are often wrong. */
  recognizes(input: Input): boolean;
  read(input: Input): Promise<Work<Source>>;
}

export interface Output {
  readonly table: Table;
  readonly fields: readonly Field[];
  readonly names: readonly string[];
  readonly pages: Pages;
  /** The same rows as numbers of records, where they are held as text and `fields` are exactly its table's. */
  readonly stored?: { readonly text: TableText; readonly pages: AsyncIterable<Uint32Array> };
  /** Every row of the table, whichever are exported. */
  wholeTable(): Pages;
  /** The name of an XML file's root. */
  readonly root?: string;
}

/** One kind of file to import or export. Each loads its heavy parts only when it is used. `index.ts` lists them. */
export interface FileFormat extends FormatName {
  /** For a format that is recognized before its bytes are decoded. */
  readonly binaryReader?: Reader<RawInput>;
  readonly textReader?: Reader<TextInput>;
  /** Its reader takes the sheet setting. */
  readonly hasSheets?: boolean;
  write?(output: Output): Pieces | Promise<Pieces>;
}
