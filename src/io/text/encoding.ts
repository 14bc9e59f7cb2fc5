import { isUtf8 } from 'node:buffer';
import { Refusal } from '../../model/refusal.js';
import { fold } from '../../model/text/fold.js';
import { quoted } from '../../model/text/wording.js';
import { decodeLegacy, highCharacters } from './code-pages.js';
import { decodeMixedRun, decodeUtf8, HIGH_BYTES, isValidUtf8 } from './utf8-runs.js';

export const ENCODINGS = ['utf-8', 'utf-16le', 'utf-16be', 'windows-1252'] as const;
export type EncodingName = (typeof ENCODINGS)[number];

/** Bytes held as a string, one character for each, so that string methods work on them and no byte changes. */
export type Raw = string;

const NON_ASCII = /[^\0-\x7f]/;
const MOST_REMEMBERED = 20_000;

/** Looks at sixteen bytes at a time, through `words`, a view of all their memory. A regular expression is ten times slower. */
function nextHighByte(bytes: Buffer, words: Int32Array, start: number, end: number): number {
  const { byteOffset } = bytes;
  let at = start;
  for (; at < end && (at + byteOffset) % 4 !== 0; at++) if ((bytes[at] as number) >= 0x80) return at;
  for (let word = (at + byteOffset) >> 2; at + 16 <= end; at += 16, word += 4) {
    const together =
      (words[word] as number) | (words[word + 1] as number) | (words[word + 2] as number) | (words[word + 3] as number);
    if (together & 0x80808080) break;
  }
  while (at < end && (bytes[at] as number) < 0x80) at++;
  return at;
}

/** Reads and writes the text of a file's lines. UTF-16 files are held in memory as UTF-8. */
export class Codec {
  private readonly foldedRuns = new Map<Raw, string>();
  /** A view of the memory that was last folded. */
  private words?: Int32Array;

  private constructor(
    readonly name: EncodingName,
    /** The characters of bytes 0x80 to 0xFF in Windows-1252, where the file has any. */
    private readonly legacy?: string,
    /** UTF-8 and a code page are both there, even within one run of high bytes. New text is written in UTF-8. */
    readonly isMixed = false,
  ) {}

  /** With `hasLegacyBytes`, UTF-8 is told from Windows-1252 by whole runs, as older backups and history entries did. */
  static async for(name: EncodingName, hasLegacyBytes = name === 'windows-1252'): Promise<Codec> {
    return new Codec(name, hasLegacyBytes ? await highCharacters('windows-1252') : undefined);
  }

  static async mixed(): Promise<Codec> {
    return new Codec('utf-8', await highCharacters('windows-1252'), true);
  }

  get hasLegacyBytes(): boolean {
    return this.legacy !== undefined;
  }

  get isPlainUtf8(): boolean {
    return this.name === 'utf-8' && !this.legacy;
  }

  /** In a UTF-8 file, a run that is not UTF-8 was put there by an older program, and is read as Windows-1252. */
  private readonly decodeRun = (run: Raw): string => {
    const { legacy } = this;
    if (!legacy) return decodeUtf8(run);
    if (this.isMixed) return decodeMixedRun(run, legacy);
    return this.name === 'utf-8' && isValidUtf8(run) ? decodeUtf8(run) : decodeLegacy(run, legacy);
  };

  private readonly foldRun = (run: Raw): string => {
    let folded = this.foldedRuns.get(run);
    if (folded === undefined) {
      folded = fold(this.decodeRun(run));
      // ASCII made from wide text is still held wide, and would double the size of all the text that it joins.
      if (!NON_ASCII.test(folded)) folded = rawOf(Buffer.from(folded, 'latin1'));
      // The key is copied, because a slice would keep all the text around it in memory.
      if (this.foldedRuns.size < MOST_REMEMBERED) this.foldedRuns.set(rawOf(Buffer.from(run, 'latin1')), folded);
    }
    return folded;
  };

  decode(raw: Raw): string {
    return raw.replace(HIGH_BYTES, this.decodeRun);
  }

  decodeBytes(bytes: Buffer, start: number, end: number): string {
    return this.legacy ? this.decode(bytes.toString('latin1', start, end)) : bytes.toString('utf8', start, end);
  }

  /** Folds as `fold` does, but keeps the separators, and skips decoding for the ASCII that most text is. */
  fold(bytes: Buffer, start: number, end: number): string {
    const raw = bytes.toString('latin1', start, end);
    if (this.words?.buffer !== bytes.buffer) this.words = new Int32Array(bytes.buffer, 0, bytes.buffer.byteLength >> 2);
    const { words } = this;
    let folded = '';
    for (let at = start; at < end; ) {
      const high = nextHighByte(bytes, words, at, end);
      folded += raw.slice(at - start, high - start);
      for (at = high; at < end && (bytes[at] as number) >= 0x80; ) at++;
      if (at > high) folded += this.foldRun(raw.slice(high - start, at - start));
    }
    return folded.toLowerCase();
  }

  encode(text: string): Raw {
    if (!NON_ASCII.test(text)) return text;
    if (this.name !== 'windows-1252') return rawOf(Buffer.from(text, 'utf8'));
    return text.replace(/[^\0-\x7f]/gu, (character) => {
      const index = this.legacy?.indexOf(character) ?? -1;
      if (index >= 0) return String.fromCharCode(0x80 + index);
      throw new Refusal(`The catalog is in Windows-1252, which has no ${quoted(character)}.`, {
        remedy: { setting: 'utf8' },
      });
    });
  }
}

function rawOf(bytes: Buffer): Raw {
  return bytes.toString('latin1');
}

/** Whether bytes that are not all UTF-8 are UTF-8 for the most part. */
export function isMostlyUtf8(bytes: Buffer): boolean {
  let lead = 0;
  for (let start = 0; start < bytes.length; start++) {
    if ((bytes[start] as number) < 0x80) continue;
    let end = start;
    while ((bytes[end] ?? 0) >= 0x80) end++;
    lead += end - start > 1 && isUtf8(bytes.subarray(start, end)) ? 1 : -1;
    start = end;
  }
  return lead >= 0;
}
