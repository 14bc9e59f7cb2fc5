import { graphemes } from '../../model/text/display.js';
import type { Key } from './key.js';

/** One line of text being typed. */
export interface Editor {
  readonly text: string;
  /** An index into `text`, never inside a character. */
  readonly cursor: number;
  /** The whole text is highlighted, and typing replaces it. */
  readonly isSelected?: boolean;
}

/** No single character, with all its accents, is longer than this. */
const NEARBY = 64;

export function editorOf(text: string): Editor {
  return { text, cursor: text.length };
}

export function selected(text: string): Editor {
  return { ...editorOf(text), isSelected: text !== '' };
}

function previous({ text, cursor }: Editor): number {
  return cursor - ([...graphemes(text.slice(Math.max(0, cursor - NEARBY), cursor))].at(-1)?.length ?? 0);
}

function next({ text, cursor }: Editor): number {
  return cursor + ([...graphemes(text.slice(cursor, cursor + NEARBY))][0]?.length ?? 0);
}

function wordStart({ text, cursor }: Editor): number {
  return text.slice(0, cursor).trimEnd().lastIndexOf(' ') + 1;
}

function toWordStart(editor: Editor): Editor {
  return { ...editor, cursor: wordStart(editor) };
}

function toWordEnd({ text, cursor }: Editor): Editor {
  const space = text.indexOf(' ', text.length - text.slice(cursor).trimStart().length);
  return { text, cursor: space < 0 ? text.length : space };
}

function replace({ text }: Editor, start: number, end: number, inserted = ''): Editor {
  return { text: text.slice(0, start) + inserted + text.slice(end), cursor: start + inserted.length };
}

const EDITS: Readonly<Record<string, (editor: Editor) => Editor>> = {
  left: (editor) => ({ ...editor, cursor: previous(editor) }),
  right: (editor) => ({ ...editor, cursor: next(editor) }),
  'ctrl+left': toWordStart,
  'ctrl+right': toWordEnd,
  'alt+left': toWordStart,
  'alt+right': toWordEnd,
  // macOS sends these for Option+Left and Option+Right.
  'alt+b': toWordStart,
  'alt+f': toWordEnd,
  home: (editor) => ({ ...editor, cursor: 0 }),
  end: (editor) => editorOf(editor.text),
  backspace: (editor) => replace(editor, previous(editor), editor.cursor),
  delete: (editor) => replace(editor, editor.cursor, next(editor)),
  'ctrl+a': ({ text }) => selected(text),
  'ctrl+u': (editor) => replace(editor, 0, editor.cursor),
  'ctrl+w': (editor) => replace(editor, wordStart(editor), editor.cursor),
};

/** The keys that `edit` takes besides typing, as the help groups them. */
export const EDITING_KEYS: readonly { readonly keys: readonly string[]; readonly help: string }[] = [
  { keys: ['left', 'right'], help: 'Move in the text' },
  { keys: ['ctrl+left', 'alt+left', 'alt+b'], help: 'Go back a word' },
  { keys: ['ctrl+right', 'alt+right', 'alt+f'], help: 'Go forward a word' },
  { keys: ['home', 'end'], help: 'Go to the start, or the end' },
  { keys: ['ctrl+a'], help: 'Mark the whole text, to type over it' },
  { keys: ['backspace', 'delete'], help: 'Erase a character' },
  { keys: ['ctrl+w'], help: 'Erase the word before the cursor' },
  { keys: ['ctrl+u'], help: 'Erase to the start' },
];

/** A copied cell or line ends in a line break that nobody means to keep. */
function pasted(text: string): string {
  return text.replace(/\r\n?/g, '\n').replace(/\n+$/, '').replaceAll('\t', ' ');
}

export function edit(from: Editor, key: Key): Editor {
  if (key.text === undefined && !EDITS[key.name]) return from;
  const replaces = from.isSelected && (key.text !== undefined || key.name === 'backspace' || key.name === 'delete');
  const editor = replaces ? editorOf('') : { text: from.text, cursor: from.cursor };
  if (key.text === undefined) return EDITS[key.name]?.(editor) ?? editor;
  return replace(editor, editor.cursor, editor.cursor, key.name === 'paste' ? pasted(key.text) : key.text);
}
