import { isDeepStrictEqual } from 'node:util';
import { Refusal } from '../../base/refusal.ts';
import type { Db, Tx } from '../../ledger/index.ts';
import type { Subscription } from '../../stripe/index.ts';
import {
  cancel,
  keep,
  membershipEvents,
  payPeriod,
  requireMembership,
} from '../memberships/index.ts';
import { findCard } from '../saved-cards/index.ts';
import { shopDay } from '../shop/index.ts';
import { priceOfPeriod } from './charges.ts';
import { type Asked, type Seen, cardSet, subscriptionSeen } from './events.ts';
import { billedOf } from './queries.ts';
import { endLapse } from './renewals.ts';
import { latest } from './schedule.ts';

export function seenOf(db: Db, subscription: Subscription): Seen {
  const { id, customerId, willEnd, cardId, price, isPaused, anchorAt, tag } = subscription;
  return {
    id,
    customerId,
    willEnd,
    cardId,
    price,
    billsOn: shopDay(db, subscription.billsAt),
    isLive: subscription.endedAt === null,
    isPaused,
    anchorAt,
    terms: tag?.terms ?? '',
  };
}

function callOffCancellation(tx: Tx, id: string): void {
  try {
    keep(tx, id);
  } catch (error) {
    // It has ended here, or its payer is erased. Stripe is then told to end it again.
    if (!(error instanceof Refusal)) throw error;
  }
}

/**
 * Takes into the ledger what somebody else changed: whatever is neither as it was last seen nor as
 * the ledger has asked since. That is Stripe's dashboard, or this register before a restore.
 */
export function takeIn(
  tx: Tx,
  id: string,
  subscription: Subscription,
  billedUntil: string | undefined,
): void {
  const { db } = tx;
  const { seen, asked, cardId } = billedOf(db, id);
  const now = seenOf(db, subscription);
  const before = seen?.id === now.id ? seen : null;
  const isNew = (field: keyof Asked): boolean =>
    [before, asked].every((known) => !isDeepStrictEqual(known?.[field], now[field]));
  const membership = requireMembership(db, id);
  const { plan, renewsOn, cancelled } = membership;

  if (!now.isLive) {
    // A card from the dashboard is not the ledger's to start another subscription on.
    if (cardId && cardId === before?.cardId && !findCard(db, cardId))
      tx.append(cardSet, id, { cardId: null, isChosen: renewsOn === null });
    const wasExpected = before?.isLive === false || before?.willEnd || asked?.willEnd;
    if (!wasExpected && !subscription.wasGivenUp && renewsOn) cancel(tx, id, 'period_end');
  } else {
    // Removing a card clears it at Stripe, which says nothing of the one chosen in its place.
    const isReplaced = now.cardId === null && before?.cardId !== cardId;
    if (isNew('cardId') && now.cardId !== cardId && !isReplaced)
      tx.append(cardSet, id, { cardId: now.cardId, isChosen: false });
    if (isNew('price') && now.price && plan.terms.kind === 'recurring') {
      const { amount: price, interval } = now.price;
      if (price !== priceOfPeriod(db, membership) || interval !== plan.terms.interval) {
        const terms = { ...plan.terms, interval };
        tx.append(membershipEvents.plan_changed, id, { plan: { ...plan, price, terms } });
      }
    }
    const from = renewsOn && latest(renewsOn, billedUntil);
    if (from && now.billsOn > from && now.anchorAt !== before?.anchorAt && isNew('billsOn')) {
      const key = `${now.id}:${now.anchorAt}`;
      payPeriod(tx, id, { key, orderId: null, from, renewsOn: now.billsOn });
    }
    if (isNew('willEnd') && now.willEnd && renewsOn) cancel(tx, id, 'period_end');
    if (isNew('willEnd') && !now.willEnd && cancelled && before) callOffCancellation(tx, id);
    endLapse(tx, id);
  }
  tx.append(subscriptionSeen, id, now);
  tx.changed('billing');
}
