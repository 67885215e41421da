import { Refusal } from '../../base/refusal.ts';
import type { Context } from '../feature.ts';
import { leaveCounter } from '../payments/index.ts';
import { holdCart, openDraft, setAside } from '../sales/index.ts';
import { awaitingAnswer } from './queries.ts';
import { bookingSystem } from './settings.ts';

/** The hold stays, and the question goes on being asked. */
export function parkWaitingSale({ db, ledger }: Context, paymentId: string): void {
  const payment = awaitingAnswer(ledger).find(({ id }) => id === paymentId);
  if (!payment || openDraft(db)?.heldBy !== paymentId)
    throw new Refusal('not_found', 'That payment is no longer waiting at the counter.');
  ledger.write((tx) => {
    leaveCounter(tx, payment);
    setAside(tx);
  });
}

/** A sale that is brought back must stay the one that was asked about, and not be paid again. */
export function holdWaitingSale({ db, ledger }: Context): void {
  const draft = bookingSystem.read(db) && openDraft(db);
  if (!draft || draft.heldBy || draft.collected) return;
  const payment = awaitingAnswer(ledger).find(({ orderId }) => orderId === draft.orderId);
  if (payment) ledger.record((tx) => holdCart(tx, draft, payment.id));
}
