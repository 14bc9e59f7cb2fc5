import { constants } from 'node:os';
import { PassThrough, Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { render } from 'ink';
import { messageOf } from '../../model/refusal.js';
import { visible } from '../../model/text/display.js';
import type { Library, Welcome } from '../library.js';
import { startSession } from '../start.js';
import type { Size } from '../state.js';
import { App } from '../views/app.js';
import { isUtf8Locale } from './ascii.js';
import { decodeKeys, NEW_DECODER, patienceOf } from './key-decoder.js';
import { Painter } from './painter.js';

/** The alternate screen, no line wrap, and bracketed paste. */
const ENTER = '\x1b[?1049h\x1b[?7l\x1b[?2004h';
const LEAVE = '\x1b[0m\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l';
const ENDING_SIGNALS = ['SIGHUP', 'SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGUSR2', 'SIGALRM', 'SIGXCPU'] as const;
/** How long keys that have already arrived, and a save under way, may take once the program must end. */
const LAST_KEYS_MS = 3000;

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

/** Runs the screen until the process ends. Ink lays out frames; keys and painting are handled here. */
export async function runInTerminal(opening: Library | Welcome): Promise<void> {
  const { stdin, stdout } = process;
  const painter = new Painter({ color: !process.env.NO_COLOR, utf8: isUtf8Locale(process.env) });
  let frame = '';
  let [isShowing, isEnding, isPaintDue] = [false, false, false];

  const paint = (): void => {
    isPaintDue = false;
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
    process.stderr.write(
      `musiclib-tui: Something went wrong: ${visible(messageOf(error))}. Start it again; an unsaved form is kept.\n`,
    );
    process.exit(2);
  };

  const session = await startSession(opening, terminalSize(), { redraw, exit: () => process.exit(0) });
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
  process.on('uncaughtException', crash);
  for (const signal of ENDING_SIGNALS) process.on(signal, () => end(signal));
  stdout.removeAllListeners('error').on('error', () => end('SIGHUP'));
  stdin.on('error', () => end('SIGHUP')).on('end', () => end('SIGHUP'));
  process.on('SIGTSTP', () => {
    show(false);
    process.kill(process.pid, 'SIGSTOP');
  });
  process.on('SIGCONT', () => show(!isEnding));

  let decoder = NEW_DECODER;
  let waiting: NodeJS.Timeout | undefined;
  const receive = (bytes: Buffer, isFinal = false): void => {
    clearTimeout(waiting);
    const decoded = decodeKeys(decoder, bytes, isFinal);
    decoder = decoded.decoder;
    for (const key of decoded.keys) session.press(key);
    const patience = patienceOf(decoder);
    if (patience === undefined) return;
    // After a busy moment timers run before input is read, so input gets one more turn.
    const giveUp = (): void => void (decoder === decoded.decoder && receive(Buffer.alloc(0), true));
    waiting = setTimeout(() => setImmediate(giveUp), patience);
  };

  const takeFrame = (text: string, _: unknown, done: () => void): void => {
    frame = text;
    if (!isPaintDue) queueMicrotask(paint);
    isPaintDue = true;
    done();
  };
  const frames = Object.assign(new Writable({ decodeStrings: false, write: takeFrame }), terminalSize());
  stdout.on('resize', () => {
    Object.assign(frames, terminalSize());
    frame = '';
    redraw();
    frames.emit('resize');
    session.resize(terminalSize());
  });

  show(true);
  stdin.on('data', receive).resume();
  // With `debug`, Ink writes each whole frame as plain lines, and leaves the terminal alone.
  const ink = render(<App session={session} />, {
    stdout: frames as unknown as NodeJS.WriteStream,
    stdin: new PassThrough() as unknown as NodeJS.ReadStream,
    debug: true,
    patchConsole: false,
    exitOnCtrlC: false,
    isScreenReaderEnabled: false,
  });
  await ink.waitUntilExit().catch(crash);
}
