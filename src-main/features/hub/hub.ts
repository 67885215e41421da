import { backoffMs } from '../../base/backoff.ts';
import { MINUTE_MS, SECOND_MS } from '../../base/clock.ts';
import { Refusal } from '../../base/refusal.ts';
import type { Routine } from '../../base/routine.ts';
import { type Admission, HubConnection, admitRegister, prepareHub } from '../../hub/index.ts';
import type { Context } from '../feature.ts';
import type { ShopMode } from '../shop/index.ts';
import { Claims, type Standing } from './claims.ts';
import { enrol, meet, ownShop } from './enrolment.ts';
import { membership } from './membership.ts';
import { type Exchanged, Sync } from './sync.ts';
import { needsWayBack } from './way-back.ts';

const POLL_MS = 5 * SECOND_MS;
const MAX_BACKOFF_MS = 15 * SECOND_MS;
/** A scan that arrives during a catch-up waits for one slice at most. */
const SLICE_MS = 8;

/** This station's tie to the other registers. Nothing at the counter waits for it but a claim. */
export class Hub {
  readonly sync: Sync;
  readonly #context: Context;
  readonly #claims: Claims;
  readonly #routine: Routine | null;
  readonly #modes: readonly ShopMode[];
  #failures = 0;

  constructor(context: Context) {
    const { ledger, ports } = context;
    this.#context = context;
    const wake = (): void => {
      if (this.sync.address !== null && !this.sync.trouble) this.#routine?.wake();
    };
    this.#modes = context.fixedMode ? [context.fixedMode] : ['test', 'live'];
    const { clock } = ports;
    this.sync = new Sync({ ...context, clock, modes: this.#modes, sliceMs: SLICE_MS, wake });
    this.#claims = new Claims(this.sync, ports.clock);
    this.#routine = context.syncsByItself ? context.repeat('sync', 0, () => this.#poll()) : null;
    ledger.afterOwnEvents(() => {
      wake();
      if (this.sync.trouble || (this.sync.address === null && this.isShared))
        context.changed('hub');
    });
  }

  /** Whether other registers may be selling for this shop. */
  get isShared(): boolean {
    return membership.read(this.#context.db) !== undefined;
  }

  /** False while events are known to be on their way, and until the hub has been tried once. */
  get isCaughtUp(): boolean {
    const { address, hasTried, progress } = this.sync;
    return (
      address === null ||
      (hasTried && progress === null && !membership.read(this.#context.db)?.isJoining)
    );
  }

  isRetired(letter: string): boolean {
    return (
      this.sync.sighting?.registers.some((each) => each.letter === letter && each.isRetired) ??
      false
    );
  }

  /**
   * Runs work that must happen once in the shop, with everything that other registers have done to
   * these keys already in the tables. `what` finishes the sentence "Register B is using…".
   */
  async claim<T>(
    keys: readonly string[],
    what: string,
    work: (standing: Standing) => T | Promise<T>,
  ): Promise<T> {
    return this.isShared ? this.#claims.hold(keys, what, work) : work('alone');
  }

  async resume(): Promise<void> {
    const { db, ports, hubAddress } = this.#context;
    const shop = membership.read(db)?.shop;
    const saved = shop && (await ports.secrets.get(shop.id, 'hub-url').catch(() => null));
    this.sync.useAddress(hubAddress ?? saved ?? null);
    if (this.sync.address !== null) this.#routine?.wake();
  }

  /** Founds or joins the hub, or changes its address. A bad address changes nothing. */
  async connect(address: string): Promise<void> {
    const { ledger, ports, closing } = this.#context;
    const hub = await HubConnection.open(address, ports.clock, closing);
    try {
      if (ownShop(ledger)) await prepareHub(hub);
      const { shop } = await meet(hub, ledger, this.#modes);
      await enrol(hub, ledger, shop).catch((error: unknown) => {
        if (!needsWayBack(error)) throw error;
      });
      await this.keepAddress(address);
    } finally {
      hub.close();
    }
    this.sync.useAddress(address);
    this.#routine?.wake();
    this.#context.changed('hub');
  }

  /** Forgets the address. The station stays a register of the shop, and what it sells waits here. */
  async disconnect(): Promise<void> {
    await this.keepAddress(null);
    this.sync.useAddress(null);
    this.#context.changed('hub');
  }

  /** Saves the address for the next start. */
  async keepAddress(address: string | null): Promise<void> {
    const shop = membership.read(this.#context.db)?.shop;
    if (shop) await this.#context.ports.secrets.set(shop.id, 'hub-url', address);
  }

  syncNow(): Promise<Exchanged> {
    return this.sync.exchange({ reports: true });
  }

  async addRegister(letter: string | null): Promise<Admission> {
    const { randomBytes } = this.#context.ports;
    return this.#administer((hub, address) => admitRegister(hub, address, letter, randomBytes));
  }

  async revoke(letter: string): Promise<void> {
    if (letter === this.#context.ledger.identity.register)
      throw new Refusal('own_register', 'Revoke this register from another one.');
    await this.#administer((hub) => hub.call('retire', { letter }));
  }

  async #administer<T>(work: (hub: HubConnection, address: string) => Promise<T>): Promise<T> {
    if (!this.sync.session) await this.sync.exchange();
    const { session, address } = this.sync;
    if (!session || address === null)
      throw new Refusal('hub_unreachable', 'The hub cannot be reached. Try again.');
    const result = await work(session.hub, address);
    await this.syncNow().catch(() => null);
    return result;
  }

  async #poll(): Promise<number> {
    if (this.sync.address === null) return 60 * MINUTE_MS;
    try {
      await this.sync.exchange();
      this.#failures = 0;
      return POLL_MS;
    } catch (error) {
      if (error instanceof Refusal && !error.passing) return MINUTE_MS;
      return backoffMs(++this.#failures, MAX_BACKOFF_MS, this.#context.ports.randomBytes);
    }
  }
}
