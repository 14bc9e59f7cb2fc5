import { open } from 'node:fs/promises';
import { basename } from 'node:path';
import type { ReadOptions, Source, SourceRow } from '../../model/import/source/source.js';
import { type Progress, runToEnd } from '../../model/pace.js';
import { Refusal } from '../../model/refusal.js';
import { using } from '../system/file-handles.js';
import { explained } from '../system/system-error.js';
import { decodeText } from './common/decode-text.js';
import type { FileFormat, RawInput, TextInput } from './common/file-format.js';
import { LARGEST_INPUT, tooLarge } from './common/limits.js';
import { requireMemory, requireMemoryToImport } from './common/memory.js';
import { inOnePiece, type PiecedText, startOf } from './common/pieced-text.js';
import { FORMATS } from './index.js';
import { refuseOtherBinary, refuseOtherText } from './other-kinds.js';

const BACKUP_START = /^\s*(<\?xml[^>]*>\s*)?<musiclib-backup|^\s*\{\s*"format":\s*"musiclib-backup"/;
const MEMORY_FOR_EACH_BYTE = 20;

/** A whole file, or a pipe, within the limit on size. */
export async function readInput(path: string): Promise<Buffer> {
  try {
    return await using(open(path, 'r'), async (handle) => {
      const stats = await handle.stat();
      if (stats.size > LARGEST_INPUT) throw tooLarge(basename(path));
      // A file of known size goes straight into one buffer, where pieces would take twice the memory.
      if (stats.isFile() && stats.size > 0) return handle.readFile();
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

function requireSheets(format: FileFormat, { name, options }: RawInput): void {
  if (Array.isArray(options.sheets) && options.sheets.length > 0 && !format.hasSheets)
    throw new Refusal(`${name} is not a workbook, so it has no sheets. Leave the sheet out.`);
}

/** Gives each row that reads otherwise in `former` the cells that it has there. */
function withFormerCells(source: Source, former: Source | undefined): Source {
  if (former?.rows.length !== source.rows.length) return source;
  const rows = source.rows.map((row, index) => {
    const { cells, formerly } = former.rows[index] as SourceRow;
    return cells.every((cell, position) => cell === row.cells[position])
      ? row
      : { ...row, formerly: formerly ?? cells };
  });
  return { ...source, rows };
}

function textInput(raw: RawInput, decoded: PiecedText): TextInput {
  return {
    ...raw,
    get text(): string {
      return decoded.text;
    },
    pieces: decoded.pieces,
    start: startOf(decoded.pieces(), 1 << 16),
  };
}

async function readText(raw: RawInput, progress?: Progress): Promise<Source> {
  const { name, bytes, options } = raw;
  requireMemory(name, bytes.length, MEMORY_FOR_EACH_BYTE);
  const decoded = await decodeText(bytes, name, options.encoding);
  const { encoding, note, formerText } = decoded;
  const input = textInput(raw, decoded);
  if (BACKUP_START.test(input.start))
    throw new Refusal(`${name} is a backup of a whole library.`, { remedy: { setting: 'restore' } });
  refuseOtherText(input);
  const format = FORMATS.findLast(({ textReader }) => textReader?.recognizes(input));
  const reader = format?.textReader;
  if (!reader)
    throw new Refusal(
      `${name} is a binary file of a kind that cannot be imported. Export the list from its program as CSV or XLSX.`,
    );
  requireSheets(format, raw);
  const read = async (from: TextInput): Promise<Source> =>
    runToEnd(await reader.read(from), `Reading ${name}`, progress);
  const source = await read(input);
  // The former reading only helps to recognize rows, so a refusal of it is no reason to stop.
  const former =
    formerText === undefined
      ? undefined
      : await read(textInput(raw, inOnePiece(formerText))).catch((error) =>
          error instanceof Refusal ? undefined : Promise.reject(error),
        );
  return {
    ...withFormerCells(source, former),
    format: `${source.format}, in ${encoding}`,
    encoding,
    notes: [...(note ? [note] : []), ...(source.notes ?? [])],
  };
}

async function readByFormat(path: string, options: ReadOptions, progress?: Progress): Promise<Source> {
  const raw = { path, name: basename(path), bytes: await readInput(path), options };
  const format = FORMATS.findLast(({ binaryReader }) => binaryReader?.recognizes(raw));
  if (!format?.binaryReader) {
    refuseOtherBinary(raw);
    return readText(raw, progress);
  }
  requireSheets(format, raw);
  return runToEnd(await format.binaryReader.read(raw), `Reading ${raw.name}`, progress);
}

/** Reads a file to import, by the format that recognizes it. */
export async function readSource(path: string, options: ReadOptions, progress?: Progress): Promise<Source> {
  const source = await readByFormat(path, options, progress);
  requireMemoryToImport(source);
  return source;
}
