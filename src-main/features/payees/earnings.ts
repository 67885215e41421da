import type { Db, Ledger, Tx } from '../../ledger/index.ts';
import { sum } from '../../pricing/index.ts';
import {
  creditMet,
  creditMetBy,
  disputeAdvanced,
  lostOn,
  refundFailed,
  refundMade,
  refundsOn,
} from '../payments/index.ts';
import { netReturnsOn, returnCompleted, returnCorrected } from '../returns/index.ts';
import {
  detailsOf,
  findOrder,
  isMoney,
  saleCompleted,
  saleResumed,
  tenderReversed,
  tenderTaken,
  tendersOf,
} from '../sales/index.ts';
import { saleAssigned, shareEarned } from './events.ts';
import { payeePartOf, splitOf } from './fee.ts';
import { assignmentOf, entriesOn, sumOf } from './queries.ts';

/** What a dashboard refund or a dispute took, apart from what a return has counted already. */
function lostFrom(db: Db, paymentId: string): number {
  const standing = refundsOn(db, paymentId).filter(({ failed }) => !failed);
  return lostOn(db, paymentId) - sum(standing.map(({ id }) => creditMetBy(db, id)));
}

/** What the customer has paid on a sale and not had back. The tip is the last to go. */
export function keptOn(db: Db, orderId: string): { paid: number; tip: number } {
  const tenders = tendersOf(db, orderId).filter(isMoney);
  const payouts = netReturnsOn(db, orderId).flatMap((made) => made.payouts.filter(isMoney));
  const paid =
    sum(
      tenders.map(({ amount, paymentId }) => amount - (paymentId ? lostFrom(db, paymentId) : 0)),
    ) - sum(payouts.map(({ amount }) => amount));
  const tip = sum(tenders.map((tender) => tender.tip)) + Math.min(0, paid);
  return { paid: Math.max(0, paid), tip: Math.max(0, tip) };
}

/** Books the difference between what each payee has earned on an order now, and what was booked. */
export function restateEarnings(tx: Tx, orderId: string): void {
  restate(tx, orderId, undefined);
}

function restate(tx: Tx, orderId: string, news: string | undefined): void {
  const { db } = tx;
  const assigned = assignmentOf(db, orderId);
  const order = assigned && findOrder(db, orderId);
  if (!assigned || !order) return;
  const kept = keptOn(db, orderId);
  const split = splitOf(detailsOf(db, order).figures, assigned.terms, netReturnsOn(db, orderId));
  const due = payeePartOf(split, kept.paid);
  const entries = entriesOn(db, orderId);
  for (const payeeId of new Set([assigned, ...entries].map((each) => each.payeeId))) {
    const booked = entries.filter((entry) => entry.payeeId === payeeId);
    const isTheirs = payeeId === assigned.payeeId;
    const share = (isTheirs ? due : 0) - sumOf(booked, 'share');
    const tip = (isTheirs ? kept.tip : 0) - sumOf(booked, 'tip');
    const key = news && `share:${news}:${payeeId}:${share}:${tip}`;
    if (share !== 0 || tip !== 0) tx.append(shareEarned, orderId, { payeeId, share, tip, key });
  }
  tx.changed('payees');
}

/** A payee earns on money that the shop keeps, however it came and however it went back. */
export function followEarnings(ledger: Ledger): void {
  // A parked sale that moves to this register gets a new id, and is still its payee's.
  ledger.onAppend(saleResumed, (tx, orderId, { copy }) => {
    const to = copy && assignmentOf(tx.db, orderId);
    if (to) tx.append(saleAssigned, copy.orderId, { to });
  });
  ledger.onAppend(saleCompleted, restateEarnings);
  ledger.onAppend(tenderTaken, restateEarnings);
  ledger.onAppend(tenderReversed, restateEarnings);
  ledger.onAppend(returnCompleted, restateEarnings);
  ledger.onAppend(returnCorrected, restateEarnings);
  ledger.onAppend(refundMade, (tx, orderId, { id }) => restate(tx, orderId, id));
  ledger.onAppend(refundFailed, (tx, orderId, { id }) => restate(tx, orderId, `${id}:failed`));
  ledger.onAppend(creditMet, (tx, orderId, { id }) => restate(tx, orderId, `${id}:met`));
  ledger.onAppend(disputeAdvanced, (tx, orderId, { id, status }) =>
    restate(tx, orderId, `${id}:${status}`),
  );
}
