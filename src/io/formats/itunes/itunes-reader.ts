import type { Source, SourceRow, Warning } from '../../../model/import/source/source.js';
import type { Work } from '../../../model/pace.js';
import type { Notice } from '../../../model/remedy.js';
import { counted, quoted } from '../../../model/text/wording.js';
import type { TextInput } from '../common/file-format.js';
import { SizeLimit } from '../common/memory.js';
import { type Element, parseXml } from '../common/xml-elements.js';
import { listOfNames } from '../sheets/choose-sheets.js';

/** The keys that describe the music. The rest describe the file, or how it was played. */
const KEYS = [
  'Name',
  'Composer',
  'Artist',
  'Album Artist',
  'Album',
  'Work',
  'Movement Name',
  'Movement Number',
  'Grouping',
  'Genre',
  'Year',
  'Disc Number',
  'Track Number',
  'Total Time',
  'Comments',
];
const HEADERS: Readonly<Record<string, string>> = { Name: 'Title', 'Total Time': 'Duration' };
const NOT_MUSIC: Readonly<Record<string, string>> = {
  Podcast: 'a podcast',
  Movie: 'a film',
  'TV Show': 'a television show',
  Audiobook: 'an audiobook',
};

function entriesOf({ children }: Element): Map<string, string> {
  const entries = new Map<string, string>();
  for (const [index, { name, text }] of children.entries())
    if (name !== 'key') entries.set(children[index - 1]?.text ?? '', name === 'true' ? name : text);
  return entries;
}

function duration(milliseconds: string): string {
  const seconds = Math.round(Number(milliseconds) / 1000);
  if (!seconds) return '';
  const twoDigits = (count: number): string => String(Math.floor(count) % 60).padStart(2, '0');
  return `${Math.floor(seconds / 3600)}:${twoDigits(seconds / 60)}:${twoDigits(seconds)}`.replace(/^0:0?/, '');
}

export function* readItunes({ text, name }: TextInput): Work<Source> {
  const limit = new SizeLimit(name);
  const tracks: SourceRow[] = [];
  const warnings: Warning[] = [];
  const unused = new Set<string>();
  let playlists = 0;
  const addTrack = (entries: ReadonlyMap<string, string>): void => {
    limit.addRow(KEYS.length);
    const number = tracks.length + warnings.length + 1;
    const kind = Object.keys(NOT_MUSIC).find((key) => entries.get(key) === 'true');
    if (kind) {
      warnings.push({
        row: number,
        text: `is ${NOT_MUSIC[kind]}: ${quoted(entries.get('Name') ?? '')}`,
        isLeftOut: true,
      });
      return;
    }
    for (const key of entries.keys()) if (!KEYS.includes(key)) unused.add(key);
    const cells = KEYS.map((key) =>
      key === 'Total Time' ? duration(entries.get(key) ?? '') : (entries.get(key) ?? ''),
    );
    tracks.push({ number, cells });
  };
  yield* parseXml(text, name, (element, around) => {
    // Below <plist>, the library's <dict>, and the value of one of its keys.
    if (around.length < 3) return false;
    const section = around[1]?.children.at(-1)?.text;
    if (around.length > 3) return section !== 'Tracks';
    if (element.name === 'dict' && section === 'Tracks') addTrack(entriesOf(element));
    if (element.name === 'dict' && section === 'Playlists') playlists++;
    return true;
  });
  const isUsed = KEYS.map((_, position) => tracks.some(({ cells }) => cells[position]));
  const used = (cells: readonly string[]): string[] => cells.filter((_, position) => isUsed[position]);
  const notes: Notice[] = [];
  if (unused.size > 0)
    notes.push({ message: `Details of the files and their playing are left out: ${listOfNames([...unused])}.` });
  if (playlists > 0)
    notes.push({ message: `Only the tracks are read, and not the ${counted(playlists, 'playlist')}.` });
  return {
    name,
    format: 'an iTunes or Apple Music library',
    headers: used(KEYS.map((key) => HEADERS[key] ?? key)),
    rows: tracks.map(({ number, cells }) => ({ number, cells: used(cells) })),
    warnings,
    notes,
  };
}
