import { expect, test } from 'vitest';
import { openOffline } from '../../support/open-till.ts';
import { sellGiftCard } from '../../support/returns.ts';
import { stockItem } from '../../support/selling.ts';

const sceneOn = async (till) => (await till.call('display.get')).scene;

test('it follows a sale from the cart to the change, and forgets it after half a minute', async () => {
  const till = await openOffline();
  expect(await till.call('display.get')).toMatchObject({
    shop: { name: 'Quay Street Store', mode: 'test' },
    scene: { is: 'welcome' },
  });
  await stockItem(till, 'Chalk', { price: '12.50', sku: 'C1' });
  await till.call('cart.scan', { code: 'C1' });
  await till.call('cart.payOther', { ...(await till.bill()), amount: '5' });
  expect(await sceneOn(till)).toMatchObject({
    lines: [{ name: 'Chalk', amount: 1250 }],
    paid: 500,
    due: 750,
  });

  await till.call('cart.payCash', { ...(await till.bill()), tendered: '10' });
  await till.clock.advance(29_000);
  expect(await sceneOn(till)).toEqual({ is: 'thanks', paid: 1250, change: 250 });

  const topics = [];
  till.pushes.add(({ message }) => topics.push(message));
  await till.clock.advance(1000);
  expect(topics.flat()).toContain('display');
  expect(await sceneOn(till)).toEqual({ is: 'welcome' });
});

test('notes, references, codes and ids stay off it', async () => {
  const till = await openOffline();
  const code = await sellGiftCard(till, '25');
  await stockItem(till, 'Chalk', { sku: 'SECRET-SKU' });
  await till.call('cart.scan', { code: 'SECRET-SKU' });
  await till.call('giftCards.sell', { amount: '5', code });
  await till.call('cart.addCustom', { amount: '3', note: 'secret line' });
  await till.call('cart.edit', { note: 'secret order' });
  await till.call('cart.exempt', { reason: 'secret certificate' });
  await till.call('cart.payOther', { ...(await till.bill()), amount: '1', reference: 'secret' });

  const view = await till.call('display.get');
  expect(view.scene.lines.map(({ name }) => name)).toEqual(['Chalk', 'Gift card', 'Custom amount']);
  expect(JSON.stringify(view)).not.toMatch(/secret|[\da-f]{8}-[\da-f]{4}/i);
});
