import { dayAt } from '../../base/days.ts';
import type { Db, Tx } from '../../ledger/index.ts';
import {
  type Bill,
  type BillEnding,
  type BilledTax,
  type Intent,
  retrieveIntent,
  taxOfRate,
} from '../../stripe/index.ts';
import { type Period, findMembership, payPeriod } from '../memberships/index.ts';
import { answersFor, bookCollected, lookAtRefunds, paymentOfIntent } from '../payments/index.ts';
import { returnEverything } from '../returns/index.ts';
import { type Figures, type NewTender, findOrder, isMoney, tendersOf } from '../sales/index.ts';
import { requireShop } from '../shop/index.ts';
import { figuresOfBill } from './charges.ts';
import { renewalBooked } from './events.ts';
import { type Needs, withinMirror } from './needs.ts';
import { findRenewal } from './queries.ts';
import { periodText, settleRenewal, startGrace } from './renewals.ts';

// An order takes its bill's id and number, and each tender an id made from those, so that every
// register which hears of the bill writes the same facts.

export function periodOfBill(db: Db, { period }: Bill): Period | null {
  const shop = requireShop(db);
  return period && { from: dayAt(period.startsAt, shop), renewsOn: dayAt(period.endsAt, shop) };
}

function isAfterTheEnd(db: Db, bill: Bill): boolean {
  const { endsOn, cancelled } = findMembership(db, bill.tag?.membershipId ?? '') ?? {};
  const period = periodOfBill(db, bill);
  if (!endsOn || !period) return false;
  // A freeze that Stripe had not heard of can put the end after the day that it billed.
  return period.from >= endsOn || period.from > (cancelled?.on ?? endsOn);
}

/** Stripe raised it before it heard of a cancellation or a freeze, and has not collected it. */
export function isUnwanted(db: Db, bill: Bill): boolean {
  if ((bill.status !== 'draft' && bill.status !== 'open') || findOrder(db, bill.id)) return false;
  const renewsOn = findMembership(db, bill.tag?.membershipId ?? '')?.renewsOn;
  const period = periodOfBill(db, bill);
  const isEarly = Boolean(renewsOn && period && period.from < renewsOn);
  return isEarly || isAfterTheEnd(db, bill) || bill.takenOverBy !== null;
}

/** What Stripe must be told of an unpaid bill that the desk has taken something off. */
export function deskOutcome(db: Db, bill: Bill): BillEnding | 'stop' | null {
  const order = findOrder(db, bill.id);
  if (!order || order.owed >= order.total) return null;
  if (order.owed > 0) return bill.status === 'open' && bill.takenOverBy === null ? 'stop' : null;
  const tenders = tendersOf(db, bill.id);
  const isWrittenOff = tenders.some(({ method }) => method === 'write_off');
  const ending = isWrittenOff ? 'uncollectible' : tenders.some(isMoney) ? 'paid' : 'void';
  // Stripe's page goes on taking money for a bill that is written off.
  const isPayable = bill.status === 'open' || (bill.status === 'uncollectible' && !isWrittenOff);
  return isPayable ? ending : null;
}

/** Stripe asks nothing for it. One written off untried was waived, as a pause in its dashboard does. */
function isFree({ status, due, wasTried }: Bill): boolean {
  return status === 'void' || due === 0 || (status === 'uncollectible' && !wasTried);
}

/** Brings the ledger up to what Stripe says of its bills. Hearing of one again changes nothing. */
export class Bills {
  readonly #needs: Needs;
  readonly #taxes = new Map<string, BilledTax>();

  constructor(needs: Needs) {
    this.#needs = needs;
  }

