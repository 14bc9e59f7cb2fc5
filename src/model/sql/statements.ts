export type Dialect = 'sqlite' | 'mysql';

export interface Statement {
  readonly text: string;
  /** How many `?` it has. */
  readonly parameters: number;
  /** Its bare and quoted names, and its keywords, in lower case. */
  readonly words: readonly string[];
}

const SHARED = String.raw`\/\*(?!M?!)[\s\S]*?(?:\*\/|$)|\x60(?:[^\x60]|\x60\x60)*\x60|[\p{L}_][\p{L}\d_$]*|\s+|[\s\S]`;
const TOKENS: Readonly<Record<Dialect, RegExp>> = {
  sqlite: new RegExp(String.raw`--.*|'(?:[^']|'')*'|"(?:[^"]|"")*"|\[[^\]]*\]|${SHARED}`, 'uy'),
  mysql: new RegExp(String.raw`(?:--(?=\s|$)|#).*|'(?:[^'\\]|\\[\s\S]|'')*'|"(?:[^"\\]|\\[\s\S]|"")*"|${SHARED}`, 'uy'),
};
const ROUTINES = ['procedure', 'function', 'trigger', 'event'];
/** After END, these close a block that BEGIN or CASE did not open. */
const OTHER_BLOCKS = ['if', 'loop', 'while', 'repeat', 'for'];

export interface Token {
  readonly text: string;
  /** In lower case, and without a name's quotes. */
  readonly word: string;
  readonly start: number;
}

/** All but spaces and comments. */
export function tokensOf(sql: string, dialect: Dialect): Token[] {
  const quotedName = dialect === 'mysql' ? /^`(.*)`$/s : /^[`"[](.*).$/s;
  const skipped = dialect === 'mysql' ? /^(\s|--|\/\*|#)/ : /^(\s|--|\/\*)/;
  return Array.from(sql.matchAll(new RegExp(TOKENS[dialect], 'gu'))).flatMap(({ 0: text, index: start }) =>
    skipped.test(text) ? [] : { text, start, word: text.toLowerCase().replace(quotedName, '$1') },
  );
}

/** Whether a semicolon after these words is inside a routine's BEGIN … END. */
function isInBlock(keywords: readonly string[]): boolean {
  const isRoutine =
    (keywords[0] === 'create' && keywords.slice(0, 8).some((word) => ROUTINES.includes(word))) ||
    keywords.slice(0, 3).join() === 'begin,not,atomic';
  if (!isRoutine) return false;
  const opened = keywords.filter(
    (word, index) => word === 'begin' || (word === 'case' && keywords[index - 1] !== 'end'),
  );
  return (
    opened.length >
    keywords.filter((word, index) => word === 'end' && !OTHER_BLOCKS.includes(keywords[index + 1] ?? '')).length
  );
}

/** Splits a script at its semicolons, or at what a DELIMITER line sets. */
export function splitStatements(script: string, dialect: Dialect): Statement[] {
  const statements: Statement[] = [];
  const tokens = TOKENS[dialect];
  let delimiter = ';';
  let start = 0;
  let parameters = 0;
  let words: string[] = [];
  let keywords: string[] = [];
  const endAt = (end: number, next: number): number => {
    if (words.length > 0) statements.push({ text: script.slice(start, end).trim(), parameters, words });
    start = next;
    parameters = 0;
    words = [];
    keywords = [];
    return next;
  };
  for (let at = 0; at < script.length; ) {
    const setting = words.length === 0 ? /^delimiter[ \t]+(\S+)/i.exec(script.slice(at, at + 40)) : null;
    if (setting) {
      delimiter = setting[1] ?? ';';
      at = endAt(at, at + setting[0].length);
    } else if (script.startsWith(delimiter, at) && !(delimiter === ';' && isInBlock(keywords)))
      at = endAt(at, at + delimiter.length);
    else {
      tokens.lastIndex = at;
      const whole = tokens.exec(script)?.[0] ?? ' ';
      const isWord = /^[\p{L}_]/u.test(whole);
      const token = isWord ? (whole.split(delimiter)[0] ?? whole) : whole;
      if (token === '?') parameters++;
      if (isWord || token === ';') keywords.push(token.toLowerCase());
      if (isWord || /^["`[]./s.test(token)) words.push(token.replace(/^["`[]|["`\]]$/g, '').toLowerCase());
      at += token.length;
    }
  }
  endAt(script.length, script.length);
  return statements;
}
