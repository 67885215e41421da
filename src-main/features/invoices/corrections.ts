import { Refusal } from '../../base/refusal.ts';
import type { Db, Tx } from '../../ledger/index.ts';
import { formatMoney } from '../../pricing/index.ts';
import type { Context } from '../feature.ts';
import { returnEverything, returnsOn } from '../returns/index.ts';
import { type WithCheckout, isMoney, reverseTender, tendersOf } from '../sales/index.ts';
import { requireShop } from '../shop/index.ts';
import { invoiceReaddressed, invoiceVoided } from './events.ts';
import { address, hasOldAddresses } from './parties.ts';
import { type Invoice, requireInvoice } from './queries.ts';

/** The invoice and the balance that were on screen. A double click brings a stale one. */
export interface SeenInvoice {
  readonly id: string;
  readonly owed: number;
}

function requireOpen(db: Db, seen: SeenInvoice): Invoice {
  const invoice = requireInvoice(db, seen.id);
  if (invoice.owed <= 0) throw new Refusal('already_paid', `${invoice.number} is already settled.`);
  if (invoice.owed !== seen.owed)
    throw new Refusal(
      'stale_bill',
      `${invoice.number} now owes ${formatMoney(invoice.owed, requireShop(db))}.`,
    );
  return invoice;
}

export function requireVoidable(db: Db, seen: SeenInvoice): Invoice {
  const invoice = requireOpen(db, seen);
  if (!tendersOf(db, invoice.id).some(isMoney)) return invoice;
  throw new Refusal(
    'partly_paid',
    `Part of ${invoice.number} is paid, so it cannot be voided. A credit note for everything gives that part back.`,
  );
}

/** A credit note for all that is left, so that sales, tax and stock are reversed as by any return. */
export function voidInvoice(
  needs: Context & WithCheckout,
  tx: Tx,
  asked: SeenInvoice & { restock: boolean; note: string },
): void {
  const { id, number } = requireVoidable(tx.db, asked);
  tx.append(invoiceVoided, id, { number });
  returnEverything(needs, tx, id, asked);
}

/** The sale and its tax stand, and the debt becomes a loss. */
export function writeOff({ checkout }: WithCheckout, tx: Tx, seen: SeenInvoice): void {
  const { id, owed } = requireOpen(tx.db, seen);
  checkout.takeTender(tx, id, { method: 'write_off', label: 'Written off', amount: owed });
}

/** For a customer who pays after all. */
export function undoWriteOff(tx: Tx, orderId: string): void {
  const { id, number } = requireInvoice(tx.db, orderId);
  const tender = tendersOf(tx.db, id).findLast(({ method }) => method === 'write_off');
  if (!tender) throw new Refusal('not_found', `Nothing is written off on ${number}.`);
  if (
    returnsOn(tx.db, id).some(({ payouts }) =>
      payouts.some(({ tenderId }) => tenderId === tender.id),
    )
  )
    throw new Refusal(
      'credited',
      'Goods have come back since the write-off, so it cannot be undone.',
    );
  reverseTender(tx, id, tender);
}

/** For an address that was missing or wrong when it was issued. */
export function readdress(tx: Tx, orderId: string): void {
  const invoice = requireInvoice(tx.db, orderId);
  if (!hasOldAddresses(tx.db, invoice)) return;
  address(tx, invoice);
  tx.append(invoiceReaddressed, orderId, { number: invoice.number });
  tx.changed('orders');
}
