/** The line of dashes under a table's header. */
export function isRule(line: string): boolean {
  return /^[\s|:-]+$/.test(line) && line.includes('|') && cellsOf(line).every((cell) => /^:?-+:?$/.test(cell));
}

/** A row's cells as they are written. Markdown libraries drop those that the header lacks, without a word. */
export function cellsOf(line: string): string[] {
  const inner = line.trim().replace(/^\||(?<!\\)\|$/g, '');
  return inner.split(/(?<!\\)\|/).map((cell) => cell.trim().replaceAll('\\|', '|'));
}
