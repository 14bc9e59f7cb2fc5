const NAMED = {
  Enter: '\r',
  Tab: '\t',
  ShiftTab: '\x1b[Z',
  Esc: '\x1b',
  Backspace: '\x7f',
  Del: '\x1b[3~',
  Up: '\x1b[A',
  Down: '\x1b[B',
  Right: '\x1b[C',
  Left: '\x1b[D',
  Home: '\x1b[H',
  End: '\x1b[F',
  PgUp: '\x1b[5~',
  PgDn: '\x1b[6~',
  F1: '\x1bOP',
  F2: '\x1bOQ',
  F3: '\x1bOR',
  F4: '\x1bOS',
  F5: '\x1b[15~',
  F6: '\x1b[17~',
  F7: '\x1b[18~',
  F8: '\x1b[19~',
  F9: '\x1b[20~',
  F10: '\x1b[21~',
};

/** The bytes for text in which `<Enter>`, `<^S>` and `<Alt+f>` stand for keys. */
export function bytesFor(keys) {
  return keys.replace(/<(\^[A-Z]|Alt\+[a-z]|[A-Z]\w+)>/g, (_, name) => {
    if (name[0] === '^') return String.fromCharCode(name.charCodeAt(1) - 64);
    if (name.startsWith('Alt+')) return `\x1b${name[4]}`;
    if (!NAMED[name]) throw new Error(`No key ${name}`);
    return NAMED[name];
  });
}
