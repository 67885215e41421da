import { z } from 'zod';
import { backoffMs } from '../../base/backoff.ts';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../base/clock.ts';
import { Refusal, problemOf } from '../../base/refusal.ts';
import { type Db, type LocalValue, localValue } from '../../ledger/index.ts';
import {
  type Intent,
  disputesSince,
  intentsSince,
  nullIfMissing,
  refundsSince,
  retrieveIntent,
} from '../../stripe/index.ts';
import {
  type Payment,
  approvedSince,
  observeDispute,
  observeIntent,
  observeRefund,
  paymentOfIntent,
  registerSucceeded,
  unsettledPayments,
} from '../payments/index.ts';
import { requireShop } from '../shop/index.ts';
import type { FeedNeeds } from './listeners.ts';

/** Longer than any hold, so that each payment is compared again after it has settled. */
const DAILY_REACH_MS = 8 * DAY_MS;
const ON_DEMAND_REACH_MS = 35 * DAY_MS;
/** A refund can fail a month after it was made, and a dispute can run for months. */
const REFUND_LIFE_MS = 35 * DAY_MS;
const DISPUTE_LIFE_MS = 180 * DAY_MS;
const FAILURES_WORTH_TELLING = 5;

const differenceShape = z.object({
  intentId: z.string(),
  ledger: z.int(),
  /** Null when Stripe has no such payment. */
  stripe: z.int().nullable(),
});
export type Difference = z.infer<typeof differenceShape>;

const resultShape = z.object({
  /** By this computer's clock, and by Stripe's. */
  at: z.int(),
  stripeAt: z.int(),
  compared: z.int(),
  differences: z.array(differenceShape),
});
export type Reconciled = z.infer<typeof resultShape>;

/** Each Stripe account has its own, since one's payments and times say nothing of another's. */
export function lastReconciled({ account }: Pick<FeedNeeds, 'account'>): LocalValue<Reconciled> {
  return localValue(`reconciliation:${account.account?.id}`, resultShape);
}

const demanded = localValue('reconciliation-demanded', z.literal(true));

export function demandReconciliation(db: Db): void {
  demanded.write(db, true);
}

function takenBy({ state }: Intent): number {
  return state.is === 'captured' ? state.received : 0;
}

/** Compares the ledger's card payments with Stripe's, both ways: daily, on demand, and after a gap. */
export class Reconciliation {
  readonly #needs: FeedNeeds;
  #running: Promise<Reconciled> | null = null;
  #failures = 0;
  #lastProblem = '';

  constructor(needs: FeedNeeds) {
    this.#needs = needs;
    const routine = needs.repeat('reconciliation', demanded.read(needs.db) ? 0 : MINUTE_MS, () =>
      this.#runIfDue(),
    );
    needs.ledger.onAppend(registerSucceeded, (tx) => {
      demandReconciliation(tx.db);
      tx.changed('feed');
    });
    for (const topic of ['feed', 'account', 'hub']) {
      needs.onChanged(topic, () => {
        if (this.#failures === 0 && !this.#running && demanded.read(needs.db)) routine.wake();
      });
    }
  }

  /** Why the daily comparison keeps failing. */
  get problem(): string | null {
    return this.#failures >= FAILURES_WORTH_TELLING ? this.#lastProblem : null;
  }

  get isRunning(): boolean {
    return this.#running !== null;
  }

  run(reachMs: number = ON_DEMAND_REACH_MS): Promise<Reconciled> {
    this.#running ??= this.#compare(reachMs).finally(() => {
      this.#running = null;
      this.#needs.changed('reconciliation');
    });
    this.#needs.changed('reconciliation');
    return this.#running;
  }

  async #runIfDue(): Promise<number> {
    const { db, ports, account, hub } = this.#needs;
    const ageMs = Math.abs(ports.clock.now() - (lastReconciled(this.#needs).read(db)?.at ?? 0));
    if (ageMs < DAY_MS && !demanded.read(db)) return HOUR_MS;
    if (account.state !== 'online' || !hub.isCaughtUp) return MINUTE_MS;
    try {
      await this.run(DAILY_REACH_MS);
      return HOUR_MS;
    } catch (error) {
      this.#failures++;
      this.#lastProblem = problemOf(error).message;
      this.#needs.changed('reconciliation');
      if (!(error instanceof Refusal)) throw error;
      return backoffMs(this.#failures + 4, HOUR_MS, ports.randomBytes);
    }
  }

  async #compare(reachMs: number): Promise<Reconciled> {
    const needs = this.#needs;
    const { db, ledger, stripe, account, ports } = needs;
    const saved = lastReconciled(needs);
    const last = saved.read(db);
    const since = (last?.stripeAt ?? requireShop(db).foundedAt) - reachMs;
    const accountId = account.account?.id ?? '';

    const taken = new Map<string, number>();
    let stripeAt: number | null = null;
    for await (const intent of intentsSince(stripe, since)) {
      stripeAt ??= stripe.answeredAt;
      observeIntent(needs, intent);
      taken.set(intent.id, takenBy(intent));
    }
    stripeAt ??= stripe.answeredAt ?? since;
    await needs.stripeFeed.compare(since);
    for (const refund of (await refundsSince(stripe, since - REFUND_LIFE_MS)).toReversed()) {
      const payment = this.#capturedOn(refund.intentId);
      if (payment) observeRefund(needs, payment, refund);
    }
    for (const dispute of await disputesSince(stripe, since - DISPUTE_LIFE_MS)) {
      const payment = this.#capturedOn(dispute.intentId);
      if (payment) observeDispute(needs, payment, dispute);
    }

    const ours = [...approvedSince(db, accountId, since), ...unsettledPayments(db)];
    const suspects = ours.flatMap(({ intentId, captured, register }) =>
      intentId && register === ledger.identity.register && taken.get(intentId) !== captured
        ? [intentId]
        : [],
    );
    const differences: Difference[] = [];
    for (const intentId of new Set([
      ...suspects,
      ...(last?.differences ?? []).map((old) => old.intentId),
    ])) {
      differences.push(...(await this.#differenceOn(intentId)));
    }
    const result = {
      at: ports.clock.now(),
      stripeAt,
      compared: ours.filter(({ chargeId }) => chargeId).length,
      differences,
    };
    ledger.record(() => {
      saved.write(db, result);
      demanded.clear(db);
    });
    this.#failures = 0;
    return result;
  }

  #capturedOn(intentId: string | null): Payment | null {
    const payment = intentId === null ? undefined : paymentOfIntent(this.#needs.db, intentId);
    return payment?.status === 'captured' ? payment : null;
  }

  /** Sales go on during a reconciliation, so a suspect is fetched again before it is accused. */
  async #differenceOn(intentId: string): Promise<Difference[]> {
    const { db, stripe } = this.#needs;
    const before = paymentOfIntent(db, intentId);
    const intent = await retrieveIntent(stripe, intentId).catch(nullIfMissing);
    if (intent) observeIntent(this.#needs, intent);
    // Only a payment that was final before the question was asked can disagree with the answer.
    if (before?.status !== 'captured' && before?.status !== 'released') return [];
    const atStripe = intent && takenBy(intent);
    return (atStripe ?? 0) === before.captured
      ? []
      : [{ intentId, ledger: before.captured, stripe: atStripe }];
  }
}
