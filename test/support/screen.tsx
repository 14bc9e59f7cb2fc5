import { setImmediate } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { Box } from 'ink';
import { render } from 'ink-testing-library';
import { expect, onTestFinished } from 'vitest';
import { libraryOf } from '../../src/cli/screen.js';
import { plainText } from '../../src/ui/drawing/frame.js';
import { InkScreen } from '../../src/ui/ink/ink-screen.js';
import { decodeKeys, NEW_DECODER } from '../../src/ui/input/key-decoder.js';
import { frameOf, frameWithChoice } from '../../src/ui/shell/frame-of.js';
import { startSession } from '../../src/ui/start.js';
import { Painter } from '../../src/ui/terminal/painter.js';
import { bytesFor } from './keys.js';
import { catalogFile, openLibrary, textOf } from './library.js';

/** The whole screen on a real catalog file, drawn by ink-testing-library. */
export async function openScreen(
  path = catalogFile(),
  { size = { columns: 80, rows: 24 }, isKiosk = false, ...options } = {},
) {
  const { store } = await openLibrary(path, options);
  const exits = [];
  const bells = [];
  const ink = render(<Box />);
  const inkScreen = new InkScreen(ink);
  const crashes = [];
  const session = await startSession({ ...libraryOf(store, path), user: 'ann', isKiosk }, size, {
    redraw: () => {},
    bell: () => bells.push(true),
    exit: () => exits.push(true),
    reportCrash: (error) => `Crash ${crashes.push(error)}`,
    pressInChoice: async (state, key) => inkScreen.press(frameWithChoice(state), key),
    typeInChoice: async (state, key) => inkScreen.type(frameWithChoice(state), key),
  });
  const differences = [];
  const painted = (text) => new Painter({ color: true, utf8: true }).paint(text, session.state.size.rows);
  const draw = () => {
    const next = frameOf(session.state);
    const [plain, byInk] = [plainText(next), inkScreen.draw(next)];
    if (plain && painted(plain) !== painted(byInk)) differences.push([plain, byInk]);
  };
  const unsubscribe = session.subscribe(draw);
  draw();
  onTestFinished(() => {
    unsubscribe();
    ink.unmount();
    expect(crashes).toEqual([]);
    expect(differences[0]?.[0], 'a frame that is painted without Ink').toBe(differences[0]?.[1]);
  });
  const frame = () => stripVTControlCharacters(ink.lastFrame());
  const settle = async () => {
    await session.idle();
    await setImmediate();
    await setImmediate();
    return frame();
  };
  const send = (keys) => {
    for (const part of bytesFor(keys.replaceAll('<Esc>', '<Esc>\0')).split('\0')) {
      for (const key of decodeKeys(NEW_DECODER, Buffer.from(part), true).keys) session.press(key);
    }
  };
  const press = (keys) => {
    send(keys);
    return settle();
  };
  /** Runs a menu entry, found by its label. */
  const choose = async (menu, label) => {
    // Not by its letter, since Alt+F and Alt+B move by a word in text.
    await press(`<Alt+s>${menu === 'Search' ? '' : `<Alt+${menu[0].toLowerCase()}>`}`);
    // Typing reaches the entries under More… too.
    await press(label.replace('…', ''));
    for (let tries = 0; tries < 5 && !frame().includes(`│▸${label}`); tries++) await press('<Down>');
    expect(frame(), `the menu ${menu}`).toContain(`│▸${label}`);
    return press('<Enter>');
  };
  await settle();
  return {
    path,
    session,
    exits,
    bells,
    frame,
    styledFrame: ink.lastFrame,
    send,
    press,
    choose,
    settle,
    file: () => textOf(path),
  };
}
