/** The lines of a text that a reader has reached. It grows when a quoted cell runs on past them. */
export class TextWindow {
  text = '';
  /** How many characters came before it. */
  passed = 0;
  private readonly pieces: Iterator<string>;

  /** Each piece but the last must end with a line feed. */
  constructor(pieces: Iterable<string>) {
    this.pieces = pieces[Symbol.iterator]();
  }

  /** Moves on to the next lines. False at the end. */
  advance(): boolean {
    this.passed += this.text.length;
    this.text = '';
    return this.grow();
  }

  /** -1 where the rest of the whole text has none. */
  nextQuote(from: number): number {
    for (;;) {
      const quote = this.text.indexOf('"', from);
      if (quote >= 0 || !this.grow()) return quote;
    }
  }

  /** At least doubles it, so that a quote that is never closed does not have it copied for every piece. */
  private grow(): boolean {
    const { length } = this.text;
    while (this.text.length <= 2 * length) {
      const { done, value } = this.pieces.next();
      if (done) break;
      this.text += value;
    }
    return this.text.length > length;
  }
}
