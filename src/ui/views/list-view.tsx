import type { ReactElement } from 'react';
import { clip } from '../../model/text/display.js';
import { paneLayout } from '../layout.js';
import type { ListScreen, Size, UiState } from '../state.js';
import { gap, type Line, span } from './line.js';
import { Lines } from './lines.js';
import { rowPane } from './row-pane.js';
import { TextField } from './text-field.js';

const TABS: readonly (readonly [ListScreen['role'], string])[] = [
  ['history', 'Changes'],
  ['visits', 'This run'],
];

function promptOf({ prompt = 'Search' }: ListScreen): string {
  return ` ${prompt}: `;
}

function topLine(screen: ListScreen, { columns }: Size): Line {
  const { input, focus, role, banner } = screen;
  if (input)
    return [
      span(promptOf(screen), 'label'),
      span(focus === 'input' ? '' : clip(input.text, columns - promptOf(screen).length - 1)),
    ];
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

export function ListView({ screen, state }: { screen: ListScreen; state: UiState }): ReactElement {
  const { size } = state;
  const { title, query, input, describe, details } = screen;
  const pane = { state, title, query, whenEmpty: whenEmpty(screen), details: describe && (details ?? []) };
  return (
    <>
      <Lines y={1} lines={[topLine(screen, size), ...rowPane(screen, pane, paneLayout(size, 'list'))]} />
      {input && screen.focus === 'input' && (
        <TextField
          x={promptOf(screen).length}
          y={1}
          width={size.columns - promptOf(screen).length - 1}
          editor={input}
        />
      )}
    </>
  );
}
