import { Refusal } from '../../model/refusal.js';
import { oleStreams, zipDirectory } from './common/containers.js';
import type { RawInput, TextInput } from './common/file-format.js';
import { rootTag } from './common/xml-root.js';

/** A signature, what such a file is, and the way out. The first that fits is taken. */
type Kind = readonly [signature: RegExp, what: string, wayOut: string];

const PASTE = 'Paste its table into a spreadsheet, and import that';
const EXPORT = 'Export the list from its program as CSV or XLSX';
const UNPACK = 'Unpack it, and import the list inside';
const NOT_A_LIST = 'Import a list that describes it, such as a spreadsheet';
const DOWNLOAD = 'Open it, and download the sheet as .xlsx or .csv';

/** Matched against the first bytes, followed by the names inside a container. No CSV begins as any of these does. */
const BINARY_KINDS: readonly Kind[] = [
  [/^\xd0\xcf\x11\xe0.*EncryptedPackage/s, 'protected by a password', 'Open it, and save a copy without one'],
  [/^\xd0\xcf\x11\xe0.*WordDocument|^PK\x03\x04.*word\/document/s, 'a Word document', PASTE],
  [/^\xd0\xcf\x11\xe0.*PowerPoint|^PK\x03\x04.*(ppt\/|opendocument\.presentation)/s, 'a presentation', PASTE],
  [/^\xd0\xcf\x11\xe0/, 'an old Office file with no workbook in it', 'Save it as .xlsx or .csv'],
  [/^PK\x03\x04.*workbook\.bin/s, 'a binary Excel workbook (.xlsb)', 'Save it as .xlsx or .csv'],
  [/^PK\x03\x04.*opendocument\.text/s, 'an OpenDocument text (.odt)', PASTE],
  [/^PK\x03\x04.*opendocument\.base/s, 'a LibreOffice database', EXPORT],
  [
    /^PK\x03\x04.*(\.iwa|Index\.zip)/s,
    'an Apple Numbers or Pages file',
    'Choose File › Export To › Excel or CSV in Numbers',
  ],
  [/^PK\x03\x04.*(recordare\.musicxml|\.mscx|\.musicxml)/s, 'a score', NOT_A_LIST],
  [/^PK(\x03\x04|\x05\x06)/, 'a zip archive', UNPACK],
  [
    /^(\x1f\x8b|BZh\d1AY&SY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|.{256}\0ustar)/s,
    'a compressed file or an archive',
    UNPACK,
  ],
  [/^%PDF-\d/, 'a PDF file', 'Import the spreadsheet that it was made from'],
  [/^\0\x01\0\0Standard (Jet|ACE) DB/, 'an Access database', 'Export its table from Access as Excel, CSV or XML'],
  [
    /^\0\x01\0\0\0\x02\0\x01\0\x05\0\x02\0\x02\xc0/,
    'a FileMaker database',
    'Choose File › Export Records in FileMaker, as Excel or XML',
  ],
  [/^SQLite format 3\0/, 'an SQLite database', 'Export its table as CSV, with sqlite3 -header -csv'],
  [
    /^[\x03\x04\x30-\x32\x83\x8b\xf5].[\x01-\x0c][\x01-\x1f].{3}\0/s,
    'a dBase table',
    'Open it in a spreadsheet, and save it as .xlsx or .csv',
  ],
  [
    /^(hdfm|hfma)[\0-\x01\xa0]/,
    'the database of iTunes or Apple Music',
    'Choose File › Library › Export Library there',
  ],
  [
    /^(\x89PNG\r\n|\xff\xd8\xff|GIF8[79]a.{1,8}\0|II\*\0|MM\0\*|BM.{4}\0{4}|RIFF.{4}WEBPVP8|\0.{3}ftyp(hei|avif|mif1))/s,
    'a picture',
    'Type or scan its list into a spreadsheet, and import that',
  ],
  [/^MThd\0\0\0/, 'a MIDI file', NOT_A_LIST],
  [
    /^(ID3[\x02-\x04]\0|\xff[\xfb\xf3\xf2]|fLaC[\0\x80]|OggS\0|RIFF.{4}(WAVEfmt|WAVE[a-zA-Z]{4}.\0|AVI LIST)|FORM\0.{3}AIF|\0.{3}ftyp)/s,
    'a recording',
    'Export a list of recordings from a music player, and import that',
  ],
];

