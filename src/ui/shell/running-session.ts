import { isCancellation, messageOf, Refusal } from '../../model/refusal.js';
import { worded } from '../../model/remedy.js';
import type { Store } from '../../model/store/store.js';
import type { Size } from '../drawing/layout.js';
import type { Key } from '../input/key.js';
import { dispatch } from './dispatch.js';
import { DraftKeeper } from './draft-keeper.js';
import type { Library } from './library.js';
import { topScreen } from './navigation.js';
import type { Action, Screen, Session, Status, Terminal, UiState } from './session.js';
import { SCREEN_WORDING } from './wording.js';

/** A key that takes longer than this gets a sign of life. */
const PATIENCE_MS = 600;
const STOP_KEYS = ['escape', 'ctrl+c', 'ctrl+q'];

/** Holds the screen's state, and runs keys and other events strictly one after another. */
export class RunningSession implements Session {
  private readonly listeners = new Set<() => void>();
  private readonly background = new Map<string, { controller: AbortController; done: Promise<void> }>();
  private queue: Promise<void> = Promise.resolve();
  private isAnnouncing = false;
  private slowWork?: AbortController;
  private opened?: { readonly library: Library; readonly keeper: DraftKeeper };
  private lastId = 0;
  /** The library has changed since its overview was read. */
  private isStale = false;

  constructor(
    private current: UiState,
    readonly terminal: Terminal,
  ) {}

  get state(): UiState {
    return this.current;
  }

  get library(): Library {
    if (!this.opened) throw new Refusal('There is no catalog yet. Create one first.');
    return this.opened.library;
  }

  get store(): Store {
    return this.library.store;
  }

  attach(library: Library): void {
    let hasWarned = false;
    const warnOnce = (): void => {
      if (!hasWarned) this.say('No safety copy of this form can be kept; is the disk full? Save it soon.', 'problem');
      hasWarned = true;
    };
    this.opened = { library, keeper: new DraftKeeper(library.drafts, warnOnce) };
    this.isStale = true;
    library.store.subscribe((trouble) => {
      if (trouble) {
        this.fail(trouble);
        return this.set({ outage: this.current.status?.text });
      }
      if (this.current.outage) {
        this.set({ outage: undefined });
        this.say('The library can be reached again.', 'done');
      }
      this.isStale = true;
      this.enqueue(() => undefined);
    });
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  newId(): number {
    return ++this.lastId;
  }

  set(change: Partial<UiState>): void {
    const { screens } = this.current;
    this.current = { ...this.current, ...change };
    for (const screen of screens)
      if (!this.current.screens.some(({ id }) => id === screen.id)) screen.kind.afterClosing?.(this, screen);
    this.opened?.keeper.note(
      this.current.screens.flatMap((screen) => screen.kind.draft?.(screen, this.current) ?? []).at(-1),
    );
    if (this.isAnnouncing) return;
    this.isAnnouncing = true;
    // Once for a whole burst of keys.
    setImmediate(() => {
      this.isAnnouncing = false;
      for (const listener of this.listeners) listener();
    });
  }

  change<S extends Screen>(screen: S, change: Partial<S>): void {
    this.set({
      screens: this.current.screens.map((other) => (other.id === screen.id ? { ...other, ...change } : other)),
    });
  }

  latest<S extends Screen>(screen: S): S {
    return (this.current.screens.find(({ id }) => id === screen.id) as S | undefined) ?? screen;
  }

  say(text: string, tone: Status['tone'] = 'plain'): void {
    this.set({ status: { text, tone } });
  }

  press(key: Key): void {
    if (this.current.busy && STOP_KEYS.includes(key.name)) {
      this.giveUpWaiting();
      if (key.name === 'escape') return;
    }
    this.enqueue(() => dispatch(this, key).catch((error: unknown) => this.offerRemedy(error)));
  }

  resize(size: Size): void {
    this.set({ size });
    this.enqueue(() => undefined);
  }

  enqueue(action: Action): void {
    const attempt = (step: Action): Promise<void> =>
      (async () => step(this))().catch((error: unknown) => this.fail(error));
    this.queue = this.queue.then(async () => {
      const slow = setTimeout(() => this.set({ isWorking: true }), PATIENCE_MS);
      for (const step of [this.sync, action, this.sync]) await attempt(step);
      clearTimeout(slow);
      if (this.current.isWorking) this.set({ isWorking: false });
    });
  }

  catchUp(): Promise<void> {
    this.isStale = true;
    return this.sync();
  }

  inBackground(name: string, work: (signal: AbortSignal) => Promise<void>): void {
    this.cancel(name);
    const controller = new AbortController();
    // After the key is painted, and not at all if the next key has already come.
    const done = new Promise((resolve) => setImmediate(() => setImmediate(resolve)))
      .then(() => (controller.signal.aborted ? undefined : work(controller.signal)))
      .catch((error: unknown) => this.fail(error));
    this.background.set(name, { controller, done });
  }

  cancel(name: string): void {
    this.background.get(name)?.controller.abort();
  }

  async finished(name: string): Promise<void> {
    await this.background.get(name)?.done;
  }

  /** Resolves when every key so far has had its whole effect, but for the background work named `except`. */
  async idle(except?: string): Promise<void> {
    const pending = (): Promise<void>[] => [
      this.queue,
      ...[...this.background].flatMap(([name, { done }]) => (name === except ? [] : done)),
    ];
    for (let before = pending(); ; before = pending()) {
      await Promise.all([...before, this.opened?.keeper.ready()]);
      if (pending().every((promise, index) => promise === before[index])) return;
    }
  }

  async runCancellable<T>(work: (signal: AbortSignal, report: (progress: string) => void) => Promise<T>): Promise<T> {
    this.slowWork = new AbortController();
    try {
      return await work(this.slowWork.signal, (busy) => busy !== this.current.busy && this.set({ busy }));
    } catch (error) {
      throw isCancellation(error) ? new Refusal('Stopped. Nothing was changed.') : error;
    } finally {
      this.slowWork = undefined;
      this.set({ busy: undefined });
    }
  }

  giveUpWaiting(): void {
    this.slowWork?.abort();
  }

  flushDraft(): boolean {
    return this.opened?.keeper.flush() ?? true;
  }

  /** Brings the screen up to date with the library and the window. */
  private readonly sync = async (): Promise<void> => {
    if (this.isStale) {
      this.isStale = false;
      const overview = await this.store.overview();
      const isNewTrouble = (overview.troubles?.length ?? 0) > (this.current.overview.troubles?.length ?? 0);
      // An older message would hide it until the next key.
      this.set(isNewTrouble ? { overview, status: undefined } : { overview });
      for (const feature of this.current.registry.features) await feature.onLibraryChange?.(this);
    }
    const screen = topScreen(this.current);
    await screen.kind.refresh?.(this, screen);
  };

  private fail(error: unknown): void {
    if (isCancellation(error)) return;
    this.say(error instanceof Refusal ? worded(error, SCREEN_WORDING) : this.terminal.reportCrash(error), 'problem');
  }

  /** Only for the person's own key: a question that came up by itself would take the keys meant for something else. */
  private offerRemedy(error: unknown): void {
    const { registry, overview } = this.current;
    const setting = error instanceof Refusal && this.opened && !overview.readOnly && error.remedy?.setting;
    const [remedy] = setting ? registry.features.flatMap(({ remedies }) => remedies?.[setting] ?? []) : [];
    if (!remedy) throw error;
    registry.offerRemedy(this, messageOf(error), remedy);
  }
}
