import { clip } from '../../../model/text/display.js';
import { counted } from '../../../model/text/wording.js';
import { fieldLine } from '../../drawing/field-line.js';
import type { Size } from '../../drawing/layout.js';
import { paneLayout } from '../../drawing/layout.js';
import type { Line } from '../../drawing/line.js';
import { gap, span } from '../../drawing/line.js';
import type { UiState } from '../../shell/session.js';
import type { ListScreen } from './list-screen.js';
import { rowPane } from './row-pane.js';

function headerLine({ kind, data, input, focus }: ListScreen, { columns }: Size): Line {
  const { header } = kind.spec;
  if (header.kind === 'text') {
    const text = header.text(data);
    return typeof text === 'string' ? [gap(1), span(clip(text, columns - 2))] : text;
  }
  const label = header.kind === 'prompt' ? header.label(data) : 'Search';
  const width = columns - label.length - 4;
  return [
    span(` ${label}: `, 'label'),
    ...(focus === 'input' || header.kind === 'prompt' ? fieldLine(input, width) : [span(clip(input.text, width))]),
  ];
}

function whenEmpty({ kind, data, query, nearest, problem }: ListScreen): string[] {
  if (problem) return [problem];
  if (!query) return [kind.spec.whenEmpty(data)];
  return [
    'Nothing matches.',
    nearest ? `Did you mean: ${nearest}` : 'Finish the word or number, or try fewer words.',
    nearest ? 'Press Enter to search for that.' : '',
  ];
}

function forgivenNote({ forgiveness, list, near }: ListScreen): string | undefined {
  return (
    forgiveness?.describe(list.lines.flatMap(({ records }) => records.slice(0, 1))) ??
    (near ? `Including ${counted(near, 'near match', 'near matches')}` : undefined)
  );
}

export function listView(screen: ListScreen, state: UiState): Line[] {
  const { kind, data, query, searched, details } = screen;
  const { title, describe, header } = kind.spec;
  const pane = {
    state,
    // In a large catalog the results trail the typing for a moment, so the title names their search.
    title: query && searched ? `${title(data)}: ${searched}` : title(data),
    query,
    search: query && searched,
    whenEmpty: whenEmpty(screen),
    details: describe && (details ?? []),
    footnote: forgivenNote(screen),
    hidesPosition: header.kind === 'prompt' && !header.hasCursor,
  };
  return [headerLine(screen, state.size), ...rowPane(screen, pane, paneLayout(state.size, false))];
}
