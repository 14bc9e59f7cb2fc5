import type { Task } from '../../shell/session.js';

export const TASKS: readonly Task[] = [
  {
    title: 'Add a piece',
    steps: 'Press Ctrl+N. Type the composer, surname first, then Enter and the title. Ctrl+S saves, and Esc ends.',
  },
  {
    title: 'Find',
    steps: "Type the start of a composer's name, and press Enter. Or press / and type any words.",
    kiosk: true,
  },
  { title: 'Correct', steps: 'Go to the piece and press Enter. Change it, then press Ctrl+S.' },
  { title: 'Delete', steps: 'Go to the piece and press Ctrl+D.' },
  { title: 'Print', steps: 'Press Ctrl+P. Ctrl+S shows a preview, and Ctrl+S again prints.' },
  { title: 'I made a mistake', steps: 'Ctrl+Z takes back your last change, a deletion too.' },
  { title: "Today's changes", steps: "Ctrl+R lists everyone's changes, the newest first." },
  { title: 'Lend', steps: 'Go to the piece and press Ctrl+T. Ctrl+E takes it back.' },
  { title: 'Anything else', steps: 'F10 opens the menus. Ctrl+K finds a command by any word.', kiosk: true },
];
