import { open } from 'node:fs/promises';
import { basename } from 'node:path';
import type { ReadOptions, Source } from '../../model/import/source.js';
import { type Progress, runToEnd } from '../../model/pace.js';
import { Refusal } from '../../model/refusal.js';
import { using } from '../system/file-handles.js';
import { explained } from '../system/system-error.js';
import { decodeText } from './common/decode-text.js';
import { LARGEST_INPUT, tooLarge } from './common/limits.js';
import { requireMemory, requireMemoryToImport } from './common/memory.js';
import { FORMATS } from './index.js';

const UNREADABLE: readonly (readonly [RegExp, string])[] = [
  [/^\xd0\xcf\x11\xe0/, 'an old or password-protected Excel file. Save it as .xlsx or .csv, without a password'],
  [/^%PDF-/, 'a PDF file. Import the spreadsheet that it was made from'],
  [/^\x1f\x8b/, 'a compressed file. Unpack it first'],
];
const BACKUP_START = /^\s*(<\?xml[^>]*>\s*)?<musiclib-backup|^\s*\{\s*"format":\s*"musiclib-backup"/;
const MEMORY_FOR_EACH_BYTE = 20;

/** A whole file, or a pipe, within the limit on size. */
export async function readInput(path: string): Promise<Buffer> {
  try {
    return await using(open(path, 'r'), async (handle) => {
      if ((await handle.stat()).size > LARGEST_INPUT) throw tooLarge(basename(path));
      const pieces: Buffer[] = [];
      let size = 0;
      for await (const piece of handle.createReadStream({ autoClose: false, highWaterMark: 1 << 20 })) {
        size += piece.length;
        if (size > LARGEST_INPUT) throw tooLarge(basename(path));
        pieces.push(piece);
      }
      return Buffer.concat(pieces);
    });
  } catch (error) {
    throw explained(error, `read ${path}`);
  }
}

async function readByFormat(path: string, options: ReadOptions, progress?: Progress): Promise<Source> {
  const name = basename(path);
  const bytes = await readInput(path);
  const raw = { path, name, bytes, options };
  const unreadable = UNREADABLE.find(([signature]) => signature.test(bytes.toString('latin1', 0, 8)));
  if (unreadable) throw new Refusal(`${name} is ${unreadable[1]}.`);
  const binary = FORMATS.findLast((format) => format.binaryReader?.recognizes(raw));
  if (Array.isArray(options.sheets) && !binary?.hasSheets)
    throw new Refusal(`${name} is not a workbook, so it has no sheets. Leave the sheet out.`);
  if (binary?.binaryReader) return runToEnd(await binary.binaryReader.read(raw), `Reading ${name}`, progress);

  requireMemory(name, bytes.length, MEMORY_FOR_EACH_BYTE);
  const { text, encoding, note } = await decodeText(bytes, name, options.encoding);
  const input = { ...raw, text, start: text.slice(0, 1 << 16) };
  if (BACKUP_START.test(input.start))
    throw new Refusal(`${name} is a backup of a whole library.`, { remedy: { setting: 'restore' } });
  const reader = FORMATS.findLast((format) => format.textReader?.recognizes(input))?.textReader;
  if (!reader)
    throw new Refusal(
      `${name} is a binary file of a kind that cannot be imported. Use CSV, TSV, XLSX, JSON, XML, MARC or a catalog.`,
    );
  const source = await runToEnd(await reader.read(input), `Reading ${name}`, progress);
  return {
    ...source,
    format: `${source.format}, in ${encoding}`,
    encoding,
    notes: [...(note ? [note] : []), ...(source.notes ?? [])],
  };
}

/** Reads a file to import, by the format that recognizes it. */
export async function readSource(path: string, options: ReadOptions, progress?: Progress): Promise<Source> {
  const source = await readByFormat(path, options, progress);
  requireMemoryToImport(source);
  return source;
}
