// Draws the cells of an xterm.js screen as SVG. The reader's font is unknown, so each character is centred in its own
// cell, and borders are lines instead of characters.

/** In pixels. */
const CELL = { width: 10, height: 20, baseline: 15, fontSize: 16 };
const MARGIN = 10;
const FONTS = "ui-monospace, 'DejaVu Sans Mono', Menlo, Consolas, monospace";
/** A terminal chooses its own ink, paper and first 16 colours. These are Tango's, as on many Linux desktops. */
const INK = '#d3d7cf';
const PAPER = '#1c1c1c';
const NAMED_COLORS = [
  ...['#2e3436', '#cc0000', '#4e9a06', '#c4a000', '#3465a4', '#75507b', '#06989a', '#d3d7cf'],
  ...['#555753', '#ef2929', '#8ae234', '#fce94f', '#729fcf', '#ad7fa8', '#34e2e2', '#eeeeec'],
];
/** The edges of its cell that each border character reaches. */
const BORDERS = {
  '─': 'lr',
  '│': 'tb',
  '┌': 'rb',
  '┐': 'lb',
  '└': 'rt',
  '┘': 'lt',
  '├': 'rtb',
  '┤': 'ltb',
  '┬': 'lrb',
  '┴': 'lrt',
  '┼': 'lrtb',
};

const escaped = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

/** The 256 colours go on with a cube of 6 levels, and 24 greys. */
function paletteColor(index) {
  if (index < 16) return NAMED_COLORS[index];
  const level = (place) => [0, 95, 135, 175, 215, 255][Math.floor((index - 16) / place) % 6];
  return `rgb(${[36, 6, 1].map((place) => (index < 232 ? level(place) : 8 + (index - 232) * 10))})`;
}

function colorsOf(cell) {
  if (cell.isFgRGB() || cell.isBgRGB()) throw new Error('The picture knows only the colours of the palette.');
  const ink = cell.isFgDefault() ? INK : paletteColor(cell.getFgColor());
  const paper = cell.isBgDefault() ? PAPER : paletteColor(cell.getBgColor());
  return cell.isInverse() ? { ink: paper, paper: ink } : { ink, paper };
}

const inkOf = (cell) => `fill="${colorsOf(cell).ink}"${cell.isDim() ? ' opacity=".6"' : ''}`;

/** Neighbouring cells for which `styleOf` gives the same, without those for which it gives nothing. */
function runsOf(cells, styleOf) {
  const runs = [];
  for (const [column, cell] of cells.entries()) {
    const style = styleOf(cell);
    if (runs.at(-1)?.style !== style || column === 0) runs.push({ style, members: [] });
    runs.at(-1).members.push({ cell, x: column * CELL.width });
  }
  return runs.filter(({ style }) => style);
}

function bands(cells, styleOf, top, height) {
  return runsOf(cells, styleOf).map(
    ({ style, members }) =>
      `<rect x="${members[0].x}" y="${top}" width="${members.length * CELL.width}" height="${height}" ${style}/>`,
  );
}

/** Strokes of one pixel, each through the middle of the cell to an edge, or from edge to edge. */
function borderPath({ cell, x }, y) {
  const edges = BORDERS[cell.getChars()];
  const [middleX, middleY] = [x + CELL.width / 2, y + CELL.height / 2];
  const left = edges.includes('l') ? x : middleX;
  const right = edges.includes('r') ? x + CELL.width : middleX + 1;
  const top = edges.includes('t') ? y : middleY;
  const bottom = edges.includes('b') ? y + CELL.height : middleY + 1;
  const across = /[lr]/.test(edges) ? `M${left} ${middleY}H${right}v1H${left}z` : '';
  return across + (/[tb]/.test(edges) ? `M${middleX} ${top}h1V${bottom}h-1z` : '');
}

function shapesOf(cells, y) {
  const paperOf = (cell) => colorsOf(cell).paper !== PAPER && `fill="${colorsOf(cell).paper}"`;
  return [
    ...bands(cells, paperOf, y, CELL.height),
    ...bands(cells, (cell) => cell.isUnderline() && inkOf(cell), y + CELL.baseline + 2, 1),
    ...runsOf(cells, (cell) => cell.getChars() in BORDERS && inkOf(cell)).map(
      ({ style, members }) => `<path ${style} d="${members.map((member) => borderPath(member, y)).join('')}"/>`,
    ),
  ];
}

function textsOf(cells, y) {
  const styleOf = (cell) =>
    cell.getChars().trim() &&
    !(cell.getChars() in BORDERS) &&
    `${inkOf(cell)}${cell.isBold() ? ' font-weight="bold"' : ''}${cell.isItalic() ? ' font-style="italic"' : ''}`;
  const character = ({ cell, x }) =>
    `<text x="${x + (cell.getWidth() * CELL.width) / 2}" y="${y + CELL.baseline}">${escaped(cell.getChars())}</text>`;
  return runsOf(cells, styleOf).map(({ style, members }) => `<g ${style}>${members.map(character).join('')}</g>`);
}

/** `rows` are lists of cells. */
export function screenSvg(rows, title) {
  const width = rows[0].length * CELL.width + 2 * MARGIN;
  const height = rows.length * CELL.height + 2 * MARGIN;
  const drawn = (draw) => rows.flatMap((cells, row) => draw(cells, row * CELL.height));
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    `<title>${escaped(title)}</title>`,
    `<rect width="${width}" height="${height}" rx="6" fill="${PAPER}"/>`,
    `<g transform="translate(${MARGIN} ${MARGIN})" shape-rendering="crispEdges">`,
    ...drawn(shapesOf),
    `<g font-family="${FONTS}" font-size="${CELL.fontSize}" text-anchor="middle">`,
    ...drawn(textsOf),
    '</g></g></svg>\n',
  ].join('\n');
}
