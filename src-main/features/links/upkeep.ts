import { DAY_MS } from '../../base/clock.ts';
import type { Tx } from '../../ledger/index.ts';
import { formatMoney } from '../../pricing/index.ts';
import {
  activePaymentLinks,
  deactivatePaymentLink,
  isRejection,
  tagOf,
} from '../../stripe/index.ts';
import {
  abandon,
  isAwaited,
  isOurs,
  isUndecided,
  paymentTakenOver,
  requirePayment,
} from '../payments/index.ts';
import { findOrder, justPaidOrder, openDraft, stillDue } from '../sales/index.ts';
import { findShop, requireShop } from '../shop/index.ts';
import { linkEnded, linkSeen } from './events.ts';
import type { Needs } from './needs.ts';
import { isOld } from './news.ts';
import type { Pages } from './pages.ts';
import { findLink, linksInQuestion, linksWithNews, undecidedLinks } from './queries.ts';
import { check, fallThrough } from './watch.ts';

export const CHECK_JOB = 'link.check';
const CLOSE_JOB = 'link.close';

function defineJobs(needs: Needs, pages: Pages): void {
  const { db, ledger, outbox } = needs;
  const money = (paymentId: string): string =>
    formatMoney(requirePayment(db, paymentId).amount, requireShop(db));

  outbox.define(CHECK_JOB, {
    describe: (paymentId) => `make or check a payment link for ${money(paymentId)}`,
    async run(paymentId) {
      if (findLink(db, paymentId)?.page) return check(needs, pages, paymentId);
      try {
        await pages.open(paymentId);
      } catch (error) {
        if (!isRejection(error)) throw error;
        ledger.record((tx) => fallThrough(tx, paymentId, 'refused', error.message));
      }
    },
  });
  outbox.define(CLOSE_JOB, {
    describe: (paymentId) => `turn off a payment link for ${money(paymentId)}`,
    run: (paymentId) => pages.close(requirePayment(db, paymentId)),
  });
}

/**
 * Stops each link that asks for more than is still due. It reads the books and not a notification,
 * so it holds whichever tender, return or register lowered the debt.
 */
function sweep({ db, ledger, hub }: Needs): void {
  if (!findShop(db) || !hub.isCaughtUp) return;
  const { register } = ledger.identity;
  // A debit cannot be called back. If it is not wanted when it arrives, Attention offers the refund.
  const unwanted = linksInQuestion(db, register).filter(
    ({ payment, isProcessing }) => !isProcessing && stillDue(db, payment.orderId) < payment.amount,
  );
  const old = linksWithNews(db, register).filter((link) => isOld(db, link));
  if (unwanted.length + old.length === 0) return;
  ledger.record((tx) => {
    for (const { payment } of unwanted) abandon(tx, payment);
    for (const { payment } of old) tx.append(linkSeen, payment.orderId, { paymentId: payment.id });
  });
}

/** Finds what the events missed, and turns off any link that a restore or a late request left on. */
async function compare(needs: Needs, checkSoon: (tx: Tx, id: string) => void): Promise<void> {
  const { db, ledger, stripe } = needs;
  const active = new Set<string>();
  for (const { id, metadata } of await Array.fromAsync(activePaymentLinks(stripe))) {
    const tag = tagOf(metadata);
    if (!tag || !isOurs(needs, tag)) continue;
    active.add(id);
    const link = findLink(db, tag.paymentId);
    // One that the ledger lacks may be in a customer's hands, so it stays until its order is paid.
    const isWanted = link
      ? isAwaited(link.payment) && (link.page?.stripeId ?? id) === id
      : (findOrder(db, tag.orderId)?.owed ?? 1) > 0;
    if (!isWanted) await deactivatePaymentLink(stripe, id);
  }
  const doubtful = undecidedLinks(db, ledger.identity.register).filter(
    ({ page }) => page && !active.has(page.stripeId),
  );
  if (doubtful.length > 0)
    ledger.record((tx) => doubtful.forEach(({ payment }) => checkSoon(tx, payment.id)));
}

/** Everything that keeps links true while nobody is looking at them. */
export function keepLinksUp(needs: Needs, pages: Pages): void {
  const { db, ledger, payments, stripeFeed } = needs;
  defineJobs(needs, pages);

  const checkSoon = (tx: Tx, paymentId: string): void => tx.enqueue(CHECK_JOB, paymentId);
  stripeFeed.onNotice('checkout.session', (tx, { metadata }) => {
    const tag = tagOf(metadata);
    const link = tag && isOurs(needs, tag) ? findLink(db, tag.paymentId) : undefined;
    if (link && isUndecided(link.payment)) checkSoon(tx, link.payment.id);
  });
  ledger.onAppend(paymentTakenOver, (tx, _orderId, { paymentId }) => {
    const link = findLink(db, paymentId);
    if (link && isAwaited(link.payment)) checkSoon(tx, paymentId);
  });
  stripeFeed.onReconcile(() => compare(needs, checkSoon));

  payments.onApproved((tx, { id: paymentId, orderId, channel, purpose }) => {
    if (channel !== 'link' || purpose !== 'sale') return;
    const wasWatched = [openDraft(db)?.orderId, justPaidOrder(db)].includes(orderId);
    // An invoice is expected to be paid some day. A parked sale has goods waiting on it.
    if (wasWatched || findOrder(db, orderId)?.invoice) return;
    if (findLink(db, paymentId)) tx.append(linkEnded, orderId, { paymentId, news: 'paid' });
  });
  payments.onEnded((tx, { id: paymentId, orderId, status, purpose }) => {
    const link = findLink(db, paymentId);
    if (!link) return;
    if (status === 'released' && (purpose === 'counter' || purpose === 'away'))
      tx.append(linkEnded, orderId, { paymentId, news: 'lapsed' });
    // The page may be open somewhere else too. Abandoning a payment has closed it already.
    if (link.kind === 'sent' && purpose !== 'abandoned') tx.enqueue(CLOSE_JOB, paymentId);
  });

  const sweeping = needs.repeat('link sweep', 0, () => {
    sweep(needs);
    return DAY_MS;
  });
  for (const topic of ['cart', 'orders', 'hub']) needs.onChanged(topic, () => sweeping.wake());
}
