import { expect, test } from 'vitest';
import { wordingFor } from '../../src-main/features/receipts/wording.ts';
import { formatFor } from '../../src-renderer/station/format.ts';
import { quantityAtPrice } from '../../src-shared/sale-wording.ts';

test.each([
  ['en-US', 'USD', 2, '1.25 L × $1,234.50/L'],
  ['de-DE', 'EUR', 2, '1,25 L × 1.234,50\u00a0€/L'],
  ['ja-JP', 'JPY', 0, '1.25 L × ￥123,450/L'],
  ['en-GB', 'KWD', 3, '1.25 L × KWD\u00a0123.450/L'],
])(
  'the cart and the receipt write figures alike in %s and %s',
  (locale, currency, decimals, text) => {
    const shop = { locale, currency, decimals, timeZone: 'UTC' };
    const [receipt, format] = [wordingFor(shop), formatFor(shop)];
    const line = { unit: 'l', quantity: '1.25', unitPrice: 123_450 };

    expect([quantityAtPrice(line, format), receipt.quantityAtPrice(line)]).toEqual([text, text]);
    expect(format.money(-1328)).toBe(receipt.money(-1328));
  },
);
