import type { Db } from '../../ledger/index.ts';
import { formatMoney, roundToStep, sum } from '../../pricing/index.ts';
import { type AttentionAction, isAcknowledged } from '../attention/index.ts';
import type { SharedProblem } from '../conflicts/index.ts';
import type { Context } from '../feature.ts';
import { cardKey, overspentKey } from '../gift-cards/index.ts';
import { openRefundRequests, paymentsOf, requestWhatIsOwed } from '../payments/index.ts';
import {
  type Order,
  type WithCheckout,
  findOrder,
  orderKey,
  repeatedSales,
} from '../sales/index.ts';
import { requireShop } from '../shop/index.ts';
import { returnEverything } from './complete.ts';
import { correctReturns, remedyFor } from './corrections.ts';
import { returnsOn } from './events.ts';
import { returnable } from './plan.ts';
import { overRefundedOrders } from './queries.ts';
import type { Payout, ReturnedLine } from './shapes.ts';

type Needs = Context & WithCheckout;

function whereItIs({ method, label, amount, cardId }: Payout, db: Db): string {
  const money = formatMoney(amount, requireShop(db));
  if (method === 'card') return `${money} has not been sent to ${label}.`;
  if (cardId) return `${money} is still on ${label === 'Exchange' ? 'store credit' : label}.`;
  return `${money} only lowered what the invoice owes.`;
}

function loadedCards(lines: readonly Pick<ReturnedLine, 'loads'>[]): string[] {
  return lines.flatMap(({ loads }) => loads?.cardId ?? []);
}

function overRefunded(needs: Needs, order: Order): SharedProblem {
  const { db, ledger } = needs;
  const shop = requireShop(db);
  const money = (amount: number): string => formatMoney(amount, shop);
  const { lines, total, undone, gone } = remedyFor(db, order.id);
  const had = sum(gone.map(({ amount }) => amount));
  const settle = (label: string, rest: 'cash' | 'write_off'): AttentionAction => ({
    label,
    run: () =>
      ledger.write((tx) => {
        correctReturns(needs, tx, order.id, rest);
        requestWhatIsOwed(tx, order.id);
      }),
  });
  const numbers = returnsOn(db, order.id).map(({ number }) => number);
  const cardIds = [...loadedCards(lines), ...undone.flatMap(({ cardId }) => cardId ?? [])];
  const payments = paymentsOf(db, order.id);
  const problem = {
    key: `over-refunded:${order.id}`,
    title: `${order.invoice ?? `Order ${order.number}`} was refunded ${money(total)} too much`,
    orderId: order.id,
    claims: [orderKey(order.id), ...cardIds.map(cardKey)],
    replaces: [
      `overpaid:${order.id}:${order.owed}`,
      ...payments.map(({ id }) => `owed:${id}`),
      ...loadedCards(lines).map(overspentKey),
    ],
  };
  const cause = `Registers that were apart took back the same goods or money (${numbers.join(', ')}).`;
  // Until Stripe has been asked, nobody can say whether that money has gone.
  if (payments.some(({ id }) => openRefundRequests(db, id).length > 0))
    return {
      ...problem,
      detail: `${cause} It can be settled once its card refunds have been checked with Stripe.`,
      actions: [],
    };
  return {
    ...problem,
    detail: [
      cause,
      ...undone.map((payout) => whereItIs(payout, db)),
      ...(had > 0 ? [`The customer has had ${money(had)} too much.`] : []),
      'Settling it also puts sales, tax and stock right.',
    ].join(' '),
    actions:
      had === 0
        ? [settle(`Cancel the extra ${money(total)}`, 'write_off')]
        : [
            settle(`Take ${money(roundToStep(had, shop.cashStep))} back in cash`, 'cash'),
            settle(`Write off ${money(had)}`, 'write_off'),
          ],
  };
}

export function overRefundedProblems(needs: Needs): SharedProblem[] {
  return overRefundedOrders(needs.db)
    .flatMap((id) => findOrder(needs.db, id) ?? [])
    .map((order) => overRefunded(needs, order));
}

function linesStanding(db: Db, orderId: string, lineIds: readonly string[]): ReturnedLine[] {
  return returnable(db, orderId).lines.filter(
    ({ id, quantity, total }) => lineIds.includes(id) && quantity !== '0' && total > 0,
  );
}

/** It goes once either of the two has come back, by this button or by an ordinary return. */
export function finishedTwiceProblems(needs: Needs): SharedProblem[] {
  const { db, ledger } = needs;
  return repeatedSales(db).flatMap(({ first, again }) => {
    const key = `finished-twice:${again.orderId}:${again.number}`;
    if (isAcknowledged(db, key)) return [];
    const lines = linesStanding(db, again.orderId, again.lineIds);
    if (lines.length === 0 || linesStanding(db, first.orderId, first.lineIds).length === 0)
      return [];
    const money = formatMoney(sum(lines.map(({ total }) => total)), requireShop(db));
    const refund = (): void =>
      ledger.write((tx) =>
        returnEverything(needs, tx, again.orderId, {
          restock: true,
          note: '',
          lineIds: again.lineIds,
        }),
      );
    return {
      key,
      title: `One sale was finished twice, as ${first.number} and ${again.number}`,
      detail: `Two registers each finished it before hearing from the other, and both count. If the customer had the goods only once, give ${money} back the way it was paid.`,
      orderId: again.orderId,
      claims: [orderKey(again.orderId), ...loadedCards(lines).map(cardKey)],
      actions: [{ label: `Refund ${money} on ${again.number}`, run: refund }],
      acknowledge: 'Keep both',
    };
  });
}
