import { Box } from 'ink';
import { type ReactElement, useSyncExternalStore } from 'react';
import { wrap } from '../../model/text/display.js';
import { SMALLEST } from '../layout.js';
import type { Session } from '../session.js';
import { type Size, topScreen, type UiState } from '../state.js';
import { footer, menubar, statusLines } from './bars.js';
import { BrowseView } from './browse-view.js';
import { ChoiceBox } from './choice-box.js';
import { openChoice } from './choices.js';
import { FormView } from './form-view.js';
import { span } from './line.js';
import { Covered, Lines } from './lines.js';
import { ListView } from './list-view.js';
import { PagerView } from './pager-view.js';

function ScreenView({ state }: { state: UiState }): ReactElement | null {
  const [screen, { size }] = [topScreen(state), state];
  switch (screen.kind) {
    case 'browse':
      return <BrowseView screen={screen} state={state} />;
    case 'list':
      return <ListView screen={screen} state={state} />;
    case 'form':
      return <FormView screen={screen} size={size} />;
    case 'pager':
      return <PagerView screen={screen} size={size} />;
    case 'welcome':
      return null;
  }
}

function TooSmall({ size: { columns, rows } }: { size: Size }): ReactElement {
  const text = `The window is too small (${columns}x${rows}). Make it at least ${SMALLEST.columns}x${SMALLEST.rows}. Nothing is lost.`;
  return <Lines y={0} lines={wrap(text, columns, rows).map((line) => [span(line)])} />;
}

function Everything({ state }: { state: UiState }): ReactElement {
  const { size } = state;
  const [choice, status] = [openChoice(state), statusLines(state)];
  return (
    <>
      <Lines y={0} lines={[menubar(state)]} />
      <Covered.Provider value={choice}>
        <ScreenView state={state} />
      </Covered.Provider>
      {choice && <ChoiceBox {...choice} />}
      <Lines y={size.rows - 1 - status.length} lines={[...status, footer(state)]} />
    </>
  );
}

export function App({ session }: { session: Session }): ReactElement {
  const state = useSyncExternalStore(session.subscribe, () => session.state);
  const { size } = state;
  const isTooSmall = size.columns < SMALLEST.columns || size.rows < SMALLEST.rows;
  return (
    <Box width={size.columns} height={size.rows}>
      {isTooSmall ? <TooSmall size={size} /> : <Everything state={state} />}
    </Box>
  );
}
