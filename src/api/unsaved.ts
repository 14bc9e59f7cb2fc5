import type { Edit } from '../model/changes/keyed-edits.js';

/** The edits that a library's change sets hold. */
export class Unsaved {
  private readonly edits = new Set<Edit>();
  private readonly listeners = new Set<(hasAny: boolean) => void>();

  get hasAny(): boolean {
    return this.edits.size > 0;
  }

  add(edit: Edit): void {
    this.edits.add(edit);
    if (this.edits.size === 1) this.announce();
  }

  delete(edit: Edit): void {
    if (this.edits.delete(edit) && !this.hasAny) this.announce();
  }

  subscribe(listener: (hasAny: boolean) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /** Later, so that a listener that throws cannot make a finished save look failed. */
  private announce(): void {
    const { hasAny } = this;
    for (const listener of this.listeners) queueMicrotask(() => listener(hasAny));
  }
}
