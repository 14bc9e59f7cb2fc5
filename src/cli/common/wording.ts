import type { ColumnRemedy, Wording } from '../../model/remedy.js';
import { quoted } from '../../model/text/wording.js';

function shellWord(text: string): string {
  return /^[\w=.-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

function mapFlags({ field, column, cell, example, possibleHeader, composerColumn }: ColumnRemedy): string {
  const byName = cell ? `--map ${shellWord(`${cell}=${field}`)}` : '';
  const byPosition = `--map ${column}=${field}`;
  const check = example ? ` That makes ${quoted(example)} the first ${field}.` : '';
  if (possibleHeader === undefined) return `Name it, as with ${byName && `${byName} or `}${byPosition}.${check}`;
  const positions = `${composerColumn ? `--map ${composerColumn}=composer ` : ''}${byPosition}`;
  return `If there is no header, give positions, as with ${positions}.${check} If that row is the header, add --header ${possibleHeader}.`;
}

export const COMMAND_WORDING: Wording = {
  catalog: 'Name another with --catalog, or start one with: musiclib-tui init',
  catalogFile: 'Name a text file of *Composer sections, or start one with: musiclib-tui init',
  readOnly: 'Start without --read-only to make changes.',
  utf8: 'To allow every character, run: musiclib-tui check --fix --encoding utf-8',
  accept: 'Put back the right files, or to go on with these, run: musiclib-tui check --accept',
  undo: ({ change }) =>
    `To get it all back, run: musiclib-tui undo ${change}. If it was meant: musiclib-tui check --accept`,
  fix: 'To rewrite it without the damage, run: musiclib-tui check --fix',
  restore: 'Use: musiclib-tui restore',
  import: 'To add records from it, use: musiclib-tui import',
  replace: ({ target }) => `${target === 'file' ? 'Give another name' : 'Use another database'}, or add --replace.`,
  barcodeField: 'Add one with: musiclib-tui fields add barcode',
  shelfField: 'Give one the type shelfmark, under Tools › Fields.',
  missingFields: 'Add those that it lacks, under Tools › Fields.',
  fields: 'Use the fields command.',
  newTable: 'To keep a table, use: musiclib-tui tables add',
  newComposer: 'To start a new section, add --new-composer.',
  newName: 'To use the new name, add --new-composer.',
  borrower: 'Say which with --from, or collect from everyone with: return --all',
  fallShort: 'To hand out what there is, add --force.',
  borrowers: 'Add its members with: musiclib-tui borrowers add NAME --group GROUP',
  value: ({ field }) => `Give it as ${field}=VALUE.`,
  sheet: 'To import others, use --sheet for each, or --all-sheets.',
  header: 'If it is a header, use --header with its row.',
  knownEncoding: 'Give one such as utf-8, windows-1252 or macintosh with --encoding.',
  encoding: ({ example }) => `If ${example} is wrong, give another with --encoding.`,
  codePage: ({ pages }) => `Say which is right, with ${pages.map((page) => `--from ${page}`).join(' or ')}.`,
  invertNames: ({ example }) => `--invert-names would file ${example}.`,
  turnNames: ({ example }) =>
    `To file only the people by surname, such as ${example}, see: musiclib-tui names turn --dry-run`,
  noHeader: 'If it is data, use --header 0.',
  keepNames: 'To store the names as written, use --keep-names.',
  fillDown: ({ row }) => `If an empty composer, as in row ${row}, means the one above, use --fill-down.`,
  noFillDown: 'To leave them empty, use --no-fill-down.',
  keepBanners: 'If they are works, use --keep-banners.',
  keepPerformer: ({ column }) => `To file them under [Unknown] instead, use --map ${column}=performer1.`,
  remap: ({ column }) => `To send it elsewhere, use --map ${column}=FIELD.`,
  importAgain: 'To change how they came in, run musiclib-tui undo, and import the file again with the flag.',
  column: mapFlags,
};