/** Matched against the text after its opening comments. Each needs more than a first cell could have by chance. */
const TEXT_KINDS: readonly Kind[] = [
  [
    /^@(string|preamble|comment)\s*\{|^@\w+\s*[{(][^\s,]*,\s*[\w-]+\s*=/i,
    'a BibTeX bibliography',
    'Export it as CSV from a reference manager, such as Zotero or JabRef',
  ],
  [
    /^((Provider|Database|Content|Tagformat):.*\s+){0,4}TY {1,2}- \w+\s+[A-Z]\w {1,2}- /,
    'an RIS bibliography',
    'Export it as CSV from a reference manager, such as Zotero',
  ],
  [/^\{\\rtf\d/, 'a rich text (RTF) document', PASTE],
  [
    /^((create|drop|set|use|pragma|begin|start|lock)\b[^;]*;\s*[\r\n][\s\S]*?)?(create table|insert into)\s[\w\s.`"[\]]{1,99}(\(|\svalues)[\s\S]*(;|[\r\n] )/i,
    'an SQL dump',
    'Load it into a database, and export the table as CSV or XML',
  ],
  [
    /^version https:\/\/git-lfs\.github\.com\/spec/,
    'a Git LFS pointer, which only stands for the real file',
    'Get that with git lfs pull, or download it',
  ],
  [
    /^\{(?=[^{}[\]]*"doc_id"\s*:)(?=[^{}[\]]*("(resource_id|resource_key|email)"|docs\.google\.com))[^{}[\]]*\}\s*$/,
    'a shortcut to a Google Sheet',
    DOWNLOAD,
  ],
  [/^\[InternetShortcut\]\s/, 'a shortcut to a web page', DOWNLOAD],
  [
    /^(From: <Saved by|MIME-Version: 1\.0\s)/,
    'an email or a web archive',
    'Save the page as HTML only, or the attachment by itself',
  ],
  [/^(#EXTM3U\s|\[playlist\]\s+\w+=)/i, 'a playlist', 'Export the list from the music player as text or XML'],
  [/^(X: ?\d+\s+[A-Z]:|\\version ")/, 'a score in ABC or LilyPond', NOT_A_LIST],
  [/^(---\s+)?(\w+:\s+)?- +\w+: .*[\r\n]+ +\w+: /, 'a YAML file', 'Convert it to JSON or CSV'],
];

/** Matched against the name of the root element. */
const XML_KINDS: readonly Kind[] = [
  [/^(score-(part|time)wise|mei|museScore)$/, 'a score in MusicXML or another notation format', NOT_A_LIST],
  [/^svg$/, 'a picture', NOT_A_LIST],
  [/^wordDocument$/, 'a Word document', PASTE],
];

/** Blank lines, and the comments of BibTeX, ABC and SQL. */
const OPENING_COMMENTS = /^(?:\s|%.*|--(?!-\s+-).*|\/\*[\s\S]*?\*\/;?)*/;
const SAMPLE = 8192;

function refuseAny(kinds: readonly Kind[], sample: string, name: string): void {
  const kind = kinds.find(([signature]) => signature.test(sample));
  if (kind) throw new Refusal(`${name} is ${kind[1]}. ${kind[2]}.`);
}

export function refuseOtherBinary({ bytes, name }: RawInput): void {
  refuseAny(
    BINARY_KINDS,
    [bytes.toString('latin1', 0, 512), zipDirectory(bytes), ...oleStreams(bytes)].join('\n'),
    name,
  );
}

export function refuseOtherText({ start, name }: TextInput): void {
  const sample = start.slice(0, SAMPLE);
  const { name: root, tag } = rootTag(sample);
  refuseAny(XML_KINDS, root, name);
  if (tag.includes('opendocument.text')) throw new Refusal(`${name} is an OpenDocument text. ${PASTE}.`);
  refuseAny(TEXT_KINDS, sample.replace(OPENING_COMMENTS, ''), name);
}
