import { z } from 'zod';
import { recordId, typedLine, typedLines, typedNumber } from '../../base/text.ts';
import { formatMoney } from '../../pricing/index.ts';
import type { WithAttention } from '../attention/index.ts';
import { settledOnce } from '../conflicts/index.ts';
import { idsOfCustomer, requireCustomer } from '../customers/index.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import type { WithHub } from '../hub/index.ts';
import { PAGE_SIZE, pageOf, pageOffset } from '../paging.ts';
import { claimReturn } from '../returns/index.ts';
import { type WithCheckout, billInput } from '../sales/index.ts';
import { requireShop, shopDay } from '../shop/index.ts';
import { ageingOf } from './ageing.ts';
import { readdress, requireVoidable, undoWriteOff, voidInvoice, writeOff } from './corrections.ts';
import { pdfOf, sheetOf, sheetWithLink } from './documents.ts';
import { SHOP_TERMS, letterheadSet, storage } from './events.ts';
import { Invoices, invoiceNumbers } from './invoices.ts';
import { issueAtCounter } from './issuing.ts';
import { overLimitProblems, overpaidProblems, uncapturedProblems } from './problems.ts';
import { EVER, fallingDue, listInvoices, requireInvoice } from './queries.ts';
import { documentShape } from './sheet.ts';
import { letterheadOf, parseDays, setTerms, shopTerms } from './terms.ts';
import { accountOf, invoiceRow, invoiceView, searchFilter } from './views.ts';

export { ageingRows, invoiceRows } from './export.ts';
export { type PdfFile, aboutDocument, pdfOf, sheetWithLink } from './documents.ts';
export { invoiceIssued, termsSet } from './events.ts';
export { DOCUMENT_WORDS, type Document, documentShape } from './sheet.ts';

export interface WithInvoices {
  readonly invoices: Invoices;
}

const seenInvoice = { id: recordId, owed: z.int() };
const typedTerms = { days: typedNumber, creditLimit: typedNumber };

export const invoicesFeature = defineFeature({
  storage,
  afterRestore: invoiceNumbers.skipIssued,
  start(context: Context & WithAttention & WithCheckout & WithHub) {
    const { db, ledger, ports, attention, checkout } = context;
    const invoices = new Invoices(context);
    const today = (): string => shopDay(db, ports.clock.now());
    const money = (amount: number): string => formatMoney(amount, requireShop(db));
    attention.watch(['orders'], () => [
      ...settledOnce(context, () => overpaidProblems(context)),
      ...overLimitProblems(db, today),
      ...uncapturedProblems(db),
    ]);
    for (const topic of ['orders', 'customers', 'shop'])
      context.onChanged(topic, () => context.changed('invoices'));

    return {
      provides: { invoices },
      handlers: {
        /** Of the sale on the counter, or of an order that owes. */
        'invoices.issue': handler(
          'sell',
          {
            ...billInput,
            customerId: recordId.optional(),
            days: typedNumber.optional(),
            reference: typedLine('The reference', 60).default(''),
          },
          ({ days, ...asked }) =>
            issueAtCounter(
              { ...context, invoices },
              { ...asked, days: days === undefined ? undefined : parseDays(days) },
            ),
        ),
        'invoices.list': handler(
          'view',
          {
            show: z.enum(['open', 'overdue', 'all']).default('open'),
            search: typedLine('The search', 200).default(''),
            customerId: recordId.optional(),
            offset: pageOffset,
          },
          ({ show, search, customerId, offset }) => {
            const day = today();
            const filter = {
              ...searchFilter(db, search, ledger.identity.register),
              ...(customerId && { customerIds: idsOfCustomer(db, customerId) }),
              dueBefore: { open: EVER, overdue: day, all: undefined }[show],
            };
            const found = listInvoices(db, filter, offset, PAGE_SIZE);
            return pageOf(
              found.map((invoice) => invoiceRow(db, invoice, day)),
              offset,
            );
          },
        ),
        'invoices.get': handler('view', { id: recordId }, ({ id }) =>
          invoiceView(db, requireInvoice(db, id), today()),
        ),
        'invoices.ageing': handler('view_reports', {}, () => ageingOf(fallingDue(db), today())),
        'invoices.account': handler('view', { customerId: recordId }, ({ customerId }) => ({
          ...accountOf(db, customerId, today()),
          today: today(),
        })),
        'invoices.void': handler(
          'refund',
          { ...seenInvoice, restock: z.boolean(), note: typedLine('A note', 500).default('') },
          (asked) =>
            claimReturn(context, asked.id, () =>
              ledger.write((tx) => voidInvoice(context, tx, asked)),
            ),
          (asked) => `voiding ${requireVoidable(db, asked).number} for ${money(asked.owed)}`,
        ),
        'invoices.writeOff': handler('resolve', seenInvoice, (seen) =>
          checkout.claimBill(seen.id, () => ledger.write((tx) => writeOff(context, tx, seen))),
        ),
        'invoices.undoWriteOff': handler('resolve', { id: recordId }, ({ id }) =>
          checkout.claimBill(id, () => ledger.write((tx) => undoWriteOff(tx, id))),
        ),
        'invoices.readdress': handler('sell', { id: recordId }, ({ id }) =>
          ledger.write((tx) => readdress(tx, id)),
        ),
        'invoices.setTerms': handler(
          'manage_customers',
          { customerId: recordId, ...typedTerms },
          ({ customerId, ...typed }) =>
            ledger.write((tx) => setTerms(tx, requireCustomer(db, customerId).id, typed)),
        ),
        'invoices.settings': handler('view', {}, () => ({ ...shopTerms(db), ...letterheadOf(db) })),
        'invoices.saveSettings': handler(
          'change_settings',
          {
            ...typedTerms,
            details: typedLines('The shop’s details', 300),
            howToPay: typedLines('How to pay', 1000),
          },
          ({ details, howToPay, ...typed }) =>
            ledger.write((tx) => {
              setTerms(tx, SHOP_TERMS, typed);
              const before = letterheadOf(db);
              if (before.details !== details || before.howToPay !== howToPay)
                tx.append(letterheadSet, SHOP_TERMS, { details, howToPay });
              tx.changed('invoices');
            }),
        ),
        /** For the screen. It has no pay link, since making one asks Stripe. */
        'invoices.sheet': handler('view', documentShape, (document) => sheetOf(context, document)),
        'invoices.print': handler('sell', documentShape, (document) =>
          sheetWithLink({ ...context, invoices }, document, false),
        ),
        'invoices.pdf': handler('sell', documentShape, async (document) => {
          const sheet = await sheetWithLink({ ...context, invoices }, document, false);
          const { filename, content } = await pdfOf(context, sheet);
          return { filename, base64: content.toString('base64') };
        }),
      },
    };
  },
});
