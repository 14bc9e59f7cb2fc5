import { Lexer, type Links, type Token } from 'marked';
import { parsePage, textOf } from '../html/page.js';

const MARKUP = /[*_`~[<&\\]/;
/** A longer cell is kept as it is written, since the time to match its emphasis grows with its square. */
const LONGEST_MARKED_UP = 2000;
/** Anything else in angle brackets, such as <SATB>, was meant as text. */
const FORMATTING_TAG =
  /^<(!--|\/?(a|b|i|u|s|em|strong|span|font|small|big|su[bp]|code|kbd|mark|del|ins|img|abbr|nobr|wbr|ul|ol|div|details|summary)\b)/i;

function textIn(tokens: readonly Token[]): string {
  const texts = tokens.map((token) => {
    if (token.type === 'html')
      return /^<\/?(br|p|li)\b/i.test(token.raw) ? '\n' : FORMATTING_TAG.test(token.raw) ? '' : token.raw;
    if ('tokens' in token && token.tokens) return textIn(token.tokens);
    if (token.type !== 'text') return 'text' in token ? token.text : '';
    return token.raw.replace(/&#?\w+;/g, (entity: string) => textOf(parsePage(entity, entity)) || ' ');
  });
  return texts.join('');
}

/** Returns a function that gives a cell or a heading as it is shown: links and emphasis as their text. */
export function inlineReader(document: string): (markdown: string) => string {
  const links: Links = Object.create(null);
  for (const [, label = ''] of document.matchAll(/^ {0,3}\[([^\]\n]{1,200})\]:/gm))
    links[label.toLowerCase()] = { href: '#' };
  return (markdown) => {
    if (!MARKUP.test(markdown) || markdown.length > LONGEST_MARKED_UP) return markdown;
    const lexer = new Lexer();
    lexer.tokens.links = links;
    return textIn(lexer.inlineTokens(markdown))
      .replace(/\s*\n\s*/g, '\n')
      .trim();
  };
}
