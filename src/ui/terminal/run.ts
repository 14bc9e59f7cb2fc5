import { constants } from 'node:os';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { visible } from '../../model/text/display.js';
import { plainText } from '../drawing/frame.js';
import type { Size } from '../drawing/layout.js';
import type { InkScreen } from '../ink/ink-screen.js';
import { frameOf, frameWithChoice } from '../shell/frame-of.js';
import type { Library, Welcome } from '../shell/library.js';
import type { Terminal } from '../shell/session.js';
import { startSession } from '../start.js';
import { isUtf8Locale, typingCharset } from './locale.js';
import { Painter } from './painter.js';
import { paletteFor } from './palette.js';
import { readKeys } from './read-keys.js';

/** The alternate screen, no line wrap, and bracketed paste. */
const ENTER = '\x1b[?1049h\x1b[?7l\x1b[?2004h';
/** Erases first, since a terminal with no alternate screen would show the prompt amid the last frame. */
const LEAVE = '\x1b[0m\x1b[H\x1b[J\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l';
const ENDING_SIGNALS = ['SIGHUP', 'SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGUSR2', 'SIGALRM', 'SIGXCPU'] as const;
/** How long keys that have already arrived, and a save under way, may take once the program must end. */
const LAST_KEYS_MS = 3000;
/** Ink loads in the first pause this long, unless a menu or a question needs it sooner. */
const PAUSE_MS = 700;

function terminalSize(): Size {
  return { columns: process.stdout.columns || 80, rows: process.stdout.rows || 24 };
}

function switchScreen(on: boolean): void {
  try {
    process.stdin.setRawMode(on);
    process.stdout.write(on ? ENTER : LEAVE);
  } catch {
    // The connection is gone, and with it the terminal to restore.
  }
}

/** Runs the screen until the process ends. */
export async function runInTerminal(opening: Library | Welcome, reportCrash: Terminal['reportCrash']): Promise<void> {
  const { stdin, stdout } = process;
  const painter = new Painter({
    color: !process.env.NO_COLOR,
    palette: paletteFor(process.env.TERM),
    utf8: isUtf8Locale(process.env),
  });
  const charset = await typingCharset(process.env);
  let frame = '';
  let isShowing = false;
  let isEnding = false;

  const paint = (): void => {
    const output = isShowing ? painter.paint(frame, terminalSize().rows) : '';
    if (output) stdout.write(output);
  };
  const redraw = (): void => {
    stdout.write(painter.reset());
    paint();
  };
  const show = (on: boolean): void => {
    if (on === isShowing) return;
    isShowing = on;
    switchScreen(on);
    if (on) redraw();
  };
  const crash = (error: unknown): void => {
    show(false);
    process.stderr.write(`musiclib-tui: ${visible(reportCrash(error))}\nStart it again; an unsaved form is kept.\n`);
    process.exit(2);
  };

  let ink: InkScreen | undefined;
  const loadInk = async (): Promise<InkScreen> => {
    const { inkScreen } = await import('../ink/index.js');
    ink ??= inkScreen(terminalSize, crash);
    return ink;
  };
  const session = await startSession(opening, terminalSize(), {
    redraw,
    bell: () => void stdout.write('\x07'),
    reportCrash,
    exit(farewell) {
      show(false);
      if (farewell) stdout.write(`${farewell}\n`);
      process.exit(0);
    },
    pressInChoice: async (state, key) => (await loadInk()).press(frameWithChoice(state), key),
    typeInChoice: async (state, key) => (await loadInk()).type(frameWithChoice(state), key),
  });
  const end = (signal: (typeof ENDING_SIGNALS)[number]): void => {
    if (isEnding) return;
    isEnding = true;
    session.giveUpWaiting();
    void Promise.race([session.idle(), sleep(LAST_KEYS_MS)]).then(() => process.exit(128 + constants.signals[signal]));
  };
  process.prependListener('exit', () => {
    show(false);
    session.flushDraft();
  });
  process.removeAllListeners('uncaughtException').on('uncaughtException', crash);
  for (const signal of ENDING_SIGNALS) process.on(signal, () => end(signal));
  stdout.removeAllListeners('error').on('error', () => end('SIGHUP'));
  stdin.on('error', () => end('SIGHUP')).on('end', () => end('SIGHUP'));
  process.on('SIGTSTP', () => {
    show(false);
    process.kill(process.pid, 'SIGSTOP');
  });
  process.on('SIGCONT', () => show(!isEnding));

  const pause = setTimeout(loadInk, PAUSE_MS);
  const draw = (): void => {
    const next = frameOf(session.state);
    const text = plainText(next) ?? ink?.draw(next);
    if (text === undefined) return void loadInk().then(draw);
    if (!ink) pause.refresh();
    frame = text;
    paint();
  };
  stdout.on('resize', () => {
    frame = '';
    redraw();
    session.resize(terminalSize());
  });

  show(true);
  readKeys(charset, (key) => session.press(key));
  // Input is read between the two, so that keys typed ahead need no frame of their own.
  await nextTurn();
  await nextTurn();
  session.subscribe(draw);
  draw();
}
