import type { Db } from '../../ledger/index.ts';
import { quickCashAmounts, roundToStep, sum } from '../../pricing/index.ts';
import { requireShop } from '../shop/index.ts';
import { type Notes, counterCustomerId, justCollected, justPaidOrder, openDraft } from './draft.ts';
import type { Figures } from './events.ts';
import { figuresOf } from './figures.ts';
import { type ShownTender, detailsOf, findOrder, shownTenders } from './queries.ts';
import { type SaleAside, salesAside } from './set-aside.ts';
import { finishedElsewhere } from './twins.ts';

export interface OpenSale extends Figures {
  readonly orderId: string;
  readonly notes: Notes;
  readonly customerId: string | null;
  readonly lastLineId: string | null;
  /** On an order's open balance, only those of this visit. */
  readonly tenders: readonly ShownTender[];
  /** Null for a new sale. Otherwise the bill is this order's open balance, and its lines are fixed. */
  readonly order: {
    readonly number: string;
    readonly invoice: string | null;
    /** Paid or credited apart from `tenders`. */
    readonly earlier: number;
  } | null;
  readonly due: number;
  /** What settles it in cash, after rounding. */
  readonly cashDue: number;
  readonly quickCash: readonly number[];
  /** A card payment is under way. */
  readonly isHeld: boolean;
  /** The order that another register made of it, having brought the same parked sale back. */
  readonly finishedAs: string | null;
}

export interface CartView {
  readonly sale: OpenSale | null;
  /** The open sale's, or the one chosen for the next. */
  readonly customerId: string | null;
  readonly justPaid: string | null;
  /** When `justPaid` was an order's open balance: the tenders of that visit. */
  readonly justCollected: readonly string[] | null;
  readonly aside: readonly SaleAside[];
}

export function openSale(db: Db): OpenSale | null {
  const draft = openDraft(db);
  if (!draft) return null;
  const { orderId, customerId, lastLineId } = draft;
  const order = draft.collected && findOrder(db, orderId);
  const { figures, notes } = order
    ? detailsOf(db, order)
    : { figures: figuresOf(draft.contents), notes: draft.notes };
  const tenders = shownTenders(db, orderId).filter(
    ({ id }) => draft.collected?.includes(id) ?? true,
  );
  const paid = sum(tenders.map((tender) => tender.amount));
  const due = order ? Math.max(0, order.owed) : figures.total - paid;
  const { cashStep, currency } = requireShop(db);
  const cashDue = roundToStep(due, cashStep);
  const quickCash = quickCashAmounts(cashDue, currency);
  return {
    ...figures,
    orderId,
    notes,
    customerId,
    lastLineId,
    tenders,
    order: order
      ? { number: order.number, invoice: order.invoice, earlier: order.total - order.owed - paid }
      : null,
    due,
    cashDue,
    quickCash,
    isHeld: draft.heldBy !== null,
    finishedAs: finishedElsewhere(db, orderId)?.number ?? null,
  };
}

export function cartView(db: Db): CartView {
  return {
    sale: openSale(db),
    customerId: counterCustomerId(db),
    justPaid: justPaidOrder(db),
    justCollected: justCollected(db)?.tenderIds ?? null,
    aside: salesAside(db),
  };
}
