import { type Clock, MINUTE_MS, SECOND_MS } from '../../base/clock.ts';
import type { Log } from '../../base/log.ts';
import { Refusal, problemOf } from '../../base/refusal.ts';
import { HubConnection, type HubShop, MAX_BATCH } from '../../hub/index.ts';
import { type Ledger, headOf } from '../../ledger/index.ts';
import { enrol, meet } from './enrolment.ts';
import { type Sighting, changeMembership, lastSighting, membership } from './membership.ts';
import { Session } from './session.ts';

const REPORT_EVERY_MS = 15 * SECOND_MS;
const SAVE_EVERY_MS = 5 * MINUTE_MS;
/** Screens redraw no more often than this during a long catch-up. */
const ANNOUNCE_EVERY_MS = 500;
const MIN_BATCH = 8;
/** A register that is still joining sells nothing, and fewer commits get it there sooner. */
const JOINING_SLICE_MS = 250;

export interface SyncOptions {
  readonly ledger: Ledger;
  readonly clock: Clock;
  readonly log: Log;
  readonly closing: AbortSignal;
  /** The shops that a new folder may join. */
  readonly modes: readonly HubShop['mode'][];
  /** How long taking in events may keep the process busy at a stretch. */
  readonly sliceMs: number;
  changed(...topics: string[]): void;
  /** Another station has pushed, or the connection has dropped. */
  wake(): void;
}

export interface Exchanged {
  readonly sent: number;
  readonly received: number;
}

export interface Progress {
  readonly done: number;
  readonly total: number;
}

/** Exchanges events with the hub, one exchange at a time, and remembers how the last one went. */
export class Sync {
  readonly #options: SyncOptions;
  #address: string | null = null;
  #session: Session | null = null;
  #running: Promise<unknown> = Promise.resolve();
  #queued: Promise<Exchanged> | null = null;
  #batchSize = MAX_BATCH;
  #owesReport = true;
  #savedAt = -Infinity;
  /** Claims in use, which a report must not let go of. */
  readonly keep: string[] = [];
  sighting: Sighting | null;
  /** Why the last exchange failed, and since when they have. */
  trouble: { readonly refusal: Refusal; readonly since: number } | null = null;
  /** Set while more than one batch is on its way. */
  progress: Progress | null = null;
  hasTried = false;
  /** The last of this station's events that may have reached the hub. It is not saved, so a start assumes all. */
  offeredUpTo: number;

  constructor(options: SyncOptions) {
    this.#options = options;
    this.sighting = lastSighting.read(options.ledger.db) ?? null;
    this.offeredUpTo = this.#ownHead();
  }

  get address(): string | null {
    return this.#address;
  }

  get session(): Session | null {
    return this.#session?.hub.ended.aborted === false ? this.#session : null;
  }

  useAddress(address: string | null): void {
    this.#address = address;
    this.trouble = null;
    this.#session?.hub.close();
  }

