import {
  discountText,
  isSingle,
  measuredText,
  quantityAtPrice,
  taxText,
} from '../../../src-shared/sale-wording.ts';
import { formatMoney } from '../../pricing/index.ts';
import type { CardDetails } from '../../stripe/index.ts';
import { type Block, row } from '../printing/index.ts';
import type { Figures } from '../sales/index.ts';
import type { Shop } from '../shop/index.ts';

type Line = Figures['lines'][number];

const ENTRY: Readonly<Record<string, string>> = {
  contact_emv: 'Chip',
  contactless_emv: 'Contactless',
  contactless_magstripe_mode: 'Contactless',
  magnetic_stripe_fallback: 'Swiped after chip failed',
  magnetic_stripe_track2: 'Swiped',
};

const VERIFICATION: Readonly<Record<string, string>> = {
  approval: 'Approved',
  failure: 'Failed',
  none: 'None',
  offline_pin: 'PIN',
  online_pin: 'PIN',
  offline_pin_and_signature: 'PIN and signature',
  signature: 'Signature',
};

export interface Wording {
  readonly money: (amount: number) => string;
  /** Empty for one of something that is counted. */
  readonly quantity: (line: Pick<Line, 'quantity' | 'unit'>) => string;
  readonly quantityAtPrice: (line: Line) => string;
  readonly discount: (discount: NonNullable<Line['discount']>) => string;
  readonly tax: (tax: Figures['taxes'][number]) => string;
}

export function wordingFor(shop: Shop): Wording {
  const decimals = new Intl.NumberFormat(shop.locale, { maximumFractionDigits: 4 });
  const number = (decimal: string): string => decimals.format(decimal as `${number}`);
  const money = (amount: number): string => formatMoney(amount || 0, shop).replace('-', '−');
  const numerals = { money, number };
  return {
    money,
    quantity: (line) => (isSingle(line) ? '' : measuredText(line, numerals)),
    quantityAtPrice: (line) => quantityAtPrice(line, numerals),
    discount: (discount) => discountText(discount, numerals),
    tax: (tax) => taxText(tax, numerals),
  };
}

export function nameOf({ name, variantName }: Pick<Line, 'name' | 'variantName'>): string {
  return variantName ? `${name} · ${variantName}` : name;
}

function inWords(code: string | null, known: Readonly<Record<string, string>> = {}): string | null {
  return code && (known[code] ?? code.charAt(0).toUpperCase() + code.slice(1).replaceAll('_', ' '));
}

/** What the card networks require on a receipt. */
export function cardRows(card: CardDetails): Block[] {
  const fields = {
    Application: card.applicationName,
    AID: card.applicationId,
    'Account type': inWords(card.accountType),
    'Authorization code': card.authorizationCode,
    Verification: inWords(card.verification, VERIFICATION),
    'Entry method': inWords(card.readMethod, ENTRY),
  };
  return Object.entries(fields).flatMap(([label, value]) =>
    value ? row(label, value, 'detail') : [],
  );
}
