import { formatMoney } from '../../pricing/index.ts';
import { type AttentionItem, isAcknowledged } from '../attention/index.ts';
import { disputesGoingAgainstUs, findPayment, paymentsOwedBack } from '../payments/index.ts';
import { netReturnsOn } from '../returns/index.ts';
import { cartView, detailsOf, findOrder, openSale } from '../sales/index.ts';
import { requireShop } from '../shop/index.ts';
import type { FeedNeeds } from '../stripe-feed/index.ts';
import { type Rate, splitOf } from './fee.ts';
import {
  type Entry,
  type Payee,
  activePayees,
  assignmentOf,
  entriesOn,
  findPayee,
  removedPayees,
  routeOf,
  routesUnderWay,
  skippedRoutes,
  statusOf,
  sumOf,
  totalsOf,
  whyNotReady,
} from './queries.ts';
import { paymentsBeingRead } from './transfers.ts';
import { STANDING_WORDS, type Status } from './wording.ts';

export interface PayeeView {
  readonly id: string;
  readonly name: string;
  readonly status: Status;
  readonly statusText: string;
  readonly whyNotReady: string | null;
}

export function payeeView({ account, outbox }: FeedNeeds, payee: Payee): PayeeView {
  const stuck = payee.accountId ? null : outbox.troubled().find((job) => job.subject === payee.id);
  const status = statusOf(payee, account.account?.id);
  return {
    id: payee.id,
    name: payee.name,
    status,
    statusText: STANDING_WORDS[status],
    whyNotReady: stuck ? `${stuck.why} See Attention.` : whyNotReady(payee, account.account?.id),
  };
}

/** `earned` is the sum of the other four. */
export interface Balance {
  readonly earned: number;
  readonly throughStripe: number;
  readonly settled: number;
  /** Stripe is about to move this by itself, so nobody should pay it by hand. */
  readonly onItsWay: number;
  /** What the shop owes, or below zero, is owed. */
  readonly owed: number;
}

/** Those of sales that are unfinished, or that Stripe has yet to move money for. */
function entriesInMotion(needs: FeedNeeds): Entry[] {
  const { db } = needs;
  const { sale, aside } = cartView(db);
  const awaited = routesUnderWay(db).flatMap(({ paymentId }) => findPayment(db, paymentId) ?? []);
  const orderIds = new Set(
    [
      ...awaited.filter(({ chargeId }) => chargeId !== null),
      ...paymentsBeingRead(needs).flatMap((id) => findPayment(db, id) ?? []),
      ...paymentsOwedBack(db),
      ...aside,
      ...(sale && !sale.order ? [sale] : []),
    ].map(({ orderId }) => orderId),
  );
  return [...orderIds].flatMap((orderId) => entriesOn(db, orderId));
}

export function paidAndEarned(
  totals: readonly Pick<Entry, 'kind' | 'amount'>[],
): Omit<Balance, 'onItsWay' | 'owed'> {
  return {
    earned: sumOf(totals, 'share', 'tip'),
    throughStripe: 0 - sumOf(totals, 'transfer', 'fee', 'reversal', 'fee_refund'),
    settled: 0 - sumOf(totals, 'settlement'),
  };
}

export function balanceOf(
  needs: FeedNeeds,
  payeeId: string,
  moving: readonly Entry[] = entriesInMotion(needs),
): Balance {
  const totals = totalsOf(needs.db, payeeId);
  const onItsWay = sumOf(moving.filter((entry) => entry.payeeId === payeeId));
  return {
    ...paidAndEarned(totals),
    onItsWay,
    owed: sumOf(totals) - onItsWay,
  };
}

/** A removed payee is listed again if an old sale of theirs is refunded or paid. */
export function payeeAccounts(needs: FeedNeeds): (PayeeView & Balance & { rate: Rate | null })[] {
  const moving = entriesInMotion(needs);
  return [...activePayees(needs.db), ...removedPayees(needs.db)]
    .map((payee) => ({
      ...payeeView(needs, payee),
      ...balanceOf(needs, payee.id, moving),
      rate: payee.rate,
    }))
    .filter(({ status, owed, onItsWay }) => status !== 'removed' || owed !== 0 || onItsWay !== 0);
}

/** Whose a sale is, and their share if all of it is paid. Null for the shop's own. */
export function saleView(
  needs: FeedNeeds,
  orderId: string,
): (PayeeView & { share: number }) | null {
  const { db } = needs;
  const assigned = assignmentOf(db, orderId);
  const payee = assigned && findPayee(db, assigned.payeeId);
  if (!assigned || !payee) return null;
  const order = findOrder(db, orderId);
  const sale = order ? detailsOf(db, order).figures : openSale(db);
  if (!sale || ('orderId' in sale && sale.orderId !== orderId)) return null;
  const { total, shop } = splitOf(sale, assigned.terms, netReturnsOn(db, orderId));
  return { ...payeeView(needs, payee), share: total - shop };
}

/** Stripe takes a lost dispute from the shop alone, and leaves the payee their transfer. */
function owingAfterDisputes(needs: FeedNeeds): AttentionItem[] {
  const { db } = needs;
  return disputesGoingAgainstUs(db).flatMap(({ id, paymentId, status }) => {
    const key = `payee-dispute:${id}`;
    const route = status === 'lost' && !isAcknowledged(db, key) && routeOf(db, paymentId);
    if (!route) return [];
    const orderId = findPayment(db, paymentId)?.orderId ?? '';
    const onSale = entriesOn(db, orderId).filter(({ payeeId }) => payeeId === route.payeeId);
    const debt = -Math.max(sumOf(onSale), balanceOf(needs, route.payeeId).owed);
    if (debt <= 0) return [];
    return {
      key,
      title: `${findPayee(db, route.payeeId)?.name} owes ${formatMoney(debt, requireShop(db))} after a lost dispute`,
      detail:
        'Stripe took all of the money from the shop, and they still have their share. Reverse that much of the transfer in Stripe’s dashboard, or collect it and settle up.',
      orderId: findOrder(db, orderId)?.id,
      actions: [{ label: 'Open Payees', opens: 'payee-settings' as const }],
      acknowledge: 'Mark as seen',
    };
  });
}

export function payeeProblems(needs: FeedNeeds): AttentionItem[] {
  const { db } = needs;
  const stopped = activePayees(db)
    .filter(({ standing }) => standing === 'needs_more' || standing === 'closed')
    .map((payee) => ({
      key: `payee:${payee.id}:${payee.standing}`,
      title: `${payee.name} can no longer be paid through Stripe`,
      detail: `${whyNotReady(payee, payee.platformId ?? '')} Their sales cannot be paid by card meanwhile.`,
      actions: [{ label: 'Open Payees', opens: 'payee-settings' as const }],
    }));
  const skipped = skippedRoutes(db).flatMap(({ paymentId, payeeId }) => {
    const payment = findPayment(db, paymentId);
    if (!payment) return [];
    return {
      key: `payee-skipped:${paymentId}`,
      title: `Stripe did not pass a payment of ${formatMoney(payment.captured, requireShop(db))} on to ${findPayee(db, payeeId)?.name}`,
      detail:
        'Their account could not receive money at that moment, so the shop has all of it. Their share shows as owed under Payees in Settings.',
      orderId: findOrder(db, payment.orderId)?.id,
      actions: [],
      acknowledge: 'Mark as seen',
    };
  });
  return [...stopped, ...skipped, ...owingAfterDisputes(needs)];
}
