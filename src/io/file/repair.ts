import { readFile } from 'node:fs/promises';
import { Refusal } from '../../model/refusal.js';
import type { HistoryEntry } from '../../model/store/change-set.js';
import type { SaveOptions } from '../../model/store/store.js';
import { RECORDS } from '../../model/tables/table.js';
import { compareKeys } from '../../model/text/filing-order.js';
import { counted } from '../../model/text/wording.js';
import type { CodePage } from '../text/code-pages.js';
import type { Placement } from '../text/edit/placement.js';
import { splice } from '../text/edit/splice.js';
import { Codec, type EncodingName, type Raw } from '../text/encoding.js';
import { surveyEncodings } from '../text/encoding-survey.js';
import { BYTE_ORDER_MARKS, type Envelope } from '../text/envelope.js';
import { findFaults, firstSections } from '../text/faults.js';
import { joinLines, withoutLineEnd } from '../text/raw-lines.js';
import type { Section } from '../text/section.js';
import { isInByteOrder } from '../text/section-order.js';
import { splitSections } from '../text/split-sections.js';
import { TableText } from '../text/table-text.js';
import { type Folder, HISTORY_FILE } from './disk/folder.js';
import { fileOf } from './disk/stamps.js';
import type { NewFile } from './disk/transaction.js';
import type { FileStore } from './file-store.js';
import { salvageHistory } from './history/history-log.js';
import { formatHistory } from './history/write-log.js';
import type { LibraryState } from './library-state.js';
import type { StateUpdate } from './write-state.js';

export interface Conversion {
  /** What to convert the catalog to. */
  readonly encoding?: EncodingName;
  /** The code page of whatever is not UTF-8, where a person has named it. */
  readonly from?: CodePage;
}

/** A record with exactly `width` cells, unless that would lose text. */
function evened(line: Raw, width: number): Raw {
  const text = withoutLineEnd(line);
  const cells = text.split('|');
  if (cells.slice(width).some(Boolean)) return line;
  return Array.from({ length: width }, (_, position) => cells[position] ?? '').join('|') + line.slice(text.length);
}

/** The file's lines with rows evened, repeated sections joined to the first, and sections in order. */
function mendedLines(text: TableText): Raw[] {
  const [top, ...headed] = text.sections as [Section, ...Section[]];
  const { width } = text.columns;
  const firsts = firstSections(text);
  const bodies = new Map<Section | undefined, Raw[]>();
  const bodyOf = (section: Section): Raw[] =>
    Array.from(section.lines(), ({ text: line, record }) =>
      record < 0 || (section === top && width === 1) ? line : evened(line, width),
    );
  for (const section of headed) {
    const first = firsts.get(section.nameKeys.spelling);
    const earlier = bodies.get(first) ?? [];
    bodies.set(first, earlier.slice(0, earlier.findLastIndex((line) => line.trim()) + 1).concat(bodyOf(section)));
  }
  const order = [...firsts.values()];
  if (!isInByteOrder(text.sections)) order.sort((a, b) => compareKeys(a.nameKeys.filing, b.nameKeys.filing));
  const lines = bodyOf(top).concat(order.flatMap((section) => [section.heading].concat(bodies.get(section) ?? [])));
  const { lineEnd } = text;
  return lines.map((line, index) => (line.endsWith('\n') || index === lines.length - 1 ? line : line + lineEnd));
}

async function mended(text: TableText, encoding?: EncodingName): Promise<TableText> {
  let lines = mendedLines(text);
  let envelope: Envelope = text.envelope;
  if (encoding) {
    const from = envelope.codec;
    const to = await Codec.for(encoding);
    lines = lines.map((line, index) => {
      try {
        return to.encode(from.decode(line));
      } catch {
        throw new Refusal(
          `Line ${index + 1} has a character that ${encoding} cannot hold, so nothing was changed. Use utf-8.`,
        );
      }
    });
    const byteOrderMark = encoding === 'utf-8' ? Buffer.alloc(0) : BYTE_ORDER_MARKS[encoding];
    envelope =
      encoding === from.name
        ? { ...envelope, codec: to }
        : { ...envelope, codec: to, byteOrderMark, trailer: Buffer.alloc(0) };
  }
  return new TableText(splitSections(joinLines(lines), envelope.codec, 'the catalog'), envelope, text.columns);
}

async function planRepair(
  state: LibraryState,
  folder: Folder,
  { encoding, from }: Conversion,
): Promise<StateUpdate | undefined> {
  const texts = new Map(state.texts);
  const otherFiles: NewFile[] = [];
  const placements = new Map<string, Placement>();
  const done: string[] = [];
  let faults = 0;
  const surveys = await surveyEncodings(state.texts, from);
  for (const [table, text] of state.texts) {
    const name = table === RECORDS ? 'the catalog' : fileOf(table);
    const target = table === RECORDS ? encoding : undefined;
    const survey = surveys.get(table);
    const isLeavingCodePage = target !== undefined && target !== 'windows-1252';
    if (survey?.isFaulty || isLeavingCodePage) survey?.requireSettled(name);
    // Sections are joined and filed by their true names, so the conversion comes first.
    const readable = survey?.isFaulty ? await survey.converted() : text;
    const mendable = [...findFaults(readable)].filter((fault) => fault.mendable).length;
    if (mendable === 0 && !target && readable === text) continue;
    const pieces = text.toFile();
    const next = await mended(readable, target);
    if (Buffer.concat(pieces).equals(Buffer.concat(next.toFile()))) continue;
    faults += mendable;
    if (target || readable !== text) {
      const source = survey?.isFaulty ? ` from ${survey.pages.join(' and ')}` : '';
      done.push(`Converted ${name}${source} to ${target ?? 'utf-8'}`);
    }
    if (survey?.isFaulty) placements.set(table, { ...splice(next, []).placement, convertedFrom: survey.pages });
    texts.set(table, next);
    otherFiles.push({ name: `${table}.before-${state.lastChange + 1}.bak`, pieces });
  }
  if (otherFiles.length === 0) return undefined;
  if (faults > 0) done.push(`Mended ${counted(faults, 'fault')}`);
  const copies = otherFiles.map(({ name }) => folder.shortPathOf(name)).join(' and ');
  const summary = [...done, `The old file is kept as ${copies}`].join('. ');
  return { changeSet: { action: 'repair', summary, changes: [] }, texts, placements, otherFiles };
}

/** Mends what is safe, and keeps a copy of each old file. Undefined when there is nothing to mend. */
export function repair(
  store: FileStore,
  conversion: Conversion = {},
  options?: SaveOptions,
): Promise<HistoryEntry | undefined> {
  return store.write((state) => planRepair(state, store.folder, conversion), options);
}

/** Rewrites a damaged history as what can be read of it. Returns where the old one is kept, if it was damaged. */
export async function repairHistory(store: FileStore, options?: SaveOptions): Promise<string | undefined> {
  const { folder } = store;
  let kept: string | undefined;
  await store.write(async ({ texts, unreadable }) => {
    const { entries, damaged } = await salvageHistory(folder);
    kept = damaged.length > 0 ? `history.before-${Date.now()}.bak` : undefined;
    if (!kept) return undefined;
    const otherFiles = [
      { name: HISTORY_FILE, pieces: await formatHistory(entries) },
      { name: kept, pieces: [await readFile(folder.pathOf(HISTORY_FILE))] },
    ];
    // The entries that were lost no longer lead from the checkpoints to the tables.
    return { texts, otherFiles, renewed: [...texts.keys()].filter((table) => !unreadable?.has(table)) };
  }, options);
  return kept && folder.shortPathOf(kept);
}
