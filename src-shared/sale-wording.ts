// The cart and its receipt word a sale alike, so main and the renderer both import this.

/** How the shop writes figures. */
export interface Numerals {
  readonly money: (amount: number) => string;
  readonly number: (decimal: string) => string;
}

export const SHORT_UNITS = {
  each: '',
  kg: 'kg',
  g: 'g',
  lb: 'lb',
  oz: 'oz',
  l: 'L',
  m: 'm',
} as const;

interface Measured {
  readonly quantity: string;
  readonly unit: keyof typeof SHORT_UNITS;
}

export function measuredText(
  { quantity, unit }: Measured,
  { number }: Pick<Numerals, 'number'>,
): string {
  return `${number(quantity)} ${SHORT_UNITS[unit]}`.trim();
}

export function isSingle({ quantity, unit }: Measured): boolean {
  return unit === 'each' && quantity === '1';
}

/** Empty for one of something that is counted. */
export function quantityAtPrice(
  line: Measured & { readonly unitPrice: number },
  numerals: Numerals,
): string {
  if (isSingle(line)) return '';
  const per = line.unit === 'each' ? '' : `/${SHORT_UNITS[line.unit]}`;
  return `${measuredText(line, numerals)} × ${numerals.money(line.unitPrice)}${per}`;
}

export function discountText(
  discount: { readonly percent: string } | { readonly amount: number },
  { money, number }: Numerals,
): string {
  return 'percent' in discount
    ? `${number(discount.percent)}% off`
    : `${money(discount.amount)} off`;
}

export function taxText(
  { name, rate, kind }: Readonly<Record<'name' | 'rate' | 'kind', string>>,
  { number }: Numerals,
): string {
  return `${name} ${number(rate)}%${kind === 'included' ? ' (included)' : ''}`;
}
