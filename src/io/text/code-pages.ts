/** The one-byte encodings that text may be in. The likeliest come first, which settles a tie. */
export const CODE_PAGES = [
  'windows-1252',
  'macintosh',
  'windows-1250',
  'cp850',
  'iso-8859-2',
  'windows-1251',
  'koi8-r',
  'windows-1253',
  'windows-1257',
  'cp852',
  'cp866',
] as const;
export type CodePage = (typeof CODE_PAGES)[number];

/** A catalog is converted from these on the evidence of its words, and from the others only when one is named. */
export const DETECTED_PAGES: readonly CodePage[] = ['windows-1252', 'windows-1250', 'windows-1251'];

/** The characters of bytes 0x80 to 0xFF. */
export async function highCharacters(page: CodePage): Promise<string> {
  const iconv = (await import('iconv-lite')).default;
  const high = Buffer.from(Array.from({ length: 128 }, (_, index) => 0x80 + index));
  // A few bytes have no character in a code page. Windows maps them to the controls of the same number.
  return iconv.decode(high, page).replace(/\ufffd/g, (_, index: number) => String.fromCharCode(0x80 + index));
}

/** Decodes bytes that are held one to a character, with a table from `highCharacters`. */
export function decodeLegacy(raw: string, characters: string): string {
  return raw.replace(/[\x80-\xff]/g, (byte) => characters[byte.charCodeAt(0) - 0x80] as string);
}
