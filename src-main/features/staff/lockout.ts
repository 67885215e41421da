import { z } from 'zod';
import { type Cancel, HOUR_MS, MINUTE_MS, SECOND_MS, pause } from '../../base/clock.ts';
import { Refusal } from '../../base/refusal.ts';
import { type LocalValue, localValue } from '../../ledger/index.ts';
import type { Context } from '../feature.ts';
import { pinRefused } from './events.ts';
import { pinMatches } from './pins.ts';
import { activeStaff, pinEventOf, pinHashOf, requireActive } from './queries.ts';
import { recordIfRoom } from './record-if-room.ts';

const FREE_TRIES = 5;
const FIRST_WAIT_MS = 30 * SECOND_MS;

/** `waitMs` is what is left to wait. It is no date, so setting the clock does nothing to it. */
const triesShape = z.object({ count: z.int(), waitMs: z.int(), pinEvent: z.string().nullable() });
type Tries = z.infer<typeof triesShape>;
const NONE: Tries = { count: 0, waitMs: 0, pinEvent: null };

export function savedTries(id: string): LocalValue<Tries> {
  return localValue(`pin-tries:${id}`, triesShape);
}

export function waitInWords(waitMs: number): string {
  const [unitMs, unit] = waitMs < MINUTE_MS ? [SECOND_MS, 'second'] : [MINUTE_MS, 'minute'];
  const count = Math.ceil(waitMs / unitMs);
  return `${count} ${unit}${count === 1 ? '' : 's'}`;
}

function lockedOut(waitMs: number): Refusal {
  return new Refusal('locked_out', `Too many wrong PINs. Try again in ${waitInWords(waitMs)}.`);
}

/** Checks PINs, and makes a person wait longer after each run of wrong ones. */
export class Lockout {
  readonly #context: Context;
  readonly #tries = new Map<string, Tries>();
  readonly #countdowns = new Map<string, Cancel>();

  constructor(context: Context) {
    this.#context = context;
    for (const { id } of activeStaff(context.db))
      this.#hold(id, savedTries(id).read(context.db) ?? NONE);
    context.closing.addEventListener('abort', () => this.#countdowns.forEach((cancel) => cancel()));
  }

  /** Refuses unless this is the person's PIN. */
  async check(id: string, pin: string): Promise<void> {
    const { db, ports, closing, ledger } = this.#context;
    requireActive(db, id);
    const pinEvent = pinEventOf(db, id);
    const held = this.#tries.get(id);
    // A new PIN starts afresh, on whichever register it was set.
    const before = held?.pinEvent === pinEvent ? held : NONE;
    if (before.waitMs > 0) throw lockedOut(before.waitMs);

    // Counted as wrong before it is looked at, so neither a crowd of guesses nor a crash hides one.
    const count = before.count + 1;
    const waitMs =
      count < FREE_TRIES ? 0 : Math.min(HOUR_MS, FIRST_WAIT_MS * 2 ** (count - FREE_TRIES));
    this.#hold(id, { count, waitMs, pinEvent });
    // A restart would forget a guess that could not be saved, so that one is paid for in advance.
    if (!this.#save(id)) await pause(ports.clock, count * FIRST_WAIT_MS, closing);
    if (closing.aborted)
      throw new Refusal('closed', 'The shop is closing or reopening. Try again.');

    const hash = pinHashOf(db, id);
    const isRight = hash !== null && (await pinMatches(pin, hash)) && hash === pinHashOf(db, id);
    requireActive(db, id);
    if (isRight) return this.clear(id);
    recordIfRoom(ledger, ledger.staff, (tx) => tx.append(pinRefused, id, { waitMs }));
    if (waitMs > 0) throw lockedOut(waitMs);
    const left = FREE_TRIES - count;
    const warning =
      left > 2 ? '' : ` ${left === 1 ? 'One more try' : 'Two more tries'} before a wait.`;
    throw new Refusal('wrong_pin', `That PIN is not right.${warning}`);
  }

  clear(id: string): void {
    this.#hold(id, NONE);
    this.#save(id);
  }

  #hold(id: string, tries: Tries): void {
    this.#countdowns.get(id)?.();
    this.#tries.set(id, tries);
    if (tries.waitMs <= 0) return;
    const waitMs = tries.waitMs - SECOND_MS;
    const tick = (): void => {
      this.#hold(id, { ...tries, waitMs });
      if (waitMs % MINUTE_MS === 0) this.#save(id);
    };
    this.#countdowns.set(id, this.#context.ports.clock.after(SECOND_MS, tick));
  }

  #save(id: string): boolean {
    const tries = this.#tries.get(id) ?? NONE;
    return recordIfRoom(this.#context.ledger, null, ({ db }) => savedTries(id).write(db, tries));
  }
}
