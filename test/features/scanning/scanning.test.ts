import { describe, expect, test } from 'vitest';
import { openOffline } from '../../support/open-till.ts';
import { giveBack, sellGiftCard } from '../../support/returns.ts';
import { sellForCash, stockItem } from '../../support/selling.ts';

const scan = (till, code, more = {}) => till.call('cart.scan', { code, ...more });
const saleOn = async (till) => (await till.call('cart.get')).sale;
const almonds = (till, fields = {}) =>
  stockItem(till, 'Almonds', { price: '3.98', sku: '00042', unit: 'kg', ...fields });

const WEIGHT_LABEL = '2100042012509';
const PRICES = {
  prefix: '22',
  length: 13,
  itemDigits: 5,
  valueDigits: 5,
  value: 'price',
  decimals: 2,
};
/** Item 00042, for 4.99. */
const PRICE_LABEL = '2200042004990';

describe('barcodes', () => {
  test.each([
    ['case 14: UPC-A and EAN-13', '012345678905', '0012345678905'],
    ['EAN-13 and GTIN-14', '4006381333931', '04006381333931'],
    ['EAN-8 and GTIN-14', '96385074', '00000096385074'],
    ['UPC-E ending in 0 to 2', '04252614', '042100005264'],
    ['UPC-E ending in 3', '01234531', '012300000451'],
    ['UPC-E ending in 4', '01234543', '0012340000053'],
    ['UPC-E ending in 5 to 9', '01234565', '00012345000065'],
    ['an EAN-8 that is also a UPC-E', '01234565', '00000001234565'],
    ['a SKU in either case', 'ab-12', 'AB-12'],
  ])('%s are the same item, either way round', async (_name, one, other) => {
    for (const [stored, scanned] of [
      [one, other],
      [other, one],
    ]) {
      const till = await openOffline();
      await stockItem(till, 'Chalk', { barcodes: [stored] });
      expect(await scan(till, scanned)).toMatchObject({ is: 'added' });
    }
  });

  test('digits that are no barcode match only themselves', async () => {
    const till = await openOffline();
    await stockItem(till, 'Chalk', { sku: '42', barcodes: ['012345678906'] });
    for (const code of ['0012345678906', '00042'])
      expect(await scan(till, code)).toEqual({ is: 'unknown' });
    expect(await scan(till, '012345678906')).toMatchObject({ is: 'added' });
  });

  test('case 15: French characters are read as 2000000001234, with or without the physical keys', async () => {
    const till = await openOffline();
    await stockItem(till, 'Soap', { barcodes: ['2000000001234'] });
    await stockItem(till, 'Water', { sku: 'WATER' });
    await scan(till, `éàààààààà&é"'`);
    await scan(till, 'ZQTER', { otherReading: 'WATER' });
    expect((await saleOn(till)).lines.map(({ name }) => name)).toEqual(['Soap', 'Water']);
  });

  test('a shared barcode asks which item, and adds neither', async () => {
    const till = await openOffline();
    await stockItem(till, 'Chalk', { barcodes: ['012345678905'] });
    await stockItem(till, 'Tape', { barcodes: ['0012345678905'] });
    const { is, choices } = await scan(till, '012345678905');
    expect([is, ...choices.map(({ item }) => item.name).toSorted()]).toEqual([
      'ask',
      'Chalk',
      'Tape',
    ]);
    expect(await saleOn(till)).toBeNull();
  });
});

