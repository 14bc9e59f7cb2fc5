import { isUtf8 } from 'node:buffer';
import { Refusal } from '../../../model/refusal.js';
import type { Notice } from '../../../model/remedy.js';
import { quoted } from '../../../model/text/wording.js';
import { likeliestCodePage } from '../../text/choose-code-pages.js';
import { Codec, isMostlyUtf8 } from '../../text/encoding.js';
import { markedEncoding, unmarkedUtf16 } from '../../text/envelope.js';
import { Readings, WORD } from '../../text/readings.js';
import { inOnePiece, type PiecedText, piecedUtf8 } from './pieced-text.js';
import { decodeBesideUtf8, withoutUtf8Lines } from './stray-utf8.js';

export interface Decoded extends PiecedText {
  readonly encoding: string;
  /** Where the encoding had to be guessed, says so. */
  readonly note?: Notice;
  /** The text as version 0.1 read it, where that garbled some lines. */
  readonly formerText?: string;
}

const SAMPLE = 1 << 18;

/** By the spelling of its words, as for a catalog. Bytes that spell nothing in any code page may be East Asian. */
async function guessCodePage(bytes: Buffer): Promise<string> {
  const firstHigh = bytes.findIndex((byte) => byte >= 0x80);
  const start = Math.max(0, bytes.lastIndexOf(0x0a, firstHigh));
  const sample = bytes.subarray(start, start + SAMPLE);
  const words = Array.from(sample.toString('latin1').match(WORD) ?? [], (raw) => ({ raw, isUtf8: false }));
  const { page, isText } = likeliestCodePage(words, await Readings.load());
  if (isText) return page;
  const found = (await import('chardet')).analyse(sample).find(({ name }) => /^(Shift_JIS|EUC|GB|Big5)/.test(name));
  return found && found.confidence > 10 ? found.name.toLowerCase() : page;
}

function utf32(bytes: Buffer): string | undefined {
  const start = bytes.subarray(0, 4).toString('hex');
  return { fffe0000: 'utf-32le', '0000feff': 'utf-32be' }[start];
}

/** A web page's charset. It is often a template's, so it is not believed of a page that is valid UTF-8. */
async function pageCharset(bytes: Buffer): Promise<string | undefined> {
  const start = bytes.toString('latin1', 0, 4096);
  const charset = /^\s*</.test(start) ? /<meta\s[^<>]*charset\s*=\s*["']?([\w-]+)/i.exec(start)?.[1] : undefined;
  if (!charset || /^utf|ascii/i.test(charset) || isUtf8(bytes)) return undefined;
  // Browsers read Latin-1 as Windows-1252, and pages rely on that.
  if (/^(iso-?8859-1|latin-?1)$/i.test(charset)) return 'windows-1252';
  return (await import('iconv-lite')).default.encodingExists(charset) ? charset.toLowerCase() : undefined;
}

/** Decodes by what was asked for, by a byte-order mark, by what the file declares, as UTF-8, or by a guess. */
export async function decodeText(bytes: Buffer, name: string, asked?: string): Promise<Decoded> {
  const declared = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(bytes.toString('latin1', 0, 200))?.[1];
  const marked = utf32(bytes) ?? markedEncoding(bytes) ?? unmarkedUtf16(bytes);
  const given = asked ?? marked ?? (declared && !/^utf/i.test(declared) ? declared : await pageCharset(bytes));
  const isEightBit = !given || /^utf-?8$/i.test(given);
  if (isEightBit && isUtf8(bytes)) return Object.assign(piecedUtf8(bytes), { encoding: 'UTF-8' });
  if (isEightBit && (given || isMostlyUtf8(bytes))) {
    const text = (await Codec.mixed()).decodeBytes(bytes, marked ? 3 : 0, bytes.length);
    return {
      ...inOnePiece(text),
      encoding: 'UTF-8',
      note: { message: 'Some characters are not UTF-8, and were read as Windows-1252. Check the accents.' },
    };
  }
  const iconv = (await import('iconv-lite')).default;
  const encoding = given ?? (await guessCodePage(withoutUtf8Lines(bytes)));
  if (!iconv.encodingExists(encoding)) {
    throw new Refusal(`The encoding ${quoted(encoding)} of ${name} is not known.`, {
      remedy: { setting: 'knownEncoding' },
    });
  }
  const mixed = await decodeBesideUtf8(bytes, encoding);
  const text = mixed ?? iconv.decode(bytes, encoding);
  const legacy = mixed ? iconv.decode(withoutUtf8Lines(bytes), encoding) : text;
  const example = /\p{L}{0,20}[^\0-\x7f]\p{L}{0,20}/u.exec(legacy)?.[0] ?? '';
  const note: Notice = {
    message: `The file does not say its encoding, and was read as ${encoding}${mixed ? ', but for the parts that are UTF-8' : ''}.`,
    remedy: { setting: 'encoding', example: quoted(example) },
  };
  const formerText = mixed && iconv.decode(bytes, given ?? (await guessCodePage(bytes)));
  return { ...inOnePiece(text), encoding, note: given ? undefined : note, formerText };
}
