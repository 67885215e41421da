import { z } from 'zod';
import { Refusal } from '../../base/refusal.ts';
import { recordId, requiredLine, typedLine, typedNumber } from '../../base/text.ts';
import type { Tx } from '../../ledger/index.ts';
import type { WithAttention } from '../attention/index.ts';
import { findSellable } from '../catalog/index.ts';
import { settledOnce } from '../conflicts/index.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import type { WithHub } from '../hub/index.ts';
import { MAX_TAXES, requireShop } from '../shop/index.ts';
import {
  addCustomAmount,
  addSellable,
  clearCart,
  editLine,
  editOrder,
  exemptFromTax,
  refuseWhileHeld,
  removeLine,
} from './cart.ts';
import { Checkout, orderKey, requireBill, reverseTender } from './checkout.ts';
import { justPaidOrder, openDraft, saveDraft } from './draft.ts';
import { deepenedDiscount } from './large-discount.ts';
import { unpaidOrderProblems } from './problems.ts';
import { findOrder, tendersOf } from './queries.ts';
import { skipIssuedNumbers } from './receipt-numbers.ts';
import { openBill, setAside } from './set-aside.ts';
import { storage } from './tables.ts';
import { cashTender, parsePart } from './typed-tenders.ts';
import { cartView, openSale } from './view.ts';

export {
  type NewTender,
  type SeenBill,
  discardCart,
  holdCart,
  orderKey,
  releaseCart,
  requireBill,
  reverseTender,
} from './checkout.ts';
export {
  addAtLabelPrice,
  addLoad,
  addSellable,
  customLine,
  edit as editCart,
  lineOf,
  needsAsking,
  refuseWhileHeld,
} from './cart.ts';
export {
  type Contents,
  type Draft,
  type Notes,
  type StoredValue,
  justCollected,
  justPaidOrder,
  lineShape,
  openDraft,
  storedValue,
} from './draft.ts';
export {
  type Figures,
  TENDER_ACCOUNTS,
  type Tender,
  type TenderEvent,
  isFromStripe,
  isMoney,
  markInvoiced,
  saleCompleted,
  tenderReversed,
  tenderShape,
  tenderTaken,
} from './events.ts';
export { counterCustomerId } from './draft.ts';
export {
  type Purchases,
  chooseCustomer,
  keepCustomer,
  leaveCustomer,
  nameCustomer,
  ordersOfCustomer,
  purchasesOf,
  salesNaming,
} from './customer.ts';
export { customerNamed } from './events.ts';
export { saleResumed, saleSetAside } from './parking-events.ts';
export { repeatedSales } from './twins.ts';
export { withTrial } from './plan-lines.ts';
export { figuresOf } from './figures.ts';
export { nextReceiptNumber } from './receipt-numbers.ts';
export {
  type Order,
  detailsOf,
  everyOrder,
  findOrder,
  findTender,
  orderByNumber,
  searchOrders,
  tendersOf,
  type ShownTender,
  overpaidOrders,
  shownTenders,
} from './queries.ts';
export { isSetAside, salesAside, openBill, setAside, unpark } from './set-aside.ts';
export { type UnfinishedSale, stillDue, unfinishedSale } from './still-due.ts';
export { parsePart } from './typed-tenders.ts';
export { type CartView, type OpenSale, cartView, openSale } from './view.ts';

export interface WithCheckout {
  readonly checkout: Checkout;
}

export const billInput = { orderId: recordId, due: z.int() };
const note = typedLine('A note', 500);
const discount = z
  .union([z.strictObject({ amount: typedNumber }), z.strictObject({ percent: typedNumber })])
  .nullable()
  .optional();

