// Tells what a zip archive or an OLE compound file holds, without unpacking it or loading a library.

const OLE_STREAMS = ['Workbook', 'WORKBOOK', 'Book', 'BOOK', 'WordDocument', 'PowerPoint Document', 'EncryptedPackage'];
const LONGEST_DIRECTORY = 1 << 24;

export function isZip(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 4) === 'PK\x03\x04';
}

/** The archive's directory as raw text, in which the names of its files can be looked for. Empty if it has none. */
export function zipDirectory(bytes: Buffer): string {
  const end = isZip(bytes) ? bytes.lastIndexOf('PK\x05\x06', undefined, 'latin1') : -1;
  if (end < 0 || end + 20 > bytes.length) return '';
  const start = bytes.readUInt32LE(end + 16);
  // A Zip64 archive keeps the true offset elsewhere.
  return bytes.toString('latin1', Math.max(start < end ? start : 0, end - LONGEST_DIRECTORY), end);
}

/** The streams that tell an Office 97 file's kind. */
export function oleStreams(bytes: Buffer): string[] {
  if (bytes.toString('hex', 0, 4) !== 'd0cf11e0') return [];
  // A directory entry begins with its name, padded with zeros.
  return OLE_STREAMS.filter((name) => bytes.includes(Buffer.from(`${name}\0`, 'utf16le')));
}
