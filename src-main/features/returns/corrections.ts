import type { Db, Tx } from '../../ledger/index.ts';
import { roundToStep, sum } from '../../pricing/index.ts';
import { adjustCard, cardById } from '../gift-cards/index.ts';
import { cancelCredit, owedOn, requirePayment } from '../payments/index.ts';
import { type WithCheckout, reverseTender, tendersOf } from '../sales/index.ts';
import { requireShop } from '../shop/index.ts';
import { correctionsOn, excessOn, returnCorrected, returnsOn } from './events.ts';
import type { Payout, Recovery, ReturnedLine } from './shapes.ts';

/** How an order that was refunded past its total can be put right. */
export interface Remedy {
  readonly lines: readonly ReturnedLine[];
  readonly total: number;
  /** Payouts that have not left the shop's hands. */
  readonly undone: readonly Payout[];
  /** Payouts that the customer has had. */
  readonly gone: readonly Payout[];
}

function potOf({ paymentId, cardId, tenderId }: Payout): string {
  return paymentId ?? cardId ?? tenderId;
}

/** Takes up to `limit` from what is left under a key, and answers how much that was. */
function draw(left: Map<string, number>, key: string, limit: number): number {
  const part = Math.max(0, Math.min(left.get(key) ?? 0, limit));
  left.set(key, (left.get(key) ?? 0) - part);
  return part;
}

/** The order's payouts, newest first, less what earlier corrections took of them. */
function payoutsStanding(db: Db, orderId: string): Payout[] {
  const keyOf = (payout: Payout): string => `${payout.tenderId}:${potOf(payout)}`;
  const taken = new Map<string, number>();
  for (const part of correctionsOn(db, orderId).flatMap(({ recovered }) => recovered))
    taken.set(keyOf(part), (taken.get(keyOf(part)) ?? 0) + part.amount);
  return returnsOn(db, orderId)
    .flatMap(({ payouts }) => payouts)
    .toReversed()
    .map((payout) => ({
      ...payout,
      amount: payout.amount - draw(taken, keyOf(payout), payout.amount),
      rounding: 0,
    }));
}

function stillHeld(db: Db, orderId: string, payout: Payout): number {
  if (payout.paymentId) return owedOn(db, payout.paymentId);
  if (payout.cardId) return cardById(db, payout.cardId).balance;
  if (payout.method === 'write_off') return Infinity;
  const creditNote = tendersOf(db, orderId).find(
    ({ id, method }) => method === 'credit_note' && id.startsWith(payout.tenderId),
  );
  return creditNote?.amount ?? 0;
}

export function remedyFor(db: Db, orderId: string): Remedy {
  const lines = excessOn(db, orderId);
  const total = sum(lines.map((line) => line.total));
  const payouts = payoutsStanding(db, orderId);
  const held = new Map(payouts.map((payout) => [potOf(payout), stillHeld(db, orderId, payout)]));
  let wanted = total;
  const undone = payouts.map((payout) => {
    const amount = draw(held, potOf(payout), Math.min(wanted, payout.amount));
    wanted -= amount;
    return { ...payout, amount };
  });
  const gone = payouts.map((payout, index) => {
    const amount = Math.min(wanted, payout.amount - (undone[index]?.amount ?? 0));
    wanted -= amount;
    return { ...payout, amount };
  });
  const some = (parts: Payout[]): Payout[] => parts.filter(({ amount }) => amount > 0);
  return { lines, total, undone: some(undone), gone: some(gone) };
}

function shrinkCreditNote(needs: WithCheckout, tx: Tx, orderId: string, part: Payout): void {
  const tender = tendersOf(tx.db, orderId).find(({ id }) => id.startsWith(part.tenderId));
  if (!tender) return;
  reverseTender(tx, orderId, tender);
  const amount = tender.amount - part.amount;
  needs.checkout.takeTender(tx, orderId, { ...tender, id: `${tender.id}-less`, amount });
}

/** Reverses the excess, with its tax and stock. What the customer has had comes back by `rest`. */
export function correctReturns(
  needs: WithCheckout,
  tx: Tx,
  orderId: string,
  rest: 'cash' | 'write_off',
): void {
  const { db } = tx;
  const { lines, total, undone, gone } = remedyFor(db, orderId);
  const owed = sum(gone.map(({ amount }) => amount));
  const rounding = rest === 'cash' ? roundToStep(owed, requireShop(db).cashStep) - owed : 0;
  const recovered: Recovery[] = [
    ...undone.map((part) => ({ ...part, by: part.method })),
    ...gone.map((part, index) => ({ ...part, by: rest, rounding: index === 0 ? rounding : 0 })),
  ];
  const reason = returnsOn(db, orderId).at(-1)?.reason ?? 'other';
  tx.append(returnCorrected, orderId, { reason, total, lines: [...lines], recovered });
  for (const { loads, total: loaded } of lines)
    if (loads) adjustCard(tx, orderId, loads.cardId, loaded);
  for (const part of undone) {
    if (part.paymentId) cancelCredit(tx, requirePayment(db, part.paymentId), part.amount);
    if (part.cardId) adjustCard(tx, orderId, part.cardId, -part.amount);
    if (part.method === 'credit_note') shrinkCreditNote(needs, tx, orderId, part);
  }
  tx.changed('orders', 'payments');
}
