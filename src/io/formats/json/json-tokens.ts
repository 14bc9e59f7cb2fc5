import { createScanner } from 'jsonc-parser';
import { Refusal } from '../../../model/refusal.js';
import { quoted } from '../../../model/text/wording.js';

/** The scanner's error for a tab or another control character in a string, which does no harm. */
const CONTROL_CHARACTER = 6;
const NUMBER = /-?\d[\d.eE+-]*/y;
const WORDS = new Map([
  ['true', 'true'],
  ['false', 'false'],
  ...['null', 'NaN', 'Infinity', '-Infinity'].map((word): [string, string] => [word, '']),
]);
const WORD = /-?[a-z]+/iy;

/** The tokens of a text, without its spaces and comments. */
export class Tokens {
  private readonly scanner;
  private counted = 0;
  private lineCount = 1;
  offset = 0;

  constructor(
    private readonly text: string,
    private readonly fileName: string,
  ) {
    this.scanner = createScanner(text);
  }

  get line(): number {
    for (; this.counted < this.offset; this.counted++) {
      const character = this.text[this.counted];
      if (character === '\n' || (character === '\r' && this.text[this.counted + 1] !== '\n')) this.lineCount++;
    }
    return this.lineCount;
  }

  /** Moves on, and returns the token's first character, or nothing at the end. */
  next(): string {
    const { text, scanner } = this;
    for (;;) {
      // The scanner would make a string of each run of spaces.
      let at = scanner.getPosition();
      while (text.charCodeAt(at) <= 32) at++;
      scanner.setPosition(at);
      scanner.scan();
      this.offset = at;
      if (!text.startsWith('//', at) && !text.startsWith('/*', at)) return text.charAt(at);
    }
  }

  string(): string {
    const error: number = this.scanner.getTokenError();
    if (error && error !== CONTROL_CHARACTER)
      throw this.broken('a text lacks its closing quote, or has a stray backslash');
    return this.scanner.getTokenValue();
  }

  /** A number as it was written, or a word such as true. */
  literal(): string {
    NUMBER.lastIndex = this.offset;
    WORD.lastIndex = this.offset;
    const number = NUMBER.exec(this.text)?.[0];
    const written = number ?? WORD.exec(this.text)?.[0] ?? '';
    const value = number ?? WORDS.get(written);
    if (value === undefined) throw this.expected('a value');
    this.scanner.setPosition(this.offset + written.length);
    return value;
  }

  expected(what: string): Refusal {
    const found = this.text.slice(this.offset, this.offset + 20).split(/[\r\n]/)[0] as string;
    return this.broken(found ? `${what} should come before ${quoted(found)}` : 'it ends too soon');
  }

  private broken(reason: string): Refusal {
    return new Refusal(
      `${this.fileName} is not sound JSON at line ${this.line}: ${reason}. Correct it, or export it again.`,
    );
  }
}
