import { z } from 'zod';
import { Refusal } from '../../base/refusal.ts';
import { recordId, typedNumber } from '../../base/text.ts';
import { defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import { billInput } from '../sales/index.ts';
import { CardCounter } from './card-counter.ts';
import { Channels } from './channels.ts';
import { leftBehindProblems } from './left-behind.ts';
import { REFUND_JOB, refundJob } from './money-back.ts';
import type { Given, Needs } from './needs.ts';
import { followOtherRegisters } from './other-registers.ts';
import { PaymentProblems } from './problems.ts';
import {
  findPayment,
  isSettled,
  paymentBy,
  paymentsOf,
  paymentsOwedBack,
  unsettledPayments,
} from './queries.ts';
import { ReaderPayment } from './reader-channel.ts';
import { ReaderRefund } from './reader-refund.ts';
import { RefundTurns } from './refund-turn.ts';
import { settleJob } from './settle.ts';
import { storage } from './tables.ts';
import { SETTLE_JOB } from './tenders.ts';

export {
  cancelCredit,
  creditPayment,
  lookAtRefunds,
  observeDispute,
  observeRefund,
  requestWhatIsOwed,
  unrequested,
} from './money-back.ts';
export {
  paymentAbandoned,
  paymentCaptured,
  paymentKept,
  paymentRecovered,
  paymentReleased,
  paymentStarted,
  paymentTakenOver,
  registerSucceeded,
} from './events.ts';
export {
  creditMet,
  disputeAdvanced,
  refundFailed,
  refundMade,
  refundRequested,
  repaidInCash,
} from './money-back-events.ts';
export type { CounterView, Way } from './card-counter.ts';
export type { Confirmer } from './channels.ts';
export { bookCollected } from './collected.ts';
export type { Drive, Stepper } from './drive.ts';
export { look } from './look.ts';
export { leaveCounter, markRefused, markSubmitted, startAway, tagFor } from './start.ts';
export { abandon, markApplied, offerToSale, tenderOf } from './tenders.ts';
export type { Needs as PaymentNeeds } from './needs.ts';
export { answersFor, isOurs, observeIntent } from './observe.ts';
export {
  type Payment,
  approvedSince,
  findPayment,
  isAwaited,
  isSettled,
  isUndecided,
  requirePayment,
  owedOn,
  paymentBy,
  paymentOfIntent,
  paymentsOf,
  paymentsOwedBack,
  strayOn,
  unsettledPayments,
} from './queries.ts';
export {
  creditMetBy,
  disputeOnOrder,
  disputesGoingAgainstUs,
  lostOn,
  openRefundRequests,
  refundsOn,
} from './money-back-queries.ts';
export { PAID_BEFORE_RESTORE, brandName, cardLabel, declineReason } from './wording.ts';

export interface WithCardCounter {
  readonly cardCounter: CardCounter;
}

const ofPayment = { paymentId: recordId };

export const paymentsFeature = defineFeature({
  storage,
  start(given: Given) {
    const payments = new Channels(() => counter.resume());
    const needs: Needs = { ...given, payments };
    const { db, outbox, checkout, attention, account } = needs;
    outbox.define(SETTLE_JOB, settleJob(needs));
    const turns = new RefundTurns(needs);
    outbox.define(REFUND_JOB, refundJob(needs, turns));
    attention.watch([], () => turns.problems(outbox.subjectsOf(REFUND_JOB)));
    checkout.tieWith((orderId) =>
      paymentsOf(db, orderId).some((it) => it.purpose !== 'abandoned' && !isSettled(it)),
    );
    // Not before: a sale that falls through is cancelled, never refunded.
    checkout.onCompleted((tx, orderId) => {
      for (const { id, purpose, status } of paymentsOf(db, orderId)) {
        if (purpose === 'sale' && status === 'held') tx.enqueue(SETTLE_JOB, id);
      }
    });
    account.locateWith((it) => ('readerId' in it ? undefined : paymentBy(db, it)?.accountId));
    account.beforeSwitch(() => {
      if (unsettledPayments(db).length + paymentsOwedBack(db).length === 0) return;
      throw new Refusal(
        'payments_unsettled',
        'That would change the Stripe account, and card payments on the present one are not finished. Settle them first, with any deposits and unpaid links.',
      );
    });

    const counter = new CardCounter(needs);
    payments.defineChannel('reader', { begin: (drive) => new ReaderPayment(needs, drive) });
    const readerRefund = new ReaderRefund(needs);
    const problems = new PaymentProblems(needs, readerRefund);
    attention.watch(['payments', 'outbox'], () => problems.list());
    attention.watch(['hub'], () => leftBehindProblems(needs));
    followOtherRegisters(needs);
    for (const topic of ['account', 'readers', 'disk'])
      needs.onChanged(topic, () => needs.changed('payments'));

    return {
      provides: { cardCounter: counter, payments },
      handlers: {
        'payments.get': handler('unattended', {}, () => ({
          ...counter.view(),
          refundOnReader: readerRefund.current,
        })),
        'payments.start': handler(
          'sell',
          { ...billInput, amount: typedNumber.optional() },
          ({ amount, ...bill }) => {
            if (readerRefund.current)
              throw new Refusal(
                'reader_busy',
                'The reader is making a refund. Finish or cancel that first.',
              );
            return counter.start(bill, amount, { channel: 'reader' });
          },
        ),
        'payments.retry': handler('sell', ofPayment, ({ paymentId }) => counter.retry(paymentId)),
        'payments.cancel': handler(
          'sell',
          { ...ofPayment, setAside: z.boolean().default(false) },
          ({ paymentId, setAside }) => counter.cancel(paymentId, setAside),
        ),
        'payments.takeBack': handler('sell', ofPayment, ({ paymentId }) =>
          counter.takeBack(paymentId),
        ),
        /** Pays out what a return left owing on an Interac payment. It answers when the reader is done. */
        'payments.refundOnReader': handler('sell', ofPayment, ({ paymentId }) => {
          const payment = findPayment(db, paymentId);
          if (payment?.purpose !== 'sale' || !payment.card?.isInterac)
            throw new Refusal('not_found', 'That payment has no refund to make on the reader.');
          return readerRefund.run(payment);
        }),
        'payments.cancelRefund': handler('sell', {}, () => readerRefund.cancel()),
      },
    };
  },
});
