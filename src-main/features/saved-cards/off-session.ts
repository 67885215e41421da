import { Refusal } from '../../base/refusal.ts';
import type { Tx } from '../../ledger/index.ts';
import { formatMoney } from '../../pricing/index.ts';
import { whyNotChargeable } from '../../stripe/index.ts';
import {
  type Payment,
  abandon,
  isUndecided,
  paymentTakenOver,
  requirePayment,
  startAway,
} from '../payments/index.ts';
import { type SeenBill, findOrder, openDraft } from '../sales/index.ts';
import { requireShop } from '../shop/index.ts';
import { askBank, isDeclined } from './ask-bank.ts';
import { requireCardOf } from './at-counter.ts';
import { findCardRecord } from './cards.ts';
import {
  type Charge,
  failedChargesOn,
  findCharge,
  openCharges,
  waitingCharges,
} from './charges.ts';
import { cardChosen, chargeFailed, failureClosed } from './events.ts';
import type { Needs } from './needs.ts';

const CHARGE_JOB = 'saved_cards.charge';

type Choice = Pick<Charge, 'cardId' | 'customerId' | 'occasion'>;

export function closeFailures(tx: Tx, orderId: string): void {
  for (const { id } of failedChargesOn(tx.db, orderId))
    tx.append(failureClosed, orderId, { paymentId: id });
  tx.changed('savedCards');
}

/** The job has the payment's id for its subject, so capturing or closing always comes after it. */
export function queueCharge(tx: Tx, { id: paymentId, orderId }: Payment, choice: Choice): void {
  const { cardId, customerId, occasion } = choice;
  tx.append(cardChosen, orderId, { paymentId, cardId, customerId, occasion });
  closeFailures(tx, orderId);
  tx.enqueue(CHARGE_JOB, paymentId);
}

export function startCharge(
  needs: Needs,
  tx: Tx,
  { orderId, due }: SeenBill,
  choice: Choice,
): string {
  if (waitingCharges(tx.db).some((charge) => charge.orderId === orderId))
    throw new Refusal('already_charging', 'A saved card is already being charged for this.');
  const flaw = whyNotChargeable(due, requireShop(tx.db), '');
  if (flaw) throw new Refusal('card_unavailable', flaw);
  const payment = startAway(needs, tx, { orderId, amount: due, channel: 'saved_card' });
  queueCharge(tx, payment, choice);
  return payment.id;
}

/** Charges all that a completed order owes, now or when Stripe can next be reached. */
export function chargeOrder(needs: Needs, bill: SeenBill, cardId: string): string {
  const { db, ledger } = needs;
  const order = findOrder(db, bill.orderId);
  if (!order) throw new Refusal('not_found', 'There is no such order.');
  if (order.owed <= 0) throw new Refusal('already_paid', 'Nothing is left to pay on this.');
  if (order.owed !== bill.due) {
    const money = formatMoney(order.owed, requireShop(db));
    throw new Refusal('stale_bill', `The amount due is now ${money}.`);
  }
  if (openDraft(db)?.orderId === order.id)
    throw new Refusal('on_counter', 'This is being paid at the counter. Finish or leave it there.');
  const paid = needs.links.whyPaidAlready(order.id);
  if (paid) throw new Refusal('already_paid', paid);
  const { customerId } = requireCardOf(needs, order.customerId, cardId);
  return ledger.write((tx) =>
    startCharge(needs, tx, bill, { cardId, customerId, occasion: 'off_session' }),
  );
}

/** Its intent is closed by now, so nothing that follows, a link included, can be a second charge. */
function afterClosing(needs: Needs, tx: Tx, payment: Payment, charge: Charge): void {
  const { db } = tx;
  const { orderId, customerId, cardId } = charge;
  const order = findOrder(db, orderId);
  if (!order || order.owed <= 0 || waitingCharges(db).some((each) => each.orderId === orderId))
    return;
  const isDeclinedByNow = isDeclined(payment);
  // Part was paid another way or came back meanwhile. The card still stands for the rest.
  const isRestChargeable =
    !isDeclinedByNow &&
    order.owed < payment.amount &&
    findCardRecord(db, cardId)?.isRemoved === false &&
    whyNotChargeable(order.owed, requireShop(db), '') === null;
  if (isRestChargeable) return void startCharge(needs, tx, { orderId, due: order.owed }, charge);
  const code = (isDeclinedByNow && payment.declineCode) || 'not_charged';
  needs.invoices.issue(tx, { orderId, customerId, days: 0 });
  tx.append(chargeFailed, orderId, { paymentId: payment.id, code });
  tx.changed('savedCards');
}

/** Sees charges through that have no cashier waiting on them. */
export function chargeOffSession(needs: Needs): void {
  const { db, ledger, outbox, payments, checkout } = needs;

  outbox.define(CHARGE_JOB, {
    describe(paymentId) {
      const { amount, orderId } = requirePayment(db, paymentId);
      const money = formatMoney(amount, requireShop(db));
      return `charge ${money} to a saved card for order ${findOrder(db, orderId)?.number}`;
    },
    async run(paymentId) {
      const isWaiting = (payment: Payment): boolean =>
        payment.purpose === 'away' &&
        isUndecided(payment) &&
        payment.register === ledger.identity.register;
      const asked = requirePayment(db, paymentId);
      if (!isWaiting(asked)) return;
      // Another register can have taken the money, and that calls no listener here.
      const isOwed = (findOrder(db, asked.orderId)?.owed ?? 0) >= asked.amount;
      if (isOwed) await askBank(needs, paymentId);
      const payment = requirePayment(db, paymentId);
      if (!isWaiting(payment)) return;
      if (isOwed && !isDeclined(payment))
        throw new Refusal('undecided', 'The bank has not answered yet.', { passing: true });
      ledger.record((tx) => abandon(tx, payment));
    },
  });

  ledger.onAppend(paymentTakenOver, (tx, _orderId, { paymentId }) => {
    if (findCharge(db, paymentId)) tx.enqueue(CHARGE_JOB, paymentId);
  });
  payments.onEnded((tx, payment) => {
    const charge = payment.status === 'released' && findCharge(db, payment.id);
    if (charge && charge.occasion !== 'counter') afterClosing(needs, tx, payment, charge);
  });
  checkout.onPaidDown((tx, { id, owed }) => {
    for (const { orderId, payment } of waitingCharges(db))
      if (orderId === id && payment.purpose === 'away' && owed < payment.amount)
        abandon(tx, payment);
    if (owed <= 0) closeFailures(tx, id);
  });
  checkout.expectPayment(() =>
    openCharges(db).flatMap(({ orderId, occasion }) => (occasion === 'counter' ? [] : [orderId])),
  );
}
