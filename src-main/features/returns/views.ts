import { Refusal } from '../../base/refusal.ts';
import type { Db } from '../../ledger/index.ts';
import { sum } from '../../pricing/index.ts';
import { cardById } from '../gift-cards/index.ts';
import { owedOn, paymentsOf, refundsOn, unrequested } from '../payments/index.ts';
import { type Figures, detailsOf } from '../sales/index.ts';
import { type Plan, type Returnable, leftToRefund, returnable } from './plan.ts';
import { findReturn, netReturnsOn } from './queries.ts';
import { type Payout, REASON_WORDS, type Return, type ReturnedLine } from './shapes.ts';

/** One place that money goes to, however many of the sale's tenders it comes from. */
export interface Destination extends Omit<Payout, 'tenderId'> {
  readonly key: string;
  readonly needsReader: boolean;
}

/** How far the returns of an order have got in paying one card back. */
export interface CardRefund {
  readonly paymentId: string;
  readonly state: 'queued' | 'needs_reader' | 'failed' | 'sent' | 'settled_otherwise';
  readonly owed: number;
}

interface Breakdown {
  readonly taxes: Figures['taxes'];
  readonly destinations: readonly Destination[];
}

export interface ReturnView extends Return, Breakdown {
  readonly orderNumber: string;
  readonly invoice: string | null;
  readonly reasonText: string;
  readonly cardRefunds: readonly CardRefund[];
  /** What each gift card or store credit that it paid onto holds now. */
  readonly balances: Readonly<Record<string, number>>;
}

function destinationKey({ isExchange, paymentId, cardId, label }: Payout): string {
  return isExchange ? 'exchange' : (paymentId ?? cardId ?? label);
}

function breakdown(
  db: Db,
  { order }: Returnable,
  { lines, payouts }: { lines: readonly ReturnedLine[]; payouts: readonly Payout[] },
): Breakdown {
  const payments = paymentsOf(db, order.id);
  const destinations = new Map<string, Destination>();
  for (const payout of payouts) {
    const key = destinationKey(payout);
    const { amount = 0, rounding = 0 } = destinations.get(key) ?? {};
    destinations.set(key, {
      ...payout,
      key,
      amount: amount + payout.amount,
      rounding: rounding + payout.rounding,
      needsReader: payments.some(({ id, card }) => id === payout.paymentId && card?.isInterac),
    });
  }
  const taxes = detailsOf(db, order).figures.taxes.map((tax) => ({
    ...tax,
    amount: sum(lines.map(({ taxAmounts }) => taxAmounts[tax.id] ?? 0)),
  }));
  return {
    taxes: taxes.filter(({ amount }) => amount > 0),
    destinations: [...destinations.values()],
  };
}

function cardRefunds(db: Db, { order }: Returnable): CardRefund[] {
  const payouts = netReturnsOn(db, order.id).flatMap((made) => made.payouts);
  return paymentsOf(db, order.id).flatMap(({ id: paymentId, card }) => {
    const credited = sum(
      payouts.filter((payout) => payout.paymentId === paymentId).map(({ amount }) => amount),
    );
    if (credited === 0) return [];
    const owed = owedOn(db, paymentId);
    const sent = refundsOn(db, paymentId).filter(({ failed }) => !failed);

    function stateOf(): CardRefund['state'] {
      if (owed <= 0)
        return sum(sent.map(({ amount }) => amount)) >= credited ? 'sent' : 'settled_otherwise';
      if (card?.isInterac) return 'needs_reader';
      return unrequested({ db }, paymentId) > 0 ? 'failed' : 'queued';
    }
    return [{ paymentId, state: stateOf(), owed }];
  });
}

export function quoteView(db: Db, orderId: string, plan: Plan): Plan & Breakdown {
  return { ...plan, ...breakdown(db, returnable(db, orderId), plan) };
}

export function returnView(db: Db, id: string): ReturnView {
  const made = findReturn(db, id);
  if (!made) throw new Refusal('not_found', 'There is no such return.');
  const state = returnable(db, made.orderId);
  const cardIds = made.payouts.flatMap(({ cardId }) => cardId ?? []);
  return {
    ...made,
    ...breakdown(db, state, made),
    orderNumber: state.order.number,
    invoice: state.order.invoice,
    reasonText: REASON_WORDS[made.reason],
    cardRefunds: cardRefunds(db, state),
    balances: Object.fromEntries(cardIds.map((cardId) => [cardId, cardById(db, cardId).balance])),
  };
}

export interface ReturnableView extends Pick<Returnable, 'lines' | 'returns'> {
  readonly orderNumber: string;
  readonly invoice: string | null;
  /** The most that a refund by amount can be. */
  readonly refundable: number;
  readonly cardRefunds: readonly CardRefund[];
  readonly reasons: typeof REASON_WORDS;
}

export function returnableView(db: Db, orderId: string): ReturnableView {
  const state = returnable(db, orderId);
  const { order, lines, returns } = state;
  const goods = sum(lines.filter(({ loads }) => !loads).map(({ total }) => total));
  return {
    orderNumber: order.number,
    invoice: order.invoice,
    lines,
    returns,
    refundable: Math.min(goods, leftToRefund(state)),
    cardRefunds: cardRefunds(db, state),
    reasons: REASON_WORDS,
  };
}