export const salesFeature = defineFeature({
  storage,
  afterRestore: skipIssuedNumbers,
  start(context: Context & WithAttention & WithHub) {
    const { db, ledger, attention, hub } = context;
    const checkout = new Checkout(context);
    attention.watch(['orders'], () =>
      settledOnce(context, () => unpaidOrderProblems(ledger, checkout)),
    );

    /** A restored register may have a sale on its counter that it has since heard was finished. */
    function leaveFinishedSale(): void {
      const draft = openDraft(db);
      if (draft && !draft.collected && !draft.heldBy && findOrder(db, draft.orderId))
        ledger.record((tx) => saveDraft(tx, null, draft.orderId));
    }
    leaveFinishedSale();
    context.onChanged('orders', leaveFinishedSale);

    function onBill(orderId: string, work: (tx: Tx) => void): void | Promise<void> {
      return checkout.claimBill(orderId, () => ledger.write(work));
    }

    /** Removing goods can make a fixed discount large, so the outcome is judged and not the request. */
    function editCart(change: (tx: Tx) => void): void {
      ledger.write((tx) => {
        const before = openDraft(db);
        change(tx);
        const percent = deepenedDiscount(before, openDraft(db), requireShop(db).discountLimit);
        if (percent === 0) return;
        const what = `a discount of ${Number(percent.toFixed(2))}%`;
        context.demand('large_discount', { what, subject: before?.orderId });
      });
    }

    return {
      provides: { checkout },
      handlers: {
        'cart.get': handler('view', {}, () => cartView(db)),
        'cart.add': handler(
          'sell',
          { variantId: recordId, quantity: typedNumber.optional(), price: typedNumber.optional() },
          ({ variantId, ...typed }) => {
            const sellable = findSellable(db, variantId);
            if (!sellable) throw new Refusal('not_found', 'That item is no longer on sale.');
            ledger.write((tx) => addSellable(tx, sellable, typed));
          },
        ),
        'cart.addCustom': handler(
          'sell',
          {
            amount: typedNumber,
            note: note.default(''),
            taxIds: z.array(recordId).max(MAX_TAXES).default([]),
          },
          (typed) => ledger.write((tx) => addCustomAmount(tx, typed)),
        ),
        'cart.editLine': handler(
          'sell',
          { lineId: recordId, quantity: typedNumber.optional(), discount, note: note.optional() },
          (typed) => editCart((tx) => editLine(tx, typed)),
        ),
        'cart.removeLine': handler('sell', { lineId: recordId }, ({ lineId }) =>
          editCart((tx) => removeLine(tx, lineId)),
        ),
        'cart.edit': handler('sell', { discount, note: note.optional() }, (typed) =>
          editCart((tx) => editOrder(tx, typed)),
        ),
        'cart.exempt': handler(
          'sell',
          { reason: requiredLine('The reason or certificate number', 200).nullable() },
          ({ reason }) => ledger.write((tx) => exemptFromTax(tx, reason)),
        ),
        'cart.clear': handler('sell', {}, () => ledger.write(clearCart)),
        'cart.setAside': handler('sell', {}, () => ledger.write(setAside)),
        'cart.resume': handler('sell', { orderId: recordId }, ({ orderId }) =>
          hub.claim([orderKey(orderId)], 'that parked sale', (standing) =>
            ledger.write((tx) => checkout.resume(tx, orderId, standing)),
          ),
        ),
        /** Puts what an order still owes on the counter. `cart.setAside` leaves it again. */
        'cart.collect': handler('sell', { orderId: recordId }, ({ orderId }) =>
          onBill(orderId, (tx) => openBill(tx, orderId)),
        ),
        'cart.payCash': handler(
          'sell',
          { ...billInput, tendered: typedNumber.optional() },
          ({ tendered, ...bill }) =>
            onBill(bill.orderId, (tx) => {
              const { orderId } = requireBill(db, bill);
              checkout.takeTender(tx, orderId, cashTender(tendered, bill.due, requireShop(db)));
            }),
        ),
        'cart.payOther': handler(
          'sell',
          {
            ...billInput,
            amount: typedNumber.optional(),
            reference: typedLine('The reference', 40).default(''),
          },
          ({ amount, reference, ...bill }) =>
            onBill(bill.orderId, (tx) => {
              const draft = requireBill(db, bill);
              const part = parsePart(amount, bill.due, requireShop(db));
              checkout.takeTender(tx, draft.orderId, {
                reference,
                method: 'other',
                label: 'Other',
                amount: part,
              });
            }),
        ),
        'cart.takeBack': handler('sell', { tenderId: recordId }, ({ tenderId }) => {
          const draft = openDraft(db);
          refuseWhileHeld(draft);
          // A card goes back through its payment, which also releases the hold.
          const isOnBill = openSale(db)?.tenders.some(({ id }) => id === tenderId);
          const tender =
            draft &&
            isOnBill &&
            tendersOf(db, draft.orderId).find(({ id, paymentId }) => id === tenderId && !paymentId);
          if (!tender)
            throw new Refusal('not_found', 'That payment is no longer part of this sale.');
          ledger.write((tx) => reverseTender(tx, draft.orderId, tender));
        }),
        'cart.next': handler('sell', {}, () => {
          if (justPaidOrder(db)) ledger.record((tx) => saveDraft(tx, null));
        }),
      },
    };
  },
});
