import { z } from 'zod';
import { backoffMs } from '../../base/backoff.ts';
import { type Cancel, DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '../../base/clock.ts';
import { Refusal } from '../../base/refusal.ts';
import type { Routine } from '../../base/routine.ts';
import { localValue } from '../../ledger/index.ts';
import { noticesSince } from '../../stripe/index.ts';
import { openDraft } from '../sales/index.ts';
import { requireShop } from '../shop/index.ts';
import type { FeedNeeds } from './listeners.ts';
import { heed } from './notices.ts';
import { demandReconciliation } from './reconcile.ts';

const BUSY_POLL_MS = 30 * SECOND_MS;
const IDLE_POLL_MS = 10 * MINUTE_MS;
/** The counter counts as busy for this many polls after the cart changed or a link was sent. */
const BUSY_POLLS = 10;
const OFFLINE_PROBE_MS = 15 * SECOND_MS;
/** Events can be listed late, so each poll reads again this far behind the cursor. */
const OVERLAP_MS = 10 * MINUTE_MS;
/** Stripe keeps events for thirty days. */
const LONGEST_SAFE_GAP_MS = 29 * DAY_MS;

/** A time by Stripe's clock. An event's id would stop working as a cursor when the event is dropped. */
const savedCursor = localValue(
  'feed-cursor',
  z.object({ accountId: z.string(), readUpTo: z.int() }),
);

/** Reads Stripe's events. It is also how the station learns that the line is down, or up again. */
export class Poll {
  readonly #needs: FeedNeeds;
  readonly #routine: Routine;
  #cursor: { accountId: string; readUpTo: number } | undefined;
  #seen = new Set<string>();
  #busyPollsLeft = 0;
  #isResting = false;
  #awaitsHub = false;
  #failures = 0;
  /** The account that the latest poll read, or null if it did not get through. */
  #readingFor: string | null = null;
  #outages = 0;
  #lastOutageAt = 0;
  #cancelProbe: Cancel = () => {};

  constructor(needs: FeedNeeds) {
    this.#needs = needs;
    this.#cursor = savedCursor.read(needs.db);
    this.#routine = needs.repeat('event poll', 0, () => this.#run());
    for (const topic of ['cart', 'linkSent'])
      needs.onChanged(topic, () => {
        // Stripe rations reads, so another register's sales do not make this one busy.
        if (topic === 'cart' && needs.hub.isShared && !openDraft(needs.db)) return;
        this.#busyPollsLeft = BUSY_POLLS;
        if (this.#isResting) this.wake();
      });
    needs.onChanged('hub', () => this.#awaitsHub && needs.hub.isCaughtUp && this.wake());
    needs.onChanged('network', () => this.wake());
    needs.onChanged('account', () => {
      const { state, account } = needs.account;
      if (state === 'offline') this.#probeSoon();
      else if (state === 'online' ? this.#readingFor !== account?.id : this.#failures === 0)
        this.wake();
    });
    needs.closing.addEventListener('abort', () => this.#cancelProbe());
  }

  wake(): void {
    this.#isResting = false;
    this.#routine.wake();
  }

  /**
   * Coming back online hurries the outbox. If one kind of request keeps going unanswered while the
   * rest work, an immediate probe would send the two round in a circle.
   */
  #probeSoon(): void {
    const { clock, randomBytes } = this.#needs.ports;
    if (Math.abs(clock.now() - this.#lastOutageAt) > MINUTE_MS) this.#outages = 0;
    this.#lastOutageAt = clock.now();
    this.#cancelProbe();
    const waitMs = backoffMs(++this.#outages, OFFLINE_PROBE_MS, randomBytes);
    this.#cancelProbe = clock.after(waitMs, () => this.wake());
  }

  async #run(): Promise<number> {
    const { account, hub, ports, log } = this.#needs;
    const accountId = account.account?.id;
    if (account.state === 'no_key' || accountId === undefined) return DAY_MS;
    // Payments that are still on their way from the hub would be taken for strays.
    this.#awaitsHub = !hub.isCaughtUp;
    if (this.#awaitsHub) return IDLE_POLL_MS;
    this.#readingFor = accountId;
    try {
      await this.#read(accountId);
    } catch (error) {
      this.#readingFor = null;
      if (!(error instanceof Refusal)) log.error('event poll failed', error);
      const capMs = account.state === 'offline' ? OFFLINE_PROBE_MS : IDLE_POLL_MS;
      return backoffMs(++this.#failures, capMs, ports.randomBytes);
    }
    this.#failures = 0;
    this.#isResting = this.#busyPollsLeft-- <= 0;
    return this.#isResting ? IDLE_POLL_MS : BUSY_POLL_MS;
  }

  async #read(accountId: string): Promise<void> {
    const needs = this.#needs;
    const { db, ledger, stripe } = needs;
    const from =
      this.#cursor?.accountId === accountId
        ? this.#cursor.readUpTo
        : requireShop(db).foundedAt - DAY_MS;
    const notices = await noticesSince(stripe, from - OVERLAP_MS, needs.stripeFeed.polledTypes);
    const cursor = { accountId, readUpTo: stripe.answeredAt ?? from };
    const news = notices.filter(({ id }) => !this.#seen.has(id));
    const hasGap = cursor.readUpTo - from > LONGEST_SAFE_GAP_MS;
    const savedAt = savedCursor.read(db)?.readUpTo ?? 0;
    if (news.length > 0 || hasGap || Math.abs(cursor.readUpTo - savedAt) > HOUR_MS) {
      ledger.record((tx) => {
        for (const notice of news) heed(needs, tx, notice);
        if (hasGap) {
          demandReconciliation(db);
          tx.changed('feed');
        }
        savedCursor.write(db, cursor);
      });
    }
    this.#cursor = cursor;
    this.#seen = new Set(notices.map(({ id }) => id));
  }
}
