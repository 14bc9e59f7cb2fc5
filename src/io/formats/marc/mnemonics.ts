import { decodeMarc8 } from './marc8.js';

/** The Library of Congress's names for MARC-8 bytes, in runs from a first byte. A dash is a byte with no name. */
const RUNS: readonly (readonly [first: number, names: string])[] = [
  [0x1b, 'esc'],
  [0x8d, 'joiner nonjoin'],
  [0xa1, 'Lstrok Ostrok Dstrok THORN AElig OElig softsign middot flat reg plusmn Ohorn Uhorn mlrhring'],
  [0xb0, 'mllhring lstrok ostrok dstrok thorn aelig oelig hardsign inodot pound eth - ohorn uhorn'],
  [0xc0, 'deg scriptl phono copy sharp iquest iexcl szlig euro'],
  [0xe0, 'hooka grave acute circ tilde macr breve dot uml caron ring llig rlig rcommaa dblac candra'],
  [0xf0, 'cedil ogon dotb dbldotb ringb dblunder under commab rcedil breveb ldbltil rdbltil - - commaa'],
];
/** Second names, the scripts that follow {esc}, and what is plain ASCII. */
const OTHER_BYTES = `diaer \xe8 hookr \xf1 hookl \xf7 alif \xae ayn \xb0 Oslash \xa2 oslash \xb2
  latin (B cyril (N hebrew (2 arab (3 cjk $1 greek g
  dollar $ curren $ bsol \\ lcub { rcub } amp & lt < gt > quot " apos ' lsqb [ rsqb ] lpar ( rpar ) num # ast *
  colon : comma , commat @ equals = excl ! hyphen - percnt % period . plus + quest ? semi ; sol / verbar | hellip ...`;
const BEYOND_MARC8 = `ndash – mdash — lsquo ‘ rsquo ’ ldquo “ rdquo ” laquo « raquo » frac12 ½ frac14 ¼ frac34 ¾
  sect § para ¶ cent ¢ yen ¥ times × bull • trade ™ ordf ª ordm º sup1 ¹ sup2 ² sup3 ³ ETH Ð`;
const MNEMONIC = /\{([A-Za-z\d+]{1,12})\}/g;

const pairsIn = (list: string): [string, string][] =>
  Array.from(list.matchAll(/(\S+) (\S+)/g), ([, name = '', value = '']) => [name, value]);
const reference = (point: number): string => `&#x${point.toString(16).padStart(4, '0')};`;

const BYTES = new Map([
  ...RUNS.flatMap(([first, names]) =>
    names.split(' ').map((name, index): [string, string] => [name, String.fromCharCode(first + index)]),
  ),
  ...pairsIn(OTHER_BYTES),
  ...pairsIn(BEYOND_MARC8).map(([name, character]): [string, string] => [name, reference(character.charCodeAt(0))]),
]);

function bytesOf(name: string): string | undefined {
  if (BYTES.has(name)) return BYTES.get(name);
  if (/^[\dA-F]{2}$/.test(name)) return String.fromCharCode(Number.parseInt(name, 16));
  if (/^U\+[\dA-F]{4,5}$/i.test(name)) return reference(Number.parseInt(name.slice(2), 16));
  // {eacute} is a letter and the name of its accent.
  const accent = BYTES.get(name.slice(1));
  return accent && accent >= '\xe0' ? accent + name.charAt(0) : undefined;
}

/** Text that is already Unicode passes through. A mnemonic that is not known stays as it is. */
export function decodeMnemonics(text: string, onUnknown: (mnemonic: string) => void): string {
  const replace = (mnemonic: string, name: string): string => {
    const bytes = bytesOf(name);
    if (bytes === undefined) onUnknown(mnemonic);
    return bytes ?? mnemonic;
  };
  return text
    .replace(/[\0-\x7f]+/g, (ascii) => (/\{|&#x/.test(ascii) ? decodeMarc8(ascii.replace(MNEMONIC, replace)) : ascii))
    .normalize('NFC');
}
