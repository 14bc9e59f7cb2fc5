import type { Key } from '../input/key.js';

/**
 * What to send ink-text-input for a key, while it holds `value`. It erases one UTF-16 unit at a time, and would type the
 * letter of any other control key. Send one character for each commit: it works from its last render.
 */
export function inputBytesFor({ name, text }: Key, value: string): string {
  if (name === 'enter') return '\r';
  if (text !== undefined) return text.replace(/\n/g, '\r').replace(/[\0-\x0c\x0e-\x1f\x7f]/g, '');
  const erased = { backspace: /.?$/su, 'ctrl+w': /\S*\s*$/, 'ctrl+u': /.*/s }[name]?.exec(value)?.[0] ?? '';
  return '\x7f'.repeat(erased.length);
}
