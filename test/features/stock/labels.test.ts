import { expect, test } from 'vitest';
import { openOffline } from '../../support/open-till.ts';
import { deliver, shelve } from '../../support/stock.ts';

test('a delivery gets a label a piece, and what has no barcode is given one that scans', async () => {
  const till = await openOffline();
  const chalk = await shelve(till, 'Chalk', {}, { barcodes: ['012345678905'] });
  const cord = await shelve(till, 'Cord', {}, { unit: 'm' });
  const tape = await shelve(till, 'Tape', {}, { barcodes: ['テープ'] });
  const id = await deliver(till, [
    { variantId: tape, quantity: '2' },
    { variantId: cord, quantity: '50.5' },
    { variantId: chalk, quantity: '12' },
  ]);
  await till.call('stock.labelDelivery', { id });
  await till.call('stock.giveBarcodes');

  const inStore = expect.stringMatching(/^4\d{11}$/);
  const { lines } = await till.call('stock.labels');
  expect(lines).toMatchObject([
    { name: 'Chalk', copies: 12, barcode: '012345678905' },
    { name: 'Cord', copies: 1, barcode: inStore },
    { name: 'Tape', copies: 2, barcode: inStore },
  ]);
  await till.call('stock.giveBarcodes');
  expect((await till.call('stock.labels')).lines).toEqual(lines);
  // A scanner may send a UPC with a leading zero, which matches only if its check digit is right.
  await till.call('cart.scan', { code: `0${lines[2].barcode}` });
  expect((await till.call('cart.get')).sale.lines).toMatchObject([{ name: 'Tape', quantity: '1' }]);
});
