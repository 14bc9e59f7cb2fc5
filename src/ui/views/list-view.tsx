import type { ReactElement } from 'react';
import { clip } from '../../model/text/display.js';
import { paneLayout } from '../layout.js';
import type { ListScreen, Size, UiState } from '../state.js';
import { gap, type Line, span } from './line.js';
import { Lines } from './lines.js';
import { rowPane } from './row-pane.js';
import { TextField } from './text-field.js';

const PROMPT = ' Search: ';
const TABS: readonly (readonly [ListScreen['role'], string])[] = [
  ['history', 'Changes'],
  ['visits', 'This run'],
];

function topLine({ input, focus, role, banner }: ListScreen, { columns }: Size): Line {
  if (input)
    return [span(PROMPT, 'label'), span(focus === 'input' ? '' : clip(input.text, columns - PROMPT.length - 1))];
  if (banner) return [gap(1), span(clip(banner, columns - 2))];
  const tabs = TABS.flatMap(([tab, label]) => [gap(1), tab === role ? span(`[${label}]`, 'key') : span(` ${label} `)]);
  return [span(' History:', 'label'), ...tabs];
}

function whenEmpty({ query, nearest, whenEmpty: usual }: ListScreen): string[] {
  if (!query) return [usual];
  return [
    'Nothing matches.',
    nearest ? `Did you mean: ${nearest}` : 'Finish the word or number, or try fewer words.',
    nearest ? 'Press Enter to search for that.' : '',
  ];
}

export function ListView({
  screen,
  size,
  marks,
}: {
  screen: ListScreen;
  size: Size;
  marks: UiState['marks'];
}): ReactElement {
  const { title, query, input, describe, details } = screen;
  const pane = { marks, title, query, whenEmpty: whenEmpty(screen), details: describe && (details ?? []) };
  return (
    <>
      <Lines y={1} lines={[topLine(screen, size), ...rowPane(screen, pane, paneLayout(size, 'list'))]} />
      {input && screen.focus === 'input' && (
        <TextField x={PROMPT.length} y={1} width={size.columns - PROMPT.length - 1} editor={input} />
      )}
    </>
  );
}
