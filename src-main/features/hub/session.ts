import { setImmediate as nextTurn } from 'node:timers/promises';
import { Refusal } from '../../base/refusal.ts';
import {
  type Cursor,
  type HubChain,
  type HubConnection,
  type HubRegister,
  forTheHub,
  fromTheHub,
} from '../../hub/index.ts';
import {
  type Ledger,
  type StoredEvent,
  eventsAfter,
  linkAt,
  parkedCount,
} from '../../ledger/index.ts';
import type { Enrolment } from './enrolment.ts';
import { changeMembership, membership } from './membership.ts';

const MAX_PUSH_CHARACTERS = 2 ** 21;

function registerCopied(which = 'this register'): Refusal {
  return new Refusal('register_copied', `Another copy of ${which} has been selling too.`);
}

/** Whether the hub's version of a chain has parted from the one here, or runs past this station's own. */
export function hasParted(ledger: Ledger, chain: HubChain, ownSeq: number): boolean {
  if (chain.station === ledger.identity.stationId && chain.seq > ownSeq) return true;
  const shared = Math.min(chain.seq, ownSeq);
  return shared > 0 && linkAt(ledger.db, chain.station, shared).hash !== chain.sharedHash;
}

function withinSize(events: readonly StoredEvent[]): StoredEvent[] {
  let characters = 0;
  return events.filter(({ payload, personalBody }) => {
    const fits = characters < MAX_PUSH_CHARACTERS;
    characters += payload.length + (personalBody?.length ?? 0);
    return fits;
  });
}

/**
 * What a station and the hub know of each other, for the life of one connection. It starts from the
 * heads of the ledger's own chains, so no saved cursor can disagree with the events.
 */
export class Session {
  readonly hub: HubConnection;
  readonly isOwner: boolean;
  /** Chains with an event that fails its hash. The rest of the shop goes on syncing. */
  readonly damaged = new Set<string>();
  readonly #ledger: Ledger;
  readonly #caller: { shop: string; station: string };
  readonly #atHub = new Map<string, number>();
  readonly #letters = new Map<string, string | null>();
  #ownChains = new Set<string>();
  #cursor: Cursor = { position: 0, mark: null };
  /** Events at the hub that have yet to be looked at. */
  left = 0;

  static async begin(hub: HubConnection, ledger: Ledger, enrolment: Enrolment): Promise<Session> {
    const session = new Session(hub, ledger, enrolment);
    await session.#compare();
    return session;
  }

  private constructor(hub: HubConnection, ledger: Ledger, { shop, isOwner }: Enrolment) {
    this.hub = hub;
    this.isOwner = isOwner;
    this.#ledger = ledger;
    this.#caller = { shop: shop.id, station: ledger.identity.stationId };
  }

