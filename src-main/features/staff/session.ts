import { type Cancel, MINUTE_MS } from '../../base/clock.ts';
import type { Context } from '../feature.ts';
import type { Role } from '../permissions.ts';
import { locked, signedIn } from './events.ts';
import { hasStaff, roleOf, rulesOf } from './queries.ts';
import { recordIfRoom } from './record-if-room.ts';

export interface Operator {
  /** Null for the owner of a shop that has no staff yet. */
  readonly id: string | null;
  readonly role: Role;
}

/** Who is at the register. It is held in memory, so a shop with staff opens locked. */
export class Session {
  readonly #context: Context;
  #id: string | null = null;
  #activeAt = 0;
  /** The idle time that the timer was set for. */
  #timedMs: number | null = null;
  #cancelIdle: Cancel | undefined;

  constructor(context: Context) {
    this.#context = context;
    context.closing.addEventListener('abort', () => this.#cancelIdle?.());
    // Another register can change the idle time.
    context.onChanged('staff', () => this.#awaitIdle());
  }

  /** Null while locked. The role is read afresh, so a demotion or a removal holds at once. */
  get operator(): Operator | null {
    const { db } = this.#context;
    if (this.#id === null) return hasStaff(db) ? null : { id: null, role: 'owner' };
    const role = roleOf(db, this.#id);
    return role && { id: this.#id, role };
  }

  /** The caller has checked who this is. */
  signIn(id: string): void {
    this.seat(id);
    recordIfRoom(this.#context.ledger, id, (tx) => tx.append(signedIn, id, {}));
  }

  /** Puts someone at the register without a record of it. */
  seat(id: string | null): void {
    this.#id = id;
    this.touch();
    this.#context.changed('staff');
  }

  lock(wasIdle: boolean): void {
    const id = this.#id;
    if (id === null) return;
    this.seat(null);
    recordIfRoom(this.#context.ledger, id, (tx) => tx.append(locked, id, { wasIdle }));
  }

  /** Someone used the register, so the idle time starts again. */
  touch(): void {
    this.#cancelIdle?.();
    this.#activeAt = this.#context.ports.clock.now();
    this.#timedMs = null;
    this.#awaitIdle();
  }

  /** Timers stand still while the computer sleeps, so the wall clock is asked as well. */
  lockIfOverdue(): void {
    const idleMs = this.#idleMs();
    if (idleMs !== null && this.#context.ports.clock.now() - this.#activeAt >= idleMs)
      this.lock(true);
  }

  #awaitIdle(): void {
    const idleMs = this.#idleMs();
    if (idleMs === this.#timedMs) return;
    const { clock } = this.#context.ports;
    this.#cancelIdle?.();
    this.#timedMs = idleMs;
    if (idleMs === null) return;
    const leftMs = Math.min(idleMs, Math.max(0, this.#activeAt + idleMs - clock.now()));
    this.#cancelIdle = clock.after(leftMs, () => this.lock(true));
  }

  #idleMs(): number | null {
    if (this.#id === null) return null;
    return rulesOf(this.#context.db).idleMinutes * MINUTE_MS || null;
  }
}