  /** A full exchange that starts after this call. With `reports`, it ends by letting go of claims. */
  exchange({ reports = false } = {}): Promise<Exchanged> {
    this.#owesReport ||= reports;
    this.#queued ??= this.#running.then(() => {
      this.#queued = null;
      return this.#attempt();
    });
    this.#running = this.#queued.catch(() => null);
    return this.#queued;
  }

  async #attempt(): Promise<Exchanged> {
    const { clock, log, closing } = this.#options;
    const tally = { sent: 0, received: 0 };
    const address = this.#address;
    const before = this.#outline();
    try {
      // A connection that has lain idle may be dead, or its hub put back: a new one finds out which.
      const { session } = this;
      const isDone =
        session &&
        (await this.#trade(session, tally).then(
          () => true,
          (error: unknown) => this.#drop(error),
        ));
      if (!isDone) await this.#trade(await this.#connect(), tally);
      this.trouble = null;
      return tally;
    } catch (error) {
      this.#drop(error);
      const { code, message } = problemOf(error);
      const refusal = error instanceof Refusal ? error : new Refusal(code, message);
      if (closing.aborted || address !== this.#address) throw refusal;
      if (this.trouble?.refusal.code !== code) log.error('sync failed', error);
      if (!this.trouble) this.#save();
      this.trouble = { refusal, since: this.trouble?.since ?? clock.now() };
      throw refusal;
    } finally {
      this.hasTried = true;
      const hadProgress = this.progress !== null;
      this.progress = null;
      if (hadProgress || tally.sent > 0 || before !== this.#outline()) this.#options.changed('hub');
    }
  }

  #ownHead(): number {
    const { db, identity } = this.#options.ledger;
    return headOf(db, identity.stationId).seq;
  }

  #outline(): string {
    return JSON.stringify([this.hasTried, this.trouble?.refusal.message, this.sighting?.at]);
  }

  #drop(error: unknown): false {
    // On a slow line a large batch may never arrive in time.
    if (error instanceof Refusal && error.code === 'hub_silent')
      this.#batchSize = Math.max(MIN_BATCH, Math.floor(this.#batchSize / 8));
    const session = this.#session;
    this.#session = null;
    session?.hub.close();
    return false;
  }

  async #connect(): Promise<Session> {
    const { ledger, clock, closing, modes } = this.#options;
    const address = this.#address;
    if (address === null)
      throw new Refusal(
        'no_hub_address',
        'This register does not have the hub’s address. Enter it in Settings.',
      );
    const hub = await HubConnection.open(address, clock, closing);
    try {
      const enrolment = await meet(hub, ledger, modes);
      if (address !== this.#address)
        throw new Refusal('hub_changed', 'The hub’s address has changed.', { passing: true });
      await enrol(hub, ledger, enrolment.shop);
      await hub.listen((station) => station === ledger.identity.stationId || this.#options.wake());
      const session = await Session.begin(hub, ledger, enrolment);
      if (address !== this.#address) hub.close();
      hub.ended.addEventListener('abort', () => this.#session === session && this.#options.wake());
      this.#owesReport = true;
      return (this.#session = session);
    } catch (error) {
      hub.close();
      throw error;
    }
  }

  /** Batches alternate, so that a sale made during a long catch-up does not wait for its end. */
  async #trade(session: Session, tally: { sent: number; received: number }): Promise<void> {
    const { ledger, clock } = this.#options;
    const isJoining = membership.read(ledger.db)?.isJoining ?? false;
    const sliceMs = Math.max(this.#options.sliceMs, isJoining ? JOINING_SLICE_MS : 0);
    const topics = new Set<string>();
    let announcedAt = performance.now();
    const announce = (): void => {
      if (topics.size > 0) this.#options.changed(...topics);
      topics.clear();
      announcedAt = performance.now();
    };
    const advance = (): void => {
      const [done, left] = [tally.sent + tally.received, session.left + session.toSend];
      if (this.progress || left > MAX_BATCH) {
        this.progress = { done, total: done + left };
        topics.add('hub');
      }
      if (performance.now() - announcedAt > ANNOUNCE_EVERY_MS) announce();
    };
    try {
      do {
        this.offeredUpTo = this.#ownHead();
        tally.sent += await session.push(this.#batchSize);
        await session.pull(this.#batchSize, sliceMs, (taken, changed) => {
          tally.received += taken;
          for (const topic of changed) topics.add(topic);
          advance();
        });
        advance();
        this.#batchSize = Math.min(MAX_BATCH, Math.ceil(this.#batchSize * 1.1));
      } while (session.left > 0 || session.toSend > 0);
      if (isJoining) {
        ledger.record(({ db }) => changeMembership(db, { isJoining: false }));
        topics.add('hub').add('shop');
      }
    } finally {
      announce();
    }
    if (this.#owesReport || Math.abs(clock.now() - (this.sighting?.at ?? 0)) >= REPORT_EVERY_MS)
      await this.#report(session);
  }

  /** Called in the turn that found nothing left to send, so no claim is let go before its events are in. */
  async #report(session: Session): Promise<void> {
    this.#owesReport = false;
    const registers = await session.report([...this.keep]);
    // The hub was put back. A new connection tells it the letters that it has forgotten.
    if (session.isOwner && registers.length < (this.sighting?.registers.length ?? 0))
      throw new Refusal('hub_went_back', 'The hub has lost records.', { passing: true });
    const roster = (all: Sighting['registers'] = []): string =>
      all.map(({ letter, isRetired }) => `${letter}${isRetired}`).join();
    const isNews = roster(registers) !== roster(this.sighting?.registers);
    this.sighting = { at: this.#options.clock.now(), sent: session.sent, registers };
    if (isNews || Math.abs(this.sighting.at - this.#savedAt) >= SAVE_EVERY_MS) this.#save();
    this.#options.changed('hub');
  }

  #save(): void {
    const { sighting } = this;
    if (!sighting) return;
    this.#savedAt = sighting.at;
    try {
      this.#options.ledger.record(({ db }) => lastSighting.write(db, sighting));
    } catch (error) {
      this.#options.log.error('sighting not saved', error);
    }
  }
}
