import { z } from 'zod';
import { HOUR_MS, MINUTE_MS } from '../../base/clock.ts';
import { Refusal } from '../../base/refusal.ts';
import { recordId, typedNumber } from '../../base/text.ts';
import type { Tx } from '../../ledger/index.ts';
import { BILLING_EVENTS, membershipTagOf } from '../../stripe/index.ts';
import { itemEdited } from '../catalog/index.ts';
import { defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import { findMembership } from '../memberships/index.ts';
import { termsOf } from '../plans/index.ts';
import { findShop, shopDay, taxEdited } from '../shop/index.ts';
import { Bills } from './bills.ts';
import { cardOffer, tapForRenewals } from './card-offer.ts';
import { chooseCard, followCards } from './cards.ts';
import { compare } from './comparison.ts';
import { lapsed, moveToPlan, noteLapses, quoteChange, renewAtDesk } from './desk.ts';
import { graceSet, storage } from './events.ts';
import { mirrorJob } from './mirror.ts';
import { MIRROR_JOB, type Needs, mirrorSoon } from './needs.ts';
import { billingProblems } from './problems.ts';
import { billedOf, findRenewal, graceDays, hasEverSubscribed, subscribedIds } from './queries.ts';
import { endsOnWriteOff, settleRenewal } from './renewals.ts';
import { billingView } from './views.ts';
import { isInStep } from './wanted.ts';

export { chargeFor } from './charges.ts';
export { deskPeriod } from './desk.ts';
export { unsettledRenewals } from './queries.ts';

const MAX_GRACE_DAYS = 60;
const MAX_WORDING = 5000;

const id = recordId;

function parseGrace(typed: string): number {
  if (/^\d+$/.test(typed.trim()) && Number(typed) <= MAX_GRACE_DAYS) return Number(typed);
  throw new Refusal(
    'bad_number',
    `The grace period must be a whole number of days, from 0 to ${MAX_GRACE_DAYS}.`,
  );
}

/** Every cause for a membership and its subscription to differ queues the same job. */
function keepInStep(needs: Needs): void {
  const { db, ledger, outbox, checkout, memberships, stripeFeed, account } = needs;
  const bills = new Bills(needs);
  outbox.define(MIRROR_JOB, mirrorJob(needs, bills));

  const ifBilled = (tx: Tx, membershipId: string): void => {
    const { cardId, seen, asked } = billedOf(db, membershipId);
    if (cardId || seen || asked) mirrorSoon(tx, membershipId);
  };
  memberships.onChange(ifBilled);
  checkout.onPaidDown((tx, order) => {
    const renewal = findRenewal(db, order.id);
    if (!renewal) return;
    settleRenewal(tx, order.id);
    ifBilled(tx, renewal.membershipId);
  });
  const followTaxes = (tx: Tx): void => {
    for (const each of subscribedIds(db)) {
      const membership = findMembership(db, each);
      if (membership && !isInStep(db, membership, shopDay(db, tx.now))) mirrorSoon(tx, each);
    }
  };
  ledger.onAppend(taxEdited, followTaxes);
  ledger.onAppend(itemEdited, (tx, itemId) => {
    if (termsOf(db, itemId)?.kind === 'recurring') followTaxes(tx);
  });
  stripeFeed.alsoPoll(() => (hasEverSubscribed(db) ? BILLING_EVENTS : []));
  for (const kind of ['subscription', 'invoice']) {
    stripeFeed.onNotice(kind, (tx, { metadata }) => {
      const membership = findMembership(db, membershipTagOf(metadata)?.membershipId ?? '');
      if (membership) mirrorSoon(tx, membership.id);
    });
  }
  stripeFeed.onReconcile((sinceMs) => compare(needs, bills, sinceMs));
  account.beforeSwitch(() => {
    if (subscribedIds(db).length + outbox.subjectsOf(MIRROR_JOB).length === 0) return;
    throw new Refusal(
      'memberships_billed',
      'That would change the Stripe account, and the present one bills memberships. Stop their automatic renewals first.',
    );
  });
}

export const billingFeature = defineFeature({
  storage,
  start(needs: Needs) {
    const { db, ledger, ports, attention } = needs;
    keepInStep(needs);
    followCards(needs);
    needs.repeat('lapsed memberships', MINUTE_MS, () => {
      const isDue =
        findShop(db) &&
        needs.hub.isCaughtUp &&
        lapsed(db, shopDay(db, ports.clock.now())).length > 0;
      if (isDue) ledger.record(noteLapses);
      return HOUR_MS;
    });
    for (const topic of ['memberships', 'savedCards', 'orders', 'outbox', 'account'])
      needs.onChanged(topic, () => needs.changed('billing'));
    attention.watch(['billing'], () => billingProblems(needs));

    return {
      handlers: {
        'billing.of': handler('view', { id }, (asked) => billingView(needs, asked.id)),
        'billing.setCard': handler('sell', { id, cardId: recordId.nullable() }, (asked) =>
          ledger.write((tx) => chooseCard(needs, tx, asked.id, asked.cardId)),
        ),
        'billing.cardOffer': handler('view', { orderId: id }, ({ orderId }) =>
          cardOffer(needs, orderId),
        ),
        /** Answers the card's label when the reader is done, or null if it was stopped here. */
        'billing.tapCard': handler(
          'sell',
          { orderId: id, wording: z.string().max(MAX_WORDING) },
          ({ orderId, wording }) => tapForRenewals(needs, orderId, wording),
        ),
        /** Puts the next period on the counter, for a membership that Stripe does not bill. */
        'billing.renewAtDesk': handler('sell', { id, from: z.iso.date() }, (asked) =>
          ledger.write((tx) => renewAtDesk(needs, tx, asked.id, asked.from)),
        ),
        'billing.quoteChange': handler('view', { id, variantId: recordId }, (asked) => {
          const { today, ...quote } = quoteChange(db, ports.clock.now(), asked.id, asked.variantId);
          return { ...quote, cost: today.total };
        }),
        /** Answers whether its cost is now on the counter. */
        'billing.changePlan': handler('sell', { id, variantId: recordId, cost: z.int() }, (asked) =>
          ledger.write((tx) => moveToPlan(needs, tx, asked)),
        ),
        'billing.endsOnWriteOff': handler('view', { orderId: id }, ({ orderId }) =>
          endsOnWriteOff(db, orderId),
        ),
        'billing.rules': handler('view', {}, () => ({ graceDays: graceDays(db) })),
        'billing.editRules': handler('change_settings', { graceDays: typedNumber }, (typed) =>
          ledger.write((tx) => {
            tx.append(graceSet, 'billing-rules', { days: parseGrace(typed.graceDays) });
            tx.changed('billing');
          }),
        ),
      },
    };
  },
});
