import type { Log } from '../base/log.ts';

/** Gathers the changes of one turn, then tells features and windows once. */
export class Topics {
  readonly #listeners = new Map<string, (() => void)[]>();
  readonly #pending = new Set<string>();
  readonly #unannounced = new Set<string>();
  readonly #closing: AbortSignal;
  readonly #log: Log;
  readonly #announce: (topics: string[]) => void;

  constructor(closing: AbortSignal, log: Log, announce: (topics: string[]) => void) {
    this.#closing = closing;
    this.#log = log;
    this.#announce = announce;
  }

  on(topic: string, listener: () => void): void {
    this.#listeners.set(topic, [...(this.#listeners.get(topic) ?? []), listener]);
  }

  changed(topics: readonly string[]): void {
    if (this.#pending.size === 0) queueMicrotask(() => this.#flush());
    for (const topic of topics) this.#pending.add(topic);
  }

  #flush(): void {
    const topics = [...this.#pending];
    this.#pending.clear();
    if (this.#closing.aborted || topics.length === 0) return;
    for (const listener of new Set(topics.flatMap((topic) => this.#listeners.get(topic) ?? []))) {
      try {
        listener();
      } catch (error) {
        this.#log.error('listener failed', error);
      }
    }
    for (const topic of topics) this.#unannounced.add(topic);
    // Listeners have changed more. Told now and then again, a window would read everything twice.
    if (this.#pending.size > 0) return;
    const all = [...this.#unannounced];
    this.#unannounced.clear();
    this.#announce(all);
  }
}
