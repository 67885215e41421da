import type { EventType } from '../../ledger/index.ts';

export const KIND_WORDS = {
  sales: 'Sales',
  cards: 'Card payments',
  refunds: 'Returns and refunds',
  customers: 'Customers',
  check_ins: 'Check-ins and tags',
  invoices: 'Invoices and credit',
  memberships: 'Memberships',
  approvals: 'Approvals',
  drawer: 'Shifts and the drawer',
  items: 'Items and stock',
  sign_ins: 'Sign-ins and wrong PINs',
  payees: 'Payees',
  staff: 'Staff changes',
  other: 'Settings and the rest',
} as const;
export type Kind = keyof typeof KIND_WORDS;

/** The first match wins. */
const KINDS: readonly (readonly [RegExp, Kind])[] = [
  [/^(staff\.approved|visit\.overridden)/, 'approvals'],
  [/^(visit|tag)\./, 'check_ins'],
  [/^staff\.(signed_in|locked|pin_refused)/, 'sign_ins'],
  [/^staff\./, 'staff'],
  [/^(return\.|refund\.|payment\.repaid)/, 'refunds'],
  [/^(payment|saved_card|dispute|booking|link)\./, 'cards'],
  [/^(sale|tender|gift_card|receipt|email)\./, 'sales'],
  [/^customer\./, 'customers'],
  [/^invoice\./, 'invoices'],
  [/^(membership|plan|billing)\./, 'memberships'],
  [/^payee\./, 'payees'],
  [/^(shift|drawer)\./, 'drawer'],
  [/^(item|category|stock)\./, 'items'],
];

/** Steps that only repeat, for the books, what an event beside them already says. */
const BOOKKEEPING = new Set([
  'payment.intent_created',
  'payment.applied',
  'payment.credited',
  'payment.credit_met',
  'payment.credit_reopened',
  'account.linked',
  'register.chain_named',
  'link.requested',
  'link.seen',
  'billing.change_asked',
  'billing.subscription_seen',
  'billing.renewal_settled',
  'import.items',
  'gift_card.adjusted',
  'payee.route_ended',
  'payee.reversal_limited',
  'customer.stripe_linked',
  'invoice.addressed',
  'saved_card.consent_sent',
  'saved_card.read',
  'saved_card.failure_closed',
]);

/** Null for an event that the audit leaves out. */
export function kindOf({ type }: EventType): Kind | null {
  if (BOOKKEEPING.has(type)) return null;
  return KINDS.find(([pattern]) => pattern.test(type))?.[1] ?? 'other';
}
