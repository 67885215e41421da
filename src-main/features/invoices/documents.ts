import { Refusal } from '../../base/refusal.ts';
import type { Db } from '../../ledger/index.ts';
import { findCustomer } from '../customers/index.ts';
import type { Context } from '../feature.ts';
import { returnView } from '../returns/index.ts';
import { requireShop, shopDay } from '../shop/index.ts';
import { creditNoteSheet, invoiceSheet } from './invoice-sheet.ts';
import type { Invoices, PayLink } from './invoices.ts';
import { requireInvoice } from './queries.ts';
import type { Document, Sheet } from './sheet.ts';
import { statementSheet } from './statement.ts';

/** What a document is called, and the order or customer whose history it belongs in. */
export function aboutDocument(db: Db, { kind, id }: Document): { name: string; subject: string } {
  if (kind === 'invoice') return { name: `Invoice ${requireInvoice(db, id).number}`, subject: id };
  if (kind === 'statement') {
    if (!findCustomer(db, id)) throw new Refusal('not_found', 'There is no such customer.');
    return { name: 'A statement', subject: id };
  }
  const { number, orderId } = returnView(db, id);
  return { name: `Credit note ${number}`, subject: requireInvoice(db, orderId).id };
}

export function sheetOf(
  { db, ports }: Context,
  { kind, id, since }: Document,
  link: PayLink | null = null,
): Sheet {
  const today = shopDay(db, ports.clock.now());
  if (kind === 'statement') return statementSheet(db, id, since, today);
  return kind === 'invoice'
    ? invoiceSheet(db, requireInvoice(db, id), today, link)
    : creditNoteSheet(db, id);
}

/** An email can wait for its pay link. A customer at the counter cannot, so paper goes without. */
export async function sheetWithLink(
  context: Context & { invoices: Invoices },
  document: Document,
  canWait: boolean,
): Promise<Sheet> {
  if (document.kind !== 'invoice') return sheetOf(context, document);
  const link = await context.invoices
    .payLinkFor(requireInvoice(context.db, document.id))
    .catch((error: unknown) => {
      if (error instanceof Refusal && !(canWait && error.passing)) return null;
      throw error;
    });
  return sheetOf(context, document, link);
}

export interface PdfFile {
  readonly filename: string;
  readonly content: Buffer;
}

export async function pdfOf({ db, ports }: Context, sheet: Sheet): Promise<PdfFile> {
  // Loaded here, to keep pdfkit and its fonts out of start-up.
  const { drawPdf } = await import('./pdf.ts');
  const content = await drawPdf(sheet, requireShop(db), ports.clock.now());
  return { filename: `${sheet.name}.pdf`, content };
}
