import { matchAt } from '../../model/text/match-at.js';

/** After its ESC: a function key of the Linux console, a control sequence (rxvt ends some with `$`), or a keypad one. */
const SEQUENCE = /\x1b(?:\[\[([A-E])|\[([0-?]*)([$@-Z\\-~])|O([0-9;]*)([@-~]))/y;
const SEQUENCE_START = /\x1b(?:\[\[|\[[0-?]*|O[0-9;]*)/y;

const BY_LETTER: Readonly<Record<string, string>> = {
  A: 'up',
  B: 'down',
  C: 'right',
  D: 'left',
  H: 'home',
  F: 'end',
  Z: 'shift+tab',
  P: 'f1',
  // rxvt's arrows with Shift or Ctrl.
  a: 'up',
  b: 'down',
  c: 'right',
  d: 'left',
};
const KEYPAD: Readonly<Record<string, string>> = {
  ...BY_LETTER,
  M: 'enter',
  Q: 'f2',
  R: 'f3',
  S: 'f4',
  c: 'ctrl+right',
  d: 'ctrl+left',
};
const BY_NUMBER: Readonly<Record<string, string>> = {
  1: 'home',
  3: 'delete',
  4: 'end',
  5: 'pageup',
  6: 'pagedown',
  7: 'home',
  8: 'end',
  11: 'f1',
  12: 'f2',
  13: 'f3',
  14: 'f4',
  15: 'f5',
  17: 'f6',
  18: 'f7',
  19: 'f8',
  20: 'f9',
  21: 'f10',
};
/** rxvt puts the last three in place of `~`, for Shift, Ctrl and both. */
const NUMBER_ENDINGS = '~$^@';
/** Bits of xterm's modifier parameter, less one. Some terminals report Alt as Meta. */
const ALT_OR_META = 0b1010;
const CTRL = 0b100;

export interface Sequence {
  /** Absent for a key that has no use here. */
  readonly name?: string;
  readonly length: number;
  /** False where the sequence breaks off before its last character. */
  readonly isWhole: boolean;
}

/** Only Left and Right do something else with a modifier. */
function modified(name: string | undefined, parameters: string): string | undefined {
  if (name !== 'left' && name !== 'right') return name;
  const modifiers = (Number.parseInt(parameters.split(';').at(-1) ?? '', 10) || 1) - 1;
  if (modifiers & CTRL) return `ctrl+${name}`;
  return modifiers & ALT_OR_META ? `alt+${name}` : name;
}

function nameOf(match: RegExpExecArray): string | undefined {
  const [, consoleKey, parameters = '', final = '', keypadParameters = '', keypadKey] = match;
  if (consoleKey) return `f${'ABCDE'.indexOf(consoleKey) + 1}`;
  if (keypadKey) return modified(KEYPAD[keypadKey], keypadParameters);
  if (NUMBER_ENDINGS.includes(final)) return BY_NUMBER[parameters.split(';')[0] ?? ''];
  return modified(BY_LETTER[final], parameters);
}

/** The escape sequence that begins at `at`, if one does. */
export function sequenceAt(input: string, at: number): Sequence | undefined {
  const whole = matchAt(SEQUENCE, input, at);
  if (whole) return { name: nameOf(whole), length: whole[0].length, isWhole: true };
  const start = matchAt(SEQUENCE_START, input, at);
  return start ? { length: start[0].length, isWhole: false } : undefined;
}
