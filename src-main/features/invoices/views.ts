import { type Db, eventById } from '../../ledger/index.ts';
import { findCustomer, idsOfCustomer, searchCustomers } from '../customers/index.ts';
import { disputeOnOrder } from '../payments/index.ts';
import { returnedOn, returnsOn } from '../returns/index.ts';
import { isMoney, tendersOf } from '../sales/index.ts';
import { type Ageing, ageingOf } from './ageing.ts';
import { daysBetween } from '../../base/days.ts';
import { invoiceIssued } from './events.ts';
import { type Movement, movementsOn } from './movements.ts';
import { hasOldAddresses } from './parties.ts';
import { type Filter, type Invoice, fallingDue } from './queries.ts';
import { type Terms, termsOf } from './terms.ts';

const STATUS_WORDS = {
  open: 'Open',
  part_paid: 'Part paid',
  overdue: 'Overdue',
  paid: 'Paid',
  overpaid: 'Overpaid',
  credited: 'Credited',
  written_off: 'Written off',
  void: 'Void',
  disputed: 'Disputed',
  charged_back: 'Charged back',
} as const;
export type InvoiceStatus = keyof typeof STATUS_WORDS;

export interface InvoiceRow extends Omit<Invoice, 'eventId' | 'addressedIn'> {
  readonly customer: string;
  readonly status: InvoiceStatus;
  readonly statusText: string;
  /** Zero unless it is overdue. */
  readonly daysLate: number;
}

export function invoiceRow(
  db: Db,
  { eventId: _eventId, addressedIn: _addressedIn, ...invoice }: Invoice,
  today: string,
): InvoiceRow {
  const { id, owed, dueOn, voided } = invoice;
  const tenders = tendersOf(db, id);
  const daysLate = owed > 0 ? Math.max(0, daysBetween(dueOn, today)) : 0;

  function statusOf(): InvoiceStatus {
    if (owed < 0) return 'overpaid';
    if (daysLate > 0) return 'overdue';
    if (owed > 0) return tenders.some(isMoney) ? 'part_paid' : 'open';
    if (voided) return 'void';
    if (tenders.some(({ method }) => method === 'write_off')) return 'written_off';
    return disputeOnOrder(db, id) ?? (returnedOn(db, id) < invoice.total ? 'paid' : 'credited');
  }

  const status = statusOf();
  const customer = findCustomer(db, invoice.customerId)?.label ?? 'Unknown customer';
  return { ...invoice, customer, status, statusText: STATUS_WORDS[status], daysLate };
}

export interface InvoiceView extends InvoiceRow {
  readonly reference: string;
  readonly email: string;
  readonly movements: readonly Movement[];
  /** The shop's or the customer's have changed since they were written on it. */
  readonly hasOldAddresses: boolean;
  readonly creditNotes: readonly { id: string; number: string; at: number; total: number }[];
  readonly canVoid: boolean;
}

export function invoiceView(db: Db, invoice: Invoice, today: string): InvoiceView {
  return {
    ...invoiceRow(db, invoice, today),
    reference: eventById(db, invoiceIssued, invoice.eventId).personal?.reference ?? '',
    email: findCustomer(db, invoice.customerId)?.email ?? '',
    movements: movementsOn(db, invoice.id),
    hasOldAddresses: hasOldAddresses(db, invoice),
    creditNotes: returnsOn(db, invoice.id).map(({ id, number, at, total }) => ({
      id,
      number,
      at,
      total,
    })),
    canVoid: invoice.owed > 0 && !tendersOf(db, invoice.id).some(isMoney),
  };
}

export interface Account extends Ageing, Terms {}

export function accountOf(db: Db, customerId: string, today: string): Account {
  return {
    ...ageingOf(fallingDue(db, idsOfCustomer(db, customerId)), today),
    ...termsOf(db, customerId),
  };
}

const MAX_CUSTOMERS_MATCHED = 50;

/** A customer, or a number: whole in any case, or for this register, as its digits. */
export function searchFilter(db: Db, typed: string, register: string): Filter {
  if (typed === '') return {};
  const number = /^\d+$/.test(typed)
    ? `${register}-${typed.padStart(5, '0')}`
    : typed.toUpperCase();
  return {
    numbers: [number, `INV-${number}`],
    customerIds: searchCustomers(db, typed, MAX_CUSTOMERS_MATCHED).flatMap(({ id }) =>
      idsOfCustomer(db, id),
    ),
  };
}
