import { Refusal } from '../../base/refusal.ts';
import type { Db } from '../../ledger/index.ts';
import { formatMoney, sum } from '../../pricing/index.ts';
import { cardById } from '../gift-cards/index.ts';
import { paymentsOf } from '../payments/index.ts';
import { type Order, detailsOf, findOrder, isMoney, tendersOf } from '../sales/index.ts';
import { requireShop } from '../shop/index.ts';
import { returnsOn } from './events.ts';
import { type TenderLeft, allocate, owedAsTender, roundCash, tendersLeft } from './payouts.ts';
import { netReturnsOn, overRefundedBy } from './queries.ts';
import type { Payout, Return, ReturnedLine } from './shapes.ts';
import { type Wanted, cutDownTo, linesLeft, sharesFor } from './shares.ts';

export interface Returnable {
  readonly order: Order;
  readonly returns: readonly Return[];
  /** What is left of each line. */
  readonly lines: readonly ReturnedLine[];
  readonly tenders: readonly TenderLeft[];
}

export interface Plan {
  readonly lines: readonly ReturnedLine[];
  readonly total: number;
  /** What the goods were worth beyond `total`: a dashboard refund or a dispute already took it. */
  readonly goneBefore: number;
  /** The part that pays for the sale on the counter. */
  readonly exchanged: number;
  /** Those to store credit have no card yet. */
  readonly payouts: readonly Payout[];
}

export function returnable(db: Db, orderId: string): Returnable {
  const order = findOrder(db, orderId);
  if (!order) throw new Refusal('not_found', 'There is no such order.');
  const returns = returnsOn(db, orderId);
  return {
    order,
    returns,
    lines: linesLeft(
      detailsOf(db, order).figures,
      returns.flatMap(({ lines }) => lines),
    ),
    tenders: [
      ...owedAsTender(order),
      ...tendersLeft(
        db,
        orderId,
        netReturnsOn(db, orderId).flatMap(({ payouts }) => payouts),
      ),
    ],
  };
}

export function leftToRefund({ tenders }: Returnable): number {
  return sum(tenders.map(({ left }) => left));
}

const AS_CREDIT = {
  method: 'store_credit',
  label: 'Store credit',
  paymentId: null,
  cardId: null,
} as const;
const AS_EXCHANGE = { ...AS_CREDIT, label: 'Exchange', isExchange: true } as const;

/** Sends up to `limit` of the payouts another way. What was written off or still owed was never paid. */
function divert(payouts: readonly Payout[], limit: number, way: Partial<Payout>): Payout[] {
  let wanted = limit;
  return payouts.flatMap((payout) => {
    const isFixed = !isMoney(payout) || payout.isExchange;
    const part = isFixed ? 0 : Math.min(wanted, payout.amount);
    wanted -= part;
    return [
      { ...payout, ...way, amount: part },
      { ...payout, amount: payout.amount - part },
    ].filter(({ amount }) => amount > 0);
  });
}

function refuseSpentCards(db: Db, lines: readonly ReturnedLine[]): void {
  for (const [cardId, loaded] of Map.groupBy(lines, ({ loads }) => loads?.cardId)) {
    const card = cardId === undefined ? null : cardById(db, cardId);
    if (card && card.balance < sum(loaded.map(({ total }) => total))) {
      throw new Refusal(
        'card_spent',
        `${card.label} has only ${formatMoney(card.balance, requireShop(db))} left, so it cannot be returned.`,
      );
    }
  }
}

/** Works a return out, and refuses one that cannot be made. `exchangeUpTo` is what the new goods still cost. */
export function planReturn(
  db: Db,
  state: Returnable,
  wanted: Wanted,
  to: 'original' | 'store_credit',
  exchangeUpTo: number,
): Plan {
  const shop = requireShop(db);
  const { order } = state;
  const tenders = tendersOf(db, order.id);
  if (order.owed > 0 && !order.invoice) {
    throw new Refusal(
      'unpaid',
      'This order is not fully paid. Settle it first, or wait until its saved card has been charged.',
    );
  }
  if (overRefundedBy(db, order.id) > 0)
    throw new Refusal(
      'over_refunded',
      'Two registers took back the same part of this order. Settle that in Attention first.',
    );
  const shares = sharesFor(state.lines, wanted, shop);
  refuseSpentCards(db, shares);
  const worth = sum(shares.map((line) => line.total));
  const total = 'lines' in wanted ? Math.min(worth, leftToRefund(state)) : worth;
  const lines = total < worth ? cutDownTo(shares, total) : shares;
  if (total < worth && lines.some(({ loads }) => loads)) {
    throw new Refusal(
      'too_much',
      `Only ${formatMoney(total, shop)} of what was paid is left to refund, and a gift card comes back whole or not at all.`,
    );
  }
  const original = allocate(total, state.tenders, shop);
  const paid = sum(original.filter(isMoney).map(({ amount }) => amount));
  const exchanged = Math.min(paid, exchangeUpTo);
  const payouts = divert(
    divert(original, exchanged, AS_EXCHANGE),
    to === 'store_credit' ? paid : 0,
    AS_CREDIT,
  );

  const held = paymentsOf(db, order.id).filter(({ status }) => status === 'held');
  if (payouts.some(({ paymentId }) => held.some(({ id }) => id === paymentId))) {
    throw new Refusal(
      'not_captured',
      'The card payment is not captured yet, so it cannot be refunded. Try again once Holdfast is online, or give store credit.',
    );
  }
  const earlier = netReturnsOn(db, order.id).flatMap((made) => made.payouts);
  return {
    lines,
    total,
    goneBefore: worth - total,
    exchanged,
    payouts: roundCash(payouts, earlier, tenders, shop.cashStep),
  };
}