describe('labels from a scale', () => {
  test('case 17: 2100042012509 at 3.98 a kilo is 1.250 kg for 4.98', async () => {
    const till = await openOffline();
    await almonds(till);
    await scan(till, WEIGHT_LABEL);
    expect(await saleOn(till)).toMatchObject({
      total: 498,
      lines: [{ quantity: '1.25', unit: 'kg' }],
    });
  });

  test('the weight is turned into the item’s own unit, under a SKU without its zeros', async () => {
    const till = await openOffline();
    await almonds(till, { price: '0.02', unit: 'g', sku: '42' });
    await scan(till, WEIGHT_LABEL);
    expect(await saleOn(till)).toMatchObject({ total: 2500, lines: [{ quantity: '1250' }] });
  });

  test('a price label charges its price though no weight comes to it, and survives a restart', async () => {
    const till = await openOffline();
    await almonds(till, { price: '48.00' });
    await till.call('scanning.saveFormats', { formats: [PRICES] });
    await scan(till, '2200042005010');
    await till.restart();
    const { lines, total } = await saleOn(till);
    expect([total, lines[0].quantity]).toEqual([501, '0.104']);

    const edit = (changes) => till.call('cart.editLine', { lineId: lines[0].id, ...changes });
    await expect(edit({ quantity: '2' })).rejects.toThrow('priced by its label');
    await edit({ quantity: '0.104', discount: { amount: '0.01' } });
    await till.call('cart.payCash', await till.bill());
    expect((await till.call('orders.list')).rows).toMatchObject([{ total: 500 }]);
    expect(till.verify().ok).toBe(true);
  });

  test('a UPC-A price label skips the price’s own check digit', async () => {
    const till = await openOffline();
    await stockItem(till, 'Brisket', { price: '1.00', sku: '12345' });
    await till.call('scanning.saveFormats', {
      formats: [{ ...PRICES, prefix: '2', length: 12, valueDigits: 4 }],
    });
    await scan(till, '212345712993');
    await scan(till, '0212345712993');
    expect((await saleOn(till)).lines.map(({ gross }) => gross)).toEqual([1299, 1299]);
  });

  test('a label for a shared SKU keeps its weight while the item is chosen', async () => {
    const till = await openOffline();
    await almonds(till);
    const cashews = await stockItem(till, 'Cashews', { price: '8', sku: '00042', unit: 'kg' });
    expect(await scan(till, WEIGHT_LABEL)).toMatchObject({ is: 'ask', labelCode: WEIGHT_LABEL });
    await scan(till, WEIGHT_LABEL, { variantId: cashews.variants[0].id });
    expect((await saleOn(till)).total).toBe(1000);
  });

  test('an item’s own barcode wins over a label format', async () => {
    const till = await openOffline();
    await almonds(till);
    await stockItem(till, 'Mug', { price: '9', barcodes: [WEIGHT_LABEL] });
    await scan(till, WEIGHT_LABEL);
    expect((await saleOn(till)).total).toBe(900);
  });

  test('a misread, empty or ill-fitting label adds nothing', async () => {
    const till = await openOffline();
    expect(await scan(till, WEIGHT_LABEL)).toEqual({ is: 'unknown', sku: '00042' });
    await almonds(till, { unit: 'each' });
    expect(await scan(till, '2100042012508')).toEqual({ is: 'unknown' });
    expect(await scan(till, PRICE_LABEL)).toEqual({ is: 'unknown' });
    await expect(scan(till, '2100042000001')).rejects.toThrow('says zero');
    await expect(scan(till, WEIGHT_LABEL)).rejects.toThrow('Almonds has no price by that weight');
    expect(await saleOn(till)).toBeNull();
  });

  test.each([
    [[{ ...PRICES, prefix: '2x' }], 'one to three digits'],
    [[{ ...PRICES, itemDigits: 6 }], 'makes 14 digits, and the barcode has 13'],
    [[{ ...PRICES, decimals: 3 }], '0 to 2 decimals'],
    [[PRICES, { ...PRICES, prefix: '2' }], 'The prefixes 22 and 2 would match the same labels'],
  ])('a format that cannot work is refused: %#', async (formats, message) => {
    const till = await openOffline();
    await expect(till.call('scanning.saveFormats', { formats })).rejects.toThrow(message);
    expect(await till.call('scanning.formats')).toMatchObject([{ prefix: '21' }]);
  });
});

test('a gift card gives its balance, and a sale’s or a return’s receipt its order', async () => {
  const till = await openOffline();
  const code = await sellGiftCard(till, '25');
  expect(await scan(till, code)).toMatchObject({ is: 'gift_card', card: { balance: 2500 } });

  const order = await sellForCash(till, '5');
  expect(await scan(till, 'a-000002')).toMatchObject({ is: 'receipt', orderId: order.id });
  const { number } = await giveBack(till, order.id, 0);
  expect(number).not.toBe(order.number);
  expect(await scan(till, number)).toMatchObject({ is: 'receipt', orderId: order.id });
  expect(await saleOn(till)).toBeNull();
});