  async book(bill: Bill): Promise<void> {
    const { db, stripe, ledger } = this.#needs;
    if (!this.#isNews(bill)) return;
    const taxes = await this.#taxesOf(bill);
    const intent = bill.intentId === null ? null : await retrieveIntent(stripe, bill.intentId);
    ledger.record((tx) => {
      // The desk went on while Stripe was answering.
      if (!this.#isNews(bill)) return;
      withinMirror(tx, bill.tag?.membershipId ?? '');
      if (findOrder(db, bill.id)) this.#takeOutcome(tx, bill, intent);
      else if (isFree(bill)) this.#giveFree(tx, bill);
      else this.#makeOrder(tx, bill, taxes, intent);
      tx.changed('billing');
    });
    const payment = intent && paymentOfIntent(db, intent.id);
    // News of a refund that came before the payment was known was passed over.
    if (payment) await lookAtRefunds(this.#needs, payment);
  }

  #isNews(bill: Bill): boolean {
    const { db } = this.#needs;
    const { id, status, intentId, takenOverBy, tag } = bill;
    if (intentId !== null) return !paymentOfIntent(db, intentId);
    const membership = findMembership(db, tag?.membershipId ?? '');
    if (!membership || status === 'draft') return false;
    // What another register took is in its own events. Ours is missing only after a restore.
    // A credit note is numbered by its register, so a void is left to the one that Stripe names.
    const keeper = takenOverBy ?? (status === 'void' ? tag?.register : undefined);
    const isOursToBook = keeper === undefined || answersFor(this.#needs, keeper);
    if (findOrder(db, id))
      return status !== 'open' && isOursToBook && findRenewal(db, id)?.isSettled === false;
    if (status === 'open') return bill.wasTried && !isUnwanted(db, bill);
    if (isFree(bill)) {
      const period = periodOfBill(db, bill);
      const isDue = period && membership.renewsOn && period.renewsOn > membership.renewsOn;
      // A credit gives back the rest of the old period, so its own counts even if it ends sooner.
      return takenOverBy === null && Boolean(isDue || (period && bill.total < 0));
    }
    return isOursToBook;
  }

  async #taxesOf({ taxes }: Bill): Promise<Figures['taxes']> {
    const byTax = new Map<string, Figures['taxes'][number]>();
    for (const { rateId, amount } of taxes) {
      const tax = this.#taxes.get(rateId) ?? (await taxOfRate(this.#needs.stripe, rateId));
      this.#taxes.set(rateId, tax);
      byTax.set(tax.id, { ...tax, amount: amount + (byTax.get(tax.id)?.amount ?? 0) });
    }
    return [...byTax.values()];
  }

  #giveFree(tx: Tx, bill: Bill): void {
    const period = periodOfBill(tx.db, bill);
    if (period && bill.tag)
      payPeriod(tx, bill.tag.membershipId, { key: bill.id, orderId: null, ...period });
  }

  #makeOrder(tx: Tx, bill: Bill, taxes: Figures['taxes'], intent: Intent | null): void {
    const { db, checkout, invoices } = this.#needs;
    const { id: orderId, number } = bill;
    const membershipId = bill.tag?.membershipId ?? '';
    const membership = findMembership(db, membershipId);
    const period = periodOfBill(db, bill);
    tx.append(renewalBooked, orderId, {
      membershipId,
      period,
      isUnwanted: intent !== null && isAfterTheEnd(db, bill),
    });
    if (bill.status === 'paid') this.#takeOutcome(tx, bill, intent);
    const what = period ? periodText(db, period) : 'Adjustment';
    checkout.recordFigures(tx, orderId, figuresOfBill(db, bill, taxes, membership, what), {
      number,
      customerId: membership?.payerId ?? null,
    });
    if (bill.status !== 'paid') {
      invoices.issue(tx, { orderId, number, days: 0 });
      if (period) startGrace(tx, membershipId, { key: orderId, orderId, dueOn: period.from });
      this.#takeOutcome(tx, bill, intent);
    }
    settleRenewal(tx, orderId);
  }

  #takeOutcome(tx: Tx, bill: Bill, intent: Intent | null): void {
    const { db, checkout } = this.#needs;
    const { id: orderId, status } = bill;
    const owed = (): number => findOrder(db, orderId)?.owed ?? 0;
    const take = (name: string, tender: NewTender): void => {
      if (tender.amount > 0)
        checkout.takeTender(tx, orderId, { ...tender, id: `${orderId}-${name}` });
    };
    // Even if the desk was paid too: the order is then overpaid, and Attention offers the refund.
    if (intent) bookCollected(this.#needs, tx, orderId, intent);
    else if (status === 'paid') {
      const amount = Math.min(bill.due, findOrder(db, orderId)?.owed ?? bill.due);
      take('outside', { method: 'other', label: 'Marked as paid at Stripe', amount });
    } else if (status === 'void' && owed() > 0 && !tendersOf(db, orderId).some(isMoney))
      returnEverything(this.#needs, tx, orderId, { restock: false, note: '' });
    // A paid bill leaves something owed when a credit note in Stripe's dashboard has lowered it.
    if (status !== 'open')
      take('written-off', { method: 'write_off', label: 'Written off', amount: owed() });
    settleRenewal(tx, orderId);
  }
}
