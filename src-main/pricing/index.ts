export { priceCart } from './cart.ts';
export type { Discount, PricedCart } from './cart.ts';
export { sum } from './fraction.ts';
export { MAX_AMOUNT, decimalText, decimalsOf, formatMoney, quickCashAmounts } from './money.ts';
export type { MoneyStyle } from './money.ts';
export {
  parseAmount,
  parseLevel,
  parsePercent,
  parsePositiveAmount,
  parseQuantity,
} from './typed-numbers.ts';
export { roundToStep, shareOf, split } from './shares.ts';
export { quantityText, thousandths } from './typed-numbers.ts';
