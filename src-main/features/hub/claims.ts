import { setTimeout as sleep } from 'node:timers/promises';
import type { Clock } from '../../base/clock.ts';
import { Refusal } from '../../base/refusal.ts';
import type { Sync } from './sync.ts';

/** The longest that a cashier waits for the hub. */
const PATIENCE_MS = 1500;
/** A register holds a claim for about as long as two calls to the hub take. */
const RETRY_WAITS_MS = [20, 40, 80, 160, 300];

/**
 * `alone`: the shop has one register. `claimed`: no other register that is in touch is doing the
 * same, and all that they have done is here. `apart`: nobody can say.
 */
export type Standing = 'alone' | 'claimed' | 'apart';

interface Attempt {
  isOver: boolean;
  /** The register that was in the way when the hub was last asked. */
  holder: string | null;
}

/** Lets one register at a time do what must happen once. */
export class Claims {
  readonly #sync: Sync;
  readonly #clock: Clock;
  /** The hub has let one cashier wait, and nothing has been heard from it since. */
  #isSlow = false;

  constructor(sync: Sync, clock: Clock) {
    this.#sync = sync;
    this.#clock = clock;
  }

  async hold<T>(
    asked: readonly string[],
    what: string,
    work: (standing: Standing) => T | Promise<T>,
  ): Promise<T> {
    const sync = this.#sync;
    if (this.#isSlow || sync.trouble || sync.address === null) return work('apart');
    const keys = asked.map((key) => JSON.stringify(key).slice(1, -1));
    sync.keep.push(...keys);
    try {
      return await work(await this.#take(keys, what));
    } finally {
      for (const key of keys) sync.keep.splice(sync.keep.indexOf(key), 1);
      const settle = (): void => void (this.#isSlow = false);
      sync.exchange({ reports: true }).then(settle, settle);
    }
  }

  async #take(keys: readonly string[], what: string): Promise<Standing> {
    const attempt: Attempt = { isOver: false, holder: null };
    const late = Promise.withResolvers<Standing>();
    const cancel = this.#clock.after(PATIENCE_MS, () => {
      this.#isSlow = attempt.holder === null;
      late.resolve('apart');
    });
    const asking = this.#ask(keys, attempt).catch((): Standing => 'apart');
    const standing = await Promise.race([asking, late.promise]);
    attempt.isOver = true;
    cancel();
    if (attempt.holder === null) return standing;
    throw new Refusal(
      'claimed_elsewhere',
      `Register ${attempt.holder} is using ${what} right now. Try again in a moment.`,
      { passing: true },
    );
  }

  async #ask(keys: readonly string[], attempt: Attempt): Promise<Standing> {
    const sync = this.#sync;
    const waits = [...RETRY_WAITS_MS];
    if (!sync.session) await sync.exchange();
    const { session } = sync;
    while (session && !attempt.isOver) {
      const { holder, isInDoubt } = await session.claim(keys);
      attempt.holder = holder;
      if (holder === null) {
        await sync.exchange();
        // A new connection may be to a hub that was put back, and has forgotten the claim.
        const isSure = !isInDoubt && sync.session === session && session.isWhole;
        return isSure ? 'claimed' : 'apart';
      }
      const waitMs = waits.shift();
      if (waitMs === undefined) break;
      // Real time, since it is the other register's network that is being waited for.
      await sleep(waitMs);
    }
    return 'apart';
  }
}
