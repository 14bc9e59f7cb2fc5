import { isUtf8 } from 'node:buffer';
import { CODE_PAGES, DETECTED_PAGES, decodeLegacy, highCharacters } from '../../text/code-pages.js';
import { wordsOf } from '../../text/find-utf8.js';
import { Readings, WORD, type Word } from '../../text/readings.js';
import { isValidUtf8, UTF8_START } from '../../text/utf8-runs.js';

// A list in a code page gets lines in UTF-8 when a newer program appends to it, or two files are joined.

const LINE = /[^\r\n]+/g;

/** The lines that can tell which code page a file is in. */
export function withoutUtf8Lines(bytes: Buffer): Buffer {
  const legacy = bytes
    .toString('latin1')
    .replace(LINE, (line) => (UTF8_START.test(line) && isValidUtf8(line) ? '' : line));
  return Buffer.from(legacy, 'latin1');
}

/** Decodes a file in a code page, and its UTF-8 words as UTF-8. Undefined if it has none. */
export async function decodeBesideUtf8(bytes: Buffer, encoding: string): Promise<string | undefined> {
  const page = CODE_PAGES.find((name) => name === encoding.toLowerCase());
  if (!page || isUtf8(bytes)) return undefined;
  const raw = bytes.toString('latin1');
  if (!UTF8_START.test(raw)) return undefined;
  const readings = await Readings.load();
  const characters = await highCharacters(page);
  // `wordsOf` weighs UTF-8 only against the commonest pages, and in the others it is often valid by accident.
  const isJudged = DETECTED_PAGES.includes(page);
  let hasUtf8 = false;
  const text = raw.replace(LINE, (line) => {
    const isValid = UTF8_START.test(line) && isValidUtf8(line);
    const words = isValid || (isJudged && UTF8_START.test(line)) ? wordsOf(line, 'onlyLegacy', readings) : [];
    const asLegacy = words.map((word) => ({ ...word, isUtf8: false }));
    if (!words.some((word) => word.isUtf8) || readings.oddness(words, page) > readings.oddness(asLegacy, page))
      return decodeLegacy(line, characters);
    hasUtf8 = true;
    let index = 0;
    return line.replace(WORD, () => readings.text(words[index++] as Word, page));
  });
  return hasUtf8 ? text : undefined;
}
