import type { Db, Tx } from '../../ledger/index.ts';
import { formatMoney, roundToStep } from '../../pricing/index.ts';
import type { AttentionItem } from '../attention/index.ts';
import type { SharedProblem } from '../conflicts/index.ts';
import { findCustomer } from '../customers/index.ts';
import type { Context } from '../feature.ts';
import type { WithHub } from '../hub/index.ts';
import { answersFor, creditPayment, findPayment, paymentsOf } from '../payments/index.ts';
import { returnsOn } from '../returns/index.ts';
import {
  type Order,
  type Tender,
  type WithCheckout,
  isFromStripe,
  orderKey,
  overpaidOrders,
  reverseTender,
  tendersOf,
} from '../sales/index.ts';
import { type Shop, requireShop } from '../shop/index.ts';
import { findInvoice, reversalsOnOpenInvoices, uncheckedInvoices } from './queries.ts';
import { accountOf } from './views.ts';

/** A write-off gives way first, and then the latest payment. One that a return drew on is left alone. */
function tenderTooMany(db: Db, orderId: string): Tender | undefined {
  const drawnOn = returnsOn(db, orderId).flatMap(({ payouts }) =>
    payouts.map(({ tenderId }) => tenderId),
  );
  const whole = tendersOf(db, orderId).filter(
    ({ id, amount }) => amount > 0 && !drawnOn.includes(id),
  );
  return whole.find(({ method }) => method === 'write_off') ?? whole.at(-1);
}

/** Puts a smaller tender in its place, which moves the difference out of the same account. */
function giveBack(needs: WithCheckout, tx: Tx, order: Order, tender: Tender, excess: number): void {
  const step = tender.method === 'cash' ? requireShop(tx.db).cashStep : 1;
  reverseTender(tx, order.id, tender);
  needs.checkout.takeTender(tx, order.id, {
    ...tender,
    // Two registers that both do this then book it once.
    id: `${tender.id}-less`,
    amount: tender.amount - excess,
    change: 0,
    rounding: tender.rounding + excess - roundToStep(excess, step),
  });
}

function wayBack({ method, label, amount, rounding }: Tender, excess: number, shop: Shop): string {
  const money = formatMoney(excess, shop);
  if (method === 'write_off') return `Undo ${money} of the write-off`;
  if (method === 'other') return `${money} was paid back`;
  if (method !== 'cash') return `Refund ${money} to ${label}`;
  const coins = excess === amount ? amount + rounding : roundToStep(excess, shop.cashStep);
  return `Give ${formatMoney(coins, shop)} back in cash`;
}

/** One register never takes more than is owed, but two that are apart can each take all of it. */
export function overpaidProblems(needs: Context & WithCheckout & WithHub): SharedProblem[] {
  const { db, ledger } = needs;
  return overpaidOrders(db).map((order) => {
    const shop = requireShop(db);
    const item = {
      key: `overpaid:${order.id}:${order.owed}`,
      title: `${order.invoice ?? `Order ${order.number}`} is overpaid by ${formatMoney(-order.owed, shop)}`,
      detail: tendersOf(db, order.id).some(({ id }) => isFromStripe(id))
        ? 'Stripe collected this renewal before it heard that the desk had settled it.'
        : 'Two registers each settled it before hearing from the other.',
      orderId: order.id,
      claims: [orderKey(order.id)],
    };
    const tender = tenderTooMany(db, order.id);
    if (!tender) return { ...item, actions: [], acknowledge: 'Mark as seen' };
    const excess = Math.min(-order.owed, tender.amount);
    const payment = paymentsOf(db, order.id).find(({ id }) => id === tender.paymentId);
    // On one register only, or the card could be refunded by both.
    if (payment && (payment.status !== 'captured' || !answersFor(needs, payment.register))) {
      const detail = `${item.detail} Register ${payment.register} can refund the card once it is captured.`;
      return { ...item, detail, actions: [] };
    }
    const run = (): void =>
      ledger.write((tx) => {
        giveBack(needs, tx, order, tender, excess);
        if (payment) creditPayment(tx, payment, excess);
      });
    return { ...item, actions: [{ label: wayBack(tender, excess, shop), run }] };
  });
}

/** The customer has a receipt and believes that they have paid, so nobody should wait for the due date. */
export function uncapturedProblems(db: Db): AttentionItem[] {
  return reversalsOnOpenInvoices(db).flatMap(({ id, orderId, label, amount, paymentId }) => {
    const payment = paymentId === null ? undefined : findPayment(db, paymentId);
    const invoice = findInvoice(db, orderId);
    if (!invoice || payment?.purpose !== 'sale' || payment.captured >= amount) return [];
    const money = (figure: number): string => formatMoney(figure, requireShop(db));
    return {
      key: `uncaptured:${id}`,
      title: `${money(amount - payment.captured)} paid on ${invoice.number} by ${label} never arrived`,
      detail: `The card’s hold ended before all of it was captured, so the invoice now owes ${money(invoice.owed)}. The customer may think that it is paid: tell them.`,
      orderId,
      actions: [],
      acknowledge: 'Leave it on the invoice',
    };
  });
}

/** Registers that are apart can each stay within a credit limit, and pass it between them. */
export function overLimitProblems(db: Db, today: () => string): AttentionItem[] {
  const latest = new Map(
    uncheckedInvoices(db).map((invoice) => [findCustomer(db, invoice.customerId)?.id, invoice]),
  );
  return [...latest.values()].flatMap(({ id, number, customerId }) => {
    const { owed, creditLimit } = accountOf(db, customerId, today());
    if (creditLimit === null || owed <= creditLimit) return [];
    const money = (amount: number): string => formatMoney(amount, requireShop(db));
    return {
      key: `over-limit:${id}`,
      title: `${findCustomer(db, customerId)?.label} is ${money(owed - creditLimit)} over a credit limit of ${money(creditLimit)}`,
      detail: `${number} was issued while its register could not ask the others. Every invoice stands, and the next needs a manager. Ask for a payment, or raise the limit.`,
      orderId: id,
      actions: [],
      acknowledge: 'Allow it',
    };
  });
}
