import { DAY_MS, MINUTE_MS } from '../../base/clock.ts';
import { type Intent, intentsSince, nullIfMissing, retrieveIntent } from '../../stripe/index.ts';
import { requireShop } from '../shop/index.ts';
import type { Needs } from './needs.ts';
import { observeIntent, release } from './observe.ts';
import { type Payment, isSettled, requirePayment, stripeTimeBefore } from './queries.ts';

/** Finds the intent of a create whose answer never came. Its idempotency key may be long forgotten. */
async function findByTag({ db, stripe }: Needs, payment: Payment): Promise<Intent | null> {
  // Stripe's own time where there is one, since this computer's clock can be anything.
  const since =
    stripeTimeBefore(db, payment) ??
    Math.min(requireShop(db).foundedAt, payment.startedAt) - 2 * DAY_MS;
  let found: Intent | null = null;
  for await (const intent of intentsSince(stripe, since - MINUTE_MS)) {
    if (intent.tag?.paymentId === payment.id && (found === null || found.state.is === 'open'))
      found = intent;
  }
  return found;
}

/** Asks Stripe about a payment and books the answer. Null when Stripe has no intent for it. */
export async function look(needs: Needs, paymentId: string): Promise<Intent | null> {
  const { db, stripe, ledger } = needs;
  const asked = requirePayment(db, paymentId);
  const intent = await (asked.intentId
    ? retrieveIntent(stripe, asked.intentId).catch(nullIfMissing)
    : (needs.payments.channelOf(asked)?.hosted?.find(asked) ?? findByTag(needs, asked)));
  if (intent) {
    observeIntent(needs, intent);
    // Two looks can overlap, and only the intent that was saved may be shown to a reader.
    return requirePayment(db, paymentId).intentId === intent.id ? intent : null;
  }
  const payment = requirePayment(db, paymentId);
  // Test data can be wiped from an account, and then the hold is gone with it.
  if (asked.intentId && !isSettled(payment) && payment.register === ledger.identity.register)
    ledger.record((tx) => release(needs, tx, payment, false));
  return null;
}