  get sent(): Record<string, number> {
    return Object.fromEntries([...this.#ownChains].map((id) => [id, this.#atHub.get(id) ?? 0]));
  }

  /** Other registers' events that the hub has lost, and that only they or the owner may send again. */
  get lacking(): number {
    return this.#unsent().reduce((sum, run) => sum + (run.maySend ? 0 : run.count), 0);
  }

  /** Whether the tables here count all that the other registers have ever sent. */
  get isWhole(): boolean {
    return this.lacking === 0 && this.damaged.size === 0 && parkedCount(this.#ledger.db) === 0;
  }

  get toSend(): number {
    return this.#unsent().reduce((sum, run) => sum + (run.maySend ? run.count : 0), 0);
  }

  letterOf(station: string): string | null {
    return this.#letters.get(station) ?? null;
  }

  /** Sends one batch, in the order that this station learned of them. Answers how many were new. */
  async push(limit: number): Promise<number> {
    const { db } = this.#ledger;
    const from = this.#unsent().filter(({ maySend }) => maySend);
    if (from.length === 0) return 0;
    const events = withinSize(eventsAfter(db, from, limit));
    const runs = [...Map.groupBy(events, ({ station }) => station)];
    const added = await this.hub.call('push', {
      ...this.#caller,
      after: Object.fromEntries(runs.map(([id]) => [id, linkAt(db, id, this.#atHub.get(id) ?? 0)])),
      events: events.map(forTheHub),
    });
    this.#noteAtHub(events);
    return added;
  }

  /** Takes one batch, in slices that leave the counter its turns. `onSlice` hears what each changed. */
  async pull(
    limit: number,
    sliceMs: number,
    onSlice: (taken: number, topics: readonly string[]) => void,
  ): Promise<void> {
    // What the hub is known to have, and not the heads here: a restored hub's refill must be seen.
    const heads = this.#ledger.heads();
    const skipped = [...this.#atHub].map(([id, seq]): [string, number] => [
      id,
      this.damaged.has(id) ? Number.MAX_SAFE_INTEGER : Math.min(seq, heads[id] ?? 0),
    ]);
    const batch = await this.hub.call('pull', {
      cursor: this.#cursor,
      heads: Object.fromEntries(skipped),
      limit,
    });
    let events = batch.events.map(fromTheHub);
    this.#refuseStrangers(events, heads);
    this.#noteAtHub(events);
    while (events.length > 0) {
      if (this.hub.ended.aborted)
        throw new Refusal('hub_unreachable', 'The hub hung up.', { passing: true });
      const { taken, topics, broken } = this.#ledger.receiveSome(events, sliceMs);
      events = events.slice(taken);
      if (broken) {
        this.#setAside(broken.event);
        events = events.filter(({ station }) => station !== broken.event.station);
      }
      this.left = batch.left + events.length;
      onSlice(taken, topics);
      if (this.left > 0) await nextTurn();
    }
    this.left = batch.left;
    this.#cursor = batch.cursor;
  }

  claim(keys: readonly string[]): Promise<{ holder: string | null; isInDoubt: boolean }> {
    return this.hub.call('claim', { ...this.#caller, keys });
  }

  report(keep: readonly string[]): Promise<HubRegister[]> {
    return this.hub.call('report', { ...this.#caller, position: this.#cursor.position, keep });
  }

  async #compare(): Promise<void> {
    const ledger = this.#ledger;
    const { stationId, register } = ledger.identity;
    const heads = ledger.heads();
    const { cursor, chains } = await this.hub.call('compare', { heads });
    const former = new Set(membership.read(ledger.db)?.formerChains);
    const count = former.size;
    for (const chain of chains) {
      const { station, seq, letter } = chain;
      if (hasParted(ledger, chain, heads[station] ?? 0))
        throw registerCopied(letter && letter !== register ? `register ${letter}` : undefined);
      this.#atHub.set(station, seq);
      this.#letters.set(station, letter);
      if (letter === register && station !== stationId) former.add(station);
    }
    if (former.size > count)
      ledger.record(({ db }) => changeMembership(db, { formerChains: [...former] }));
    const isOurs = (station: string): boolean => (this.letterOf(station) ?? register) === register;
    this.#ownChains = new Set([stationId, ...[...former].filter(isOurs)]);
    this.#cursor = cursor;
  }

  /** Only this station writes its chain, so news of it means that there is a copy. */
  #refuseStrangers(events: readonly StoredEvent[], heads: Record<string, number>): void {
    const own = this.#caller.station;
    if (events.some(({ station, seq }) => station === own && seq > (heads[own] ?? 0)))
      throw registerCopied();
  }

  #setAside({ station, seq }: StoredEvent): void {
    if (seq <= (this.#ledger.heads()[station] ?? 0)) throw registerCopied();
    this.damaged.add(station);
  }

  #noteAtHub(events: readonly StoredEvent[]): void {
    for (const { station, seq } of events)
      this.#atHub.set(station, Math.max(seq, this.#atHub.get(station) ?? 0));
  }

  #unsent(): { station: string; seq: number; count: number; maySend: boolean }[] {
    return Object.entries(this.#ledger.heads()).flatMap(([station, head]) => {
      const seq = this.#atHub.get(station) ?? 0;
      const maySend = this.isOwner || this.#ownChains.has(station);
      return head > seq ? [{ station, seq, count: head - seq, maySend }] : [];
    });
  }
}
