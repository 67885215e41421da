import { type Period, requireMembership } from '../memberships/index.ts';
import { findOrder } from '../sales/index.ts';
import { shopDay } from '../shop/index.ts';
import { billingTerms } from './cards.ts';
import { chargeFor } from './charges.ts';
import { deskPeriod } from './desk.ts';
import { MIRROR_JOB, type Needs } from './needs.ts';
import { billedOf, unsettledRenewals } from './queries.ts';
import { latest } from './schedule.ts';

export interface BillingView {
  /** Null unless it will renew. */
  readonly next: { readonly on: string; readonly total: number } | null;
  readonly card: { readonly id: string; readonly label: string } | null;
  readonly cards: readonly { readonly id: string; readonly label: string }[];
  readonly terms: string | null;
  /** A change is queued, and Stripe cannot be reached. */
  readonly isWaiting: boolean;
  readonly isPaused: boolean;
  readonly owing: readonly { orderId: string; number: string; owed: number }[];
  readonly deskPeriod: Period | null;
}

export function billingView(needs: Needs, id: string): BillingView {
  const { db, outbox, ports, savedCards } = needs;
  const membership = requireMembership(db, id);
  const { plan, renewsOn, payerId, taxExempt } = membership;
  const { cardId, seen } = billedOf(db, id);
  const cards = savedCards.of(payerId).map((card) => ({ id: card.id, label: card.label }));
  const unsettled = unsettledRenewals(db, id);
  const next = renewsOn && {
    on: latest(renewsOn, ...unsettled.map(({ period }) => period?.renewsOn)),
    total: chargeFor(db, membership, '', plan.price).total,
  };
  const card = cardId && { id: cardId, label: 'the card chosen in Stripe' };
  return {
    next: next || null,
    card: cards.find((saved) => saved.id === cardId) ?? (card || null),
    cards,
    terms: billingTerms(db, plan, taxExempt),
    isWaiting: outbox.has(MIRROR_JOB, id) && needs.account.state !== 'online',
    isPaused: Boolean(seen?.isLive && seen.isPaused),
    owing: unsettled.flatMap(({ orderId }) => {
      const order = findOrder(db, orderId);
      return order ? { orderId, number: order.invoice ?? order.number, owed: order.owed } : [];
    }),
    deskPeriod: deskPeriod(db, membership, shopDay(db, ports.clock.now())),
  };
}
