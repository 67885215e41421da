import { type Db, type Ledger, historyOf } from '../../ledger/index.ts';
import { formatMoney, sum } from '../../pricing/index.ts';
import type { CardDetails } from '../../stripe/index.ts';
import { type Customer, findCustomer } from '../customers/index.ts';
import {
  type Payment,
  disputeOnOrder,
  isUndecided,
  paymentsOf,
  refundsOn,
} from '../payments/index.ts';
import { returnedOn } from '../returns/index.ts';
import {
  type Figures,
  type Notes,
  type Order,
  type ShownTender,
  detailsOf,
  isMoney,
  tendersOf,
  shownTenders,
} from '../sales/index.ts';
import { requireShop } from '../shop/index.ts';

const STATUS_WORDS = {
  paid: 'Paid',
  not_captured: 'Not yet captured',
  not_charged: 'Not yet charged',
  unpaid: 'Unpaid',
  on_account: 'On account',
  credited: 'Credited',
  written_off: 'Written off',
  partly_refunded: 'Partly refunded',
  refunded: 'Refunded',
  disputed: 'Disputed',
  charged_back: 'Charged back',
} as const;
export type OrderStatus = keyof typeof STATUS_WORDS;

export interface OrderRow extends Omit<Order, 'eventId'> {
  readonly status: OrderStatus;
  readonly statusText: string;
  readonly paidBy: readonly string[];
  readonly tips: number;
  readonly refunded: number;
}

export interface OrderView extends OrderRow {
  readonly customer: Customer | null;
  readonly figures: Figures;
  readonly notes: Notes;
  readonly tenders: readonly (ShownTender & {
    readonly card: CardDetails | null;
    readonly chargeId: string | null;
  })[];
  readonly timeline: readonly { readonly id: string; readonly at: number; readonly text: string }[];
}

function isWaitingToCharge(payment: Payment): boolean {
  return payment.channel === 'saved_card' && isUndecided(payment);
}

export function orderRow(db: Db, { eventId: _eventId, ...order }: Order): OrderRow {
  const tenders = tendersOf(db, order.id);
  const payments = paymentsOf(db, order.id).filter(({ purpose }) => purpose === 'sale');
  const refunds = payments
    .flatMap(({ id }) => refundsOn(db, id))
    .filter(({ failed, wasOwed }) => !failed && !wasOwed);
  const tips = sum(tenders.map(({ tip }) => tip));
  const credited = sum(
    tenders.filter(({ method }) => method === 'credit_note').map(({ amount }) => amount),
  );
  // A return and a dashboard refund that crossed can both count the same money.
  const refunded = Math.min(
    order.total + tips,
    sum(refunds.map(({ amount }) => amount)) + returnedOn(db, order.id) - credited,
  );

  function statusOf(): OrderStatus {
    if (order.owed > 0 && !order.invoice && paymentsOf(db, order.id).some(isWaitingToCharge))
      return 'not_charged';
    if (order.owed > 0) return order.invoice ? 'on_account' : 'unpaid';
    const dispute = payments.length > 0 && disputeOnOrder(db, order.id);
    if (dispute) return dispute;
    if (order.invoice && tenders.some(({ method }) => method === 'write_off')) return 'written_off';
    if (credited > 0 && !tenders.some(isMoney)) return 'credited';
    if (refunded > 0) return refunded + credited >= order.total ? 'refunded' : 'partly_refunded';
    return payments.some(({ status }) => status === 'held') ? 'not_captured' : 'paid';
  }

  const status = statusOf();
  const paidBy = [...new Set(tenders.map(({ label }) => label))];
  return {
    ...order,
    status,
    statusText: STATUS_WORDS[status],
    paidBy,
    tips,
    refunded,
  };
}

export function orderView({ db, schema }: Ledger, order: Order): OrderView {
  const shop = requireShop(db);
  const money = (amount: number): string => formatMoney(amount, shop);
  const payments = paymentsOf(db, order.id);
  const details = detailsOf(db, order);
  return {
    ...orderRow(db, order),
    ...details,
    customer: findCustomer(db, order.customerId) ?? null,
    tenders: shownTenders(db, order.id).map((tender) => {
      const payment = payments.find(({ id }) => id === tender.paymentId);
      return { ...tender, card: payment?.card ?? null, chargeId: payment?.chargeId ?? null };
    }),
    timeline: historyOf(db, schema, order.id).flatMap(({ type, event }) =>
      type.describe
        ? [{ id: event.id, at: event.at, text: type.describe(event.payload, money) }]
        : [],
    ),
  };
}
