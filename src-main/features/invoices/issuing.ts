import { Refusal } from '../../base/refusal.ts';
import type { Tx } from '../../ledger/index.ts';
import { formatMoney, sum } from '../../pricing/index.ts';
import { findCustomer, requireCustomer } from '../customers/index.ts';
import type { Context } from '../feature.ts';
import type { WithHub } from '../hub/index.ts';
import {
  type SeenBill,
  counterCustomerId,
  findOrder,
  openSale,
  orderKey,
  requireBill,
} from '../sales/index.ts';
import { requireShop, shopDay } from '../shop/index.ts';
import { limitAssumed } from './events.ts';
import type { Invoices, NewInvoice } from './invoices.ts';
import { present } from './sheet.ts';
import { termsOf } from './terms.ts';
import { accountOf } from './views.ts';

type Needs = Context & WithHub & { readonly invoices: Invoices };
type Asked = SeenBill & NewInvoice;

function issue(needs: Needs, tx: Tx, { due, ...asked }: Asked, isApart: boolean): string {
  const { db } = tx;
  const { orderId } = asked;
  const money = (amount: number): string => formatMoney(amount, requireShop(db));
  const order = findOrder(db, orderId);
  if (order?.invoice) throw new Refusal('already_invoiced', `This is already on ${order.invoice}.`);
  if (order?.owed !== due) requireBill(db, { orderId, due });
  const lines = order ? [] : (openSale(db)?.lines ?? []);
  const loaded = sum(lines.map(({ loads, total }) => (loads ? total : 0)));
  const invoice = needs.invoices.issue(tx, asked);
  requireCustomer(db, invoice.customerId);
  const { owed, creditLimit } = accountOf(db, invoice.customerId, shopDay(db, tx.now));
  const over = owed - (creditLimit ?? owed);
  const risks = present([
    // It can be spent at once, by somebody who has paid nothing.
    loaded > 0 && `putting ${money(loaded)} of gift cards on an invoice`,
    over > 0 && `going ${money(over)} over a credit limit of ${money(owed - over)}`,
  ]);
  if (risks.length > 0)
    needs.demand('extend_credit', { what: risks.join(', and '), subject: orderId });
  if (isApart && creditLimit !== null && over <= 0) tx.append(limitAssumed, orderId, {});
  return invoice.number;
}

/** Answers the invoice's number. A new sale waits for the hub only if there is a limit to keep to. */
export function issueAtCounter(needs: Needs, asked: Asked): string | Promise<string> {
  const { db, ledger, hub } = needs;
  const order = findOrder(db, asked.orderId);
  const named = (order ? order.customerId : counterCustomerId(db)) ?? asked.customerId;
  const customer = named === undefined ? undefined : findCustomer(db, named);
  const keys = present([
    order !== undefined && orderKey(order.id),
    customer !== undefined &&
      termsOf(db, customer.id).creditLimit !== null &&
      `credit:${customer.id}`,
  ]);
  if (!hub.isShared || keys.length === 0)
    return ledger.write((tx) => issue(needs, tx, asked, false));
  return hub.claim(keys, 'this customer’s account', (standing) =>
    ledger.write((tx) => issue(needs, tx, asked, standing === 'apart')),
  );
}
