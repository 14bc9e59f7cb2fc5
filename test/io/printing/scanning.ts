import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../../support/library.js';

/** The makers' figures in mm, kept apart from the program's own. */
export const SHEETS = {
  5160: { paper: 'letter', across: 3, down: 10, size: [66.68, 25.4], corner: [4.78, 12.7], pitch: [69.85, 25.4] },
  5167: { paper: 'letter', across: 4, down: 20, size: [44.45, 12.7], corner: [7.14, 12.7], pitch: [52.4, 12.7] },
  L7160: { paper: 'A4', across: 3, down: 7, size: [63.5, 38.1], corner: [7.2, 15.15], pitch: [66.04, 38.1] },
  L7651: { paper: 'A4', across: 5, down: 13, size: [38.1, 21.17], corner: [4.67, 10.9], pitch: [40.64, 21.17] },
};
const DOTS_IN_MM = 300 / 25.4;
const dots = (mm) => Math.round(mm * DOTS_IN_MM);
const isDark = (grey) => grey < 128;

/** The light on each side of the bars, and their narrowest bar, in mm. */
function measureBars(lines) {
  const line = lines[Math.round(lines.length * 0.7)];
  const runs = Array.from(line, (grey) => Number(isDark(grey)))
    .join('')
    .match(/0+|1+/g)
    .map(({ length }) => length / DOTS_IN_MM);
  // Each character is 11 modules in 6 runs, and the stop is 13 in 7.
  const symbol = runs.slice(1, -1);
  const module = symbol.reduce((sum, run) => sum + run, 0) / (((symbol.length - 7) / 6) * 11 + 13);
  return { left: runs[0], right: runs.at(-1), module };
}

/** Renders a page, cuts it into labels and scans each. `stray` counts the dots outside them, or within 0.5 mm of an edge. */
export function scanSheet(pdf, name, { page = 1, offset = [0, 0] } = {}) {
  const { across, down, size, corner, pitch } = SHEETS[name];
  const image = execFileSync('pdftoppm', ['-r', '300', '-gray', '-f', `${page}`, '-l', `${page}`, pdf], {
    maxBuffer: 1 << 26,
  });
  const [header, width] = /^P5\s(\d+) \d+\s255\s/.exec(image.toString('latin1', 0, 30));
  const pixels = image.subarray(header.length);
  const folder = scratch();
  const labels = Array.from({ length: across * down }, (_, index) => {
    const x = dots(corner[0] + offset[0] + (index % across) * pitch[0]);
    const y = dots(corner[1] + offset[1] + Math.floor(index / across) * pitch[1]);
    const lines = Array.from({ length: dots(size[1]) }, (_, line) =>
      pixels.subarray((y + line) * width + x).subarray(0, dots(size[0])),
    );
    const [file, cut] = [join(folder, `${index}.pgm`), Buffer.concat(lines)];
    writeFileSync(file, Buffer.concat([Buffer.from(`P5\n${lines[0].length} ${lines.length}\n255\n`), cut]));
    const label = { file, isBlank: !cut.some(isDark), ...measureBars(lines) };
    for (const line of lines.slice(dots(0.5), -dots(0.5))) line.fill(255, dots(0.5), line.length - dots(0.5));
    return label;
  });
  const files = labels.flatMap(({ file, isBlank }) => (isBlank ? [] : file));
  const { stdout } = spawnSync('zbarimg', ['-q', '--xml', '--nodbus', ...files], { encoding: 'utf8' });
  const codeIn = (file) =>
    /CODE-128.*CDATA\[(.*)\]\]/s.exec(
      stdout.split('<source').find((source) => source.includes(`'${file}'`)) ?? '',
    )?.[1];
  return {
    labels: labels.map((label) => ({ ...label, code: codeIn(label.file) })),
    stray: pixels.filter(isDark).length,
  };
}

export const codesOn = (...sheet) => scanSheet(...sheet).labels.flatMap(({ code, isBlank }) => (isBlank ? [] : [code]));

export const textIn = (pdf) => execFileSync('pdftotext', ['-layout', pdf, '-'], { encoding: 'utf8' });
