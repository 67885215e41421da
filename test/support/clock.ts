import { setImmediate as nextTurn } from 'node:timers/promises';

/** Lets every promise that can settle do so. Nothing in process waits longer than a few turns. */
export async function drain() {
  for (let turn = 0; turn < 3; turn++) await nextTurn();
}

/** A clock that moves only when told. Timers follow elapsed time, and `jump` moves the wall alone. */
export class TestClock {
  elapsedMs = 0;
  #wallOffsetMs;
  #timers = new Set();
  #startMs;

  constructor(startMs = Date.UTC(2026, 11, 21, 15)) {
    this.#startMs = startMs;
    this.#wallOffsetMs = 0;
  }

  /** The time at Stripe, which a wrong station clock does not change. */
  trueNow = () => this.#startMs + this.elapsedMs;

  now = () => this.trueNow() + this.#wallOffsetMs;

  after = (delayMs, run) => {
    const timer = { dueMs: this.elapsedMs + delayMs, run };
    this.#timers.add(timer);
    return () => void this.#timers.delete(timer);
  };

  get pendingTimers() {
    return this.#timers.size;
  }

  jump(ms) {
    this.#wallOffsetMs += ms;
  }

  /** Time passes with no timer running, as when the machine is off or asleep. */
  skip(ms) {
    this.elapsedMs += ms;
  }

  /** Sleeps for so long, then runs what has fallen due and whatever follows within `awakeMs`. */
  async wakeAfter(ms, awakeMs = 0) {
    this.skip(ms);
    await this.advance(awakeMs);
  }

  /** Runs the timers that fall due, in order, letting the work of each settle. */
  async advance(ms = 0) {
    const endMs = this.elapsedMs + ms;
    for (;;) {
      await drain();
      let next = null;
      for (const timer of this.#timers) {
        if (timer.dueMs <= endMs && (!next || timer.dueMs < next.dueMs)) next = timer;
      }
      if (!next) break;
      this.#timers.delete(next);
      this.elapsedMs = Math.max(this.elapsedMs, next.dueMs);
      next.run();
    }
    this.elapsedMs = Math.max(this.elapsedMs, endMs);
  }
}
