import { expect, test } from 'vitest';
import { TEST_CARDS } from '../../src-main/simulator/index.ts';
import { DAY, START_MS, openCounter } from './counter.ts';

const line = (amount) => [
  {
    quantity: 1,
    price_data: { currency: 'usd', unit_amount: amount, product_data: { name: 'Rope' } },
  },
];
const UNMANAGED = { managed_payments: { enabled: false } };
const PAYMENT = {
  ...UNMANAGED,
  mode: 'payment',
  success_url: 'https://shop.test/',
  line_items: line(2000),
} as const;

async function open() {
  const { simulator, stripe } = await openCounter({ overHttp: false });
  const { sessions } = stripe.checkout;
  const types = () =>
    simulator
      .records()
      .events.map(({ type }) => type)
      .filter((type) => type.startsWith('checkout'));
  return { simulator, stripe, sessions, types };
}

test('a held card completes a session that stays unpaid, on an intent without the session’s metadata', async () => {
  const { simulator, stripe, sessions } = await open();
  const {
    id,
    url,
    payment_intent: early,
  } = await sessions.create({
    ...PAYMENT,
    metadata: { order: '7' },
    payment_method_options: { card: { capture_method: 'manual' } },
  });
  expect(early).toBeNull();
  expect(simulator.browse(url, `card:${TEST_CARDS.declined}`).tone).toBe('bad');
  const intentId = (await sessions.retrieve(id)).payment_intent as string;
  await expect(stripe.paymentIntents.cancel(intentId)).rejects.toThrow('Expire the session');

  simulator.browse(url, `card:${TEST_CARDS.authenticateAlways}`);
  simulator.browse(url, 'authenticate');
  expect(await sessions.retrieve(id, { expand: ['payment_intent'] })).toMatchObject({
    status: 'complete',
    payment_status: 'unpaid',
    url: null,
    payment_intent: { id: intentId, status: 'requires_capture' },
  });
  await expect(sessions.expire(id)).rejects.toMatchObject({ statusCode: 400 });
  expect((await stripe.paymentIntents.cancel(intentId)).metadata).toEqual({});
});

test('a session drops unsuitable types silently, where a Payment Link refuses them', async () => {
  const { stripe, sessions } = await open();
  const types = ['card', 'ideal', 'affirm'];
  expect(
    (await sessions.create({ ...PAYMENT, allowed_payment_method_types: types }))
      .payment_method_types,
  ).toEqual(['card']);
  await expect(
    stripe.paymentLinks.create({
      ...UNMANAGED,
      line_items: line(2000),
      payment_method_types: types,
    }),
  ).rejects.toMatchObject({ param: 'payment_method_types' });
  await expect(
    sessions.create({ ...PAYMENT, expires_at: (START_MS + 2 * DAY) / 1000 }),
  ).rejects.toMatchObject({ param: 'expires_at' });
  await expect(sessions.create({ ...PAYMENT, line_items: line(20) })).rejects.toMatchObject({
    code: 'amount_too_small',
  });
});

test('a debit ends in an event of its own, and a session left alone expires after a day', async () => {
  const { simulator, sessions, types } = await open();
  const debit = { ...PAYMENT, allowed_payment_method_types: ['us_bank_account'] };
  for (const account of ['000123456789', '000222222227'])
    simulator.browse((await sessions.create(debit)).url, `us_bank_account:${account}`);
  await sessions.create(debit);
  simulator.advance(5 * DAY);
  expect(types().map((type) => type.replace('checkout.session.', ''))).toEqual([
    'completed',
    'completed',
    'expired',
    'async_payment_succeeded',
    'async_payment_failed',
  ]);
});

test('a set-up session saves its card to the customer', async () => {
  const { simulator, stripe, sessions } = await open();
  const { id: customer } = await stripe.customers.create({});
  const setup = {
    ...UNMANAGED,
    mode: 'setup',
    success_url: 'https://shop.test/',
    customer,
  } as const;
  await expect(sessions.create(setup)).rejects.toMatchObject({ param: 'currency' });
  const { id, url } = await sessions.create({ ...setup, currency: 'usd' });
  expect(simulator.browse(url, `card:${TEST_CARDS.visa}`).text).toBe('Your card is saved.');

  expect(await sessions.retrieve(id, { expand: ['setup_intent'] })).toMatchObject({
    status: 'complete',
    setup_intent: { status: 'succeeded' },
  });
  expect((await stripe.customers.listPaymentMethods(customer)).data).toHaveLength(1);
  expect(simulator.browse('https://stripe.invalid/c/pay/cs_none').heading).toBe('Page not found');
});

test('a page that leaves Managed Payments on is refused', async () => {
  const { stripe, sessions } = await open();
  const refusal = { param: 'managed_payments' };
  await expect(sessions.create({ ...PAYMENT, managed_payments: undefined })).rejects.toMatchObject(
    refusal,
  );
  await expect(stripe.paymentLinks.create({ line_items: line(2000) })).rejects.toMatchObject(
    refusal,
  );
});
