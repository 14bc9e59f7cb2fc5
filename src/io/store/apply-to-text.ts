import { isAscii, isUtf8 } from 'node:buffer';
import { NAMES } from '../../model/composers/variants.js';
import type { ChangeSet, CheckedChangeSet, Reshape } from '../../model/store/change-set.js';
import { removesFields, reshapeIsDue } from '../../model/store/reshape.js';
import type { Table } from '../../model/tables/table.js';
import { editSchema } from '../schema/schema-edit.js';
import { Columns } from '../text/cells.js';
import { checkClaims } from '../text/edit/claims.js';
import { moveCells } from '../text/edit/move-cells.js';
import type { Placement } from '../text/edit/placement.js';
import { splice } from '../text/edit/splice.js';
import { Codec, isMostlyUtf8 } from '../text/encoding.js';
import { codecFor } from '../text/envelope.js';
import { type ReadText, withCodec } from '../text/parse-text.js';
import { TableText } from '../text/table-text.js';
import type { Contents } from './contents.js';
import { textOf, withSchema } from './contents.js';
import { refuseGarbledUndo } from './garbled-undo.js';
import type { LoggedEntry } from './logged-entry.js';

/** The library after a change set. */
export interface AppliedChanges {
  readonly changeSet: ChangeSet;
  /** Every table. One is written only if its sections are a new array. */
  readonly texts: ReadonlyMap<string, TableText>;
  readonly placements?: ReadonlyMap<string, Placement>;
  /** Absent where it is unchanged. */
  readonly schema?: string;
  /** The tables that were dropped, by name. Each is empty. */
  readonly dropped?: ReadonlyMap<string, TableText>;
}

/** What applying may need beyond the library's present state. */
interface Sources {
  history(): AsyncIterable<LoggedEntry> | Iterable<LoggedEntry>;
  /** The file of a table that is being started. It is usually not there, and then empty. */
  newTable(table: Table): Promise<ReadText>;
}

async function placementsToReverse({ history }: Sources, id: number): Promise<ReadonlyMap<string, Placement>> {
  for await (const entry of history()) if (entry.id === id) return entry.placements();
  return new Map();
}

/**
 * A change can alter how its file is read: a Windows-1252 file is UTF-8 once its last accent is deleted, and a mixed one
 * is Windows-1252 once its last UTF-8 is. An undo must read and write as the change did, to give the same bytes back.
 */
async function inFormerEncoding(text: TableText, placement: Placement | undefined): Promise<TableText> {
  const { codec } = text.envelope;
  if (!placement || codec.name.startsWith('utf-16')) return text;
  if (placement.mixed) return codec.isMixed ? text : withCodec(text, await Codec.mixed());
  if (placement.encoding === 'windows-1252' && codec.name === 'utf-8') {
    const lines = Buffer.concat(text.pieces());
    const isUnconverted = isAscii(lines) || (codec.isMixed && !isMostlyUtf8(lines));
    return isUnconverted ? withCodec(text, await Codec.for('windows-1252')) : text;
  }
  if (placement.encoding !== 'utf-8') return text;
  // Older entries do not say that their file was mixed.
  const raws = [
    ...placement.places.map((place) => place.from?.raw),
    ...(placement.headings ?? []).map(({ raw }) => raw),
  ];
  const wasMixed = codec.isMixed || raws.some((raw) => raw && !isUtf8(Buffer.from(raw, 'latin1')));
  return wasMixed ? withCodec(text, await Codec.for('utf-8', true)) : text;
}

/** The text as the next start will read it. */
async function inPresentEncoding(text: TableText): Promise<TableText> {
  return withCodec(text, await codecFor(Buffer.concat(text.pieces()), text.envelope.byteOrderMark.length > 0));
}

export async function applyToText(
  state: Contents,
  changeSet: CheckedChangeSet,
  sources: Sources,
): Promise<AppliedChanges> {
  const { changes, reshapes = [], claims = [], placedAs } = changeSet;
  const reversed = placedAs === undefined ? undefined : new Map(await placementsToReverse(sources, placedAs));
  for (const table of changeSet.rebased ?? []) reversed?.delete(table);
  if (placedAs !== undefined) await refuseGarbledUndo(sources.history(), placedAs, changes);
  // By its new variant, a merge is known when it is redone too.
  const merges = changes.some(({ table, before }) => table === NAMES.name && !before);
  const texts = new Map(state.texts);
  const placements = new Map<string, Placement>();
  const dropped = new Map<string, TableText>();
  let { schema } = withSchema(state);
  const { unreadable } = state;

  const applyReshape = async (reshape: Reshape): Promise<void> => {
    const { table, after, undeclared } = reshape;
    const text = texts.has(table) ? textOf({ texts, unreadable }, table) : undefined;
    if (!reshapeIsDue(reshape, text?.columns.table, !!text?.count)) return;
    schema = editSchema(schema, table, undeclared === 'after' ? undefined : after, reshape.renames);
    if (!after) {
      if (text) dropped.set(table, text);
      texts.delete(table);
    } else if (text) {
      const moved = moveCells(text, reshape, after, reversed?.get(table)?.filledOut);
      texts.set(table, moved.text);
      if (moved.filledOut.length > 0)
        placements.set(table, { ...(placements.get(table) ?? splice(text, []).placement), filledOut: moved.filledOut });
    } else {
      const { sections, envelope } = await sources.newTable(after);
      texts.set(table, new TableText(sections, envelope, new Columns(after, true)));
    }
  };

  for (const reshape of reshapes) if (!removesFields(reshape)) await applyReshape(reshape);
  for (const table of new Set(changes.map((change) => change.table))) {
    const present = textOf({ texts, unreadable }, table);
    const old = await inFormerEncoding(present, reversed?.get(table));
    const ofTable = changes.filter((change) => change.table === table);
    const { text, placement } = splice(
      old,
      ofTable,
      reversed?.get(table),
      old.columns.hasComposer ? { respells: changeSet.respells, merges } : undefined,
    );
    await checkClaims(old, claims, ofTable);
    texts.set(table, old === present ? text : await inPresentEncoding(text));
    placements.set(table, { ...placement, filledOut: placements.get(table)?.filledOut });
  }
  for (const reshape of reshapes) if (removesFields(reshape)) await applyReshape(reshape);
  return { changeSet, texts, placements, dropped, schema: schema === state.schema ? undefined : schema };
}
