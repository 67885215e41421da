import { Refusal } from '../../base/refusal.ts';
import type { Db } from '../../ledger/index.ts';
import { formatMoney, roundToStep, sum } from '../../pricing/index.ts';
import { cardById } from '../gift-cards/index.ts';
import { lostOn } from '../payments/index.ts';
import { type Order, type Tender, tendersOf } from '../sales/index.ts';
import type { Shop } from '../shop/index.ts';
import type { Payout } from './shapes.ts';

/** Cash comes last, so that a part return never turns a gift card or a card payment into cash. */
const PAYOUT_ORDER: readonly Tender['method'][] = [
  'credit_note',
  'write_off',
  'store_credit',
  'gift_card',
  'card',
  'other',
  'cash',
];

export interface TenderLeft {
  readonly tender: Tender;
  readonly left: number;
}

export function tendersLeft(db: Db, orderId: string, earlier: readonly Payout[]): TenderLeft[] {
  return tendersOf(db, orderId)
    .toSorted((a, b) => PAYOUT_ORDER.indexOf(a.method) - PAYOUT_ORDER.indexOf(b.method))
    .map((tender) => {
      const paidOut = sum(
        earlier.filter(({ tenderId }) => tenderId === tender.id).map(({ amount }) => amount),
      );
      const lost = tender.paymentId ? lostOn(db, tender.paymentId) : 0;
      // An exchange's tender is named after its return, but what comes back goes onto its store credit.
      const label = tender.cardId ? cardById(db, tender.cardId).label : tender.label;
      const left = tender.method === 'credit_note' ? 0 : tender.amount - paidOut - lost;
      return { tender: { ...tender, label }, left: Math.max(0, left) };
    });
}

export const OWED = 'owed';

/** What an invoice still owes. A return takes from this first, so no money goes back while any is due. */
export function owedAsTender({ invoice, owed }: Order): TenderLeft[] {
  if (!invoice || owed <= 0) return [];
  const tender = {
    id: OWED,
    method: 'credit_note',
    label: 'Credit note',
    amount: owed,
    tip: 0,
    change: 0,
    rounding: 0,
    paymentId: null,
    cardId: null,
  } as const;
  return [{ tender, left: owed }];
}

/** Shares the amount over the sale's tenders, each paid back the way it came. */
export function allocate(amount: number, tenders: readonly TenderLeft[], shop: Shop): Payout[] {
  const available = sum(tenders.map(({ left }) => left));
  if (amount > available)
    throw new Refusal(
      'too_much',
      `Only ${formatMoney(available, shop)} of what was paid is left to refund.`,
    );
  let wanted = amount;
  return tenders.flatMap(({ tender: { id, method, label, paymentId, cardId }, left }) => {
    const part = Math.min(wanted, left);
    wanted -= part;
    return part > 0
      ? [{ tenderId: id, method, label, paymentId, cardId, amount: part, rounding: 0 }]
      : [];
  });
}

/**
 * Rounds the cash going out. It is the running total over the order's returns that is rounded, so
 * many small returns never add up to more cash than came in, and a whole return gives exactly that.
 */
export function roundCash(
  payouts: readonly Payout[],
  earlier: readonly Payout[],
  tenders: readonly Tender[],
  step: number,
): Payout[] {
  const cash = <Part extends Pick<Payout, 'method'>>(parts: readonly Part[]): Part[] =>
    parts.filter(({ method }) => method === 'cash');
  const last = cash(payouts).at(-1);
  if (!last) return [...payouts];
  const value = (parts: readonly Pick<Payout, 'amount'>[]): number =>
    sum(parts.map(({ amount }) => amount));
  const coins = (parts: readonly Pick<Payout, 'amount' | 'rounding'>[]): number =>
    sum(parts.map(({ amount, rounding }) => amount + rounding));
  const [cashIn, before, now] = [cash(tenders), cash(earlier), cash(payouts)];
  const valueOut = value(before) + value(now);
  const coinsOut =
    valueOut >= value(cashIn)
      ? coins(cashIn)
      : Math.min(coins(cashIn), roundToStep(valueOut, step));
  const rounding = Math.max(0, coinsOut - coins(before)) - value(now);
  return payouts.map((payout) => (payout === last ? { ...payout, rounding } : payout));
}
