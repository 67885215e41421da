import { describe, expect, test } from 'vitest';
import { createSimulator } from '../../src-main/simulator/index.ts';
import { StripeConnection } from '../../src-main/stripe/index.ts';
import { createIntentRequest } from '../../src-main/stripe/intents.ts';
import { InvalidRequest, defineRequest, prepareRequest } from '../../src-main/stripe/request.ts';
import * as validators from '../../src-main/stripe/validators.ts';
import { expectRequest } from '../support/expect-request.ts';

const request = defineRequest({
  name: 'pay',
  defaults: { confirm: false, limit: 10 },
  required: ['amount'],
  immutable: ['amount', 'confirm', 'metadata'],
  validators: { amount: validators.amountBetween(1, 500), url: validators.httpsUrl },
});
const adding = (params) => () => ({ params });
const prepare = (given, ...extensions) => prepareRequest(request, given, extensions).params;

test('defaults fill in what the caller leaves out, and give way unless immutable', () => {
  expect(prepare({ amount: 5, limit: undefined })).toEqual({
    amount: 5,
    confirm: false,
    limit: 10,
  });
  expect(prepare({ amount: 5, limit: 1 }).limit).toBe(1);
  expect(() => prepare({ amount: 5, confirm: true })).toThrow('pay: confirm cannot be changed');
});

test('a required parameter must be there', () => {
  expect(() => prepare({})).toThrow('pay: amount is required');
});

test('an extension adds parameters, which are validated too', () => {
  expect(prepare({ amount: 5 }, adding({ fee: 1 }), adding({ limit: 2 }))).toMatchObject({
    fee: 1,
    limit: 2,
  });
  expect(() => prepare({ amount: 5 }, adding({ url: 'http://a' }))).toThrow('url must be an https');
});

test('an extension cannot change an immutable parameter, openly or in place', () => {
  expect(() => prepare({ amount: 5 }, adding({ amount: 6 }))).toThrow('amount cannot be changed');
  const meddle = ({ params }) => {
    params.metadata.order = 'other';
  };
  expect(prepare({ amount: 5, metadata: { order: 'a' } }, meddle).metadata).toEqual({ order: 'a' });
});

test.each([
  ['an id', validators.idWithPrefix('ch', 'py'), ['ch_1', 'py_A'], ['pi_1', 'ch_', 'ch_1/x', 1]],
  ['a currency', validators.currencyCode, ['usd'], ['USD', 'us', null]],
  ['an amount', validators.amountBetween(1, 9), [1, 9], [0, 10, 1.5, '5', NaN]],
  ['a date', validators.unixDate, [1_800_000_000, { gte: 0 }], [1.8e12, { gte: -1 }, null]],
  ['an address', validators.httpsUrl, ['https://shop.example'], ['http://shop.example', 'shop']],
])('the validator of %s takes only good values', (_name, validate, good, bad) => {
  expect([...good, ...bad].filter((value) => validate(value) === null)).toEqual(good);
});

describe('through the real client', () => {
  const intent = { amount: 1250, currency: 'usd', metadata: { order: 'a' } };
  const creation = { method: 'POST', path: '/v1/payment_intents' };

  function connect(...extensions) {
    const simulator = createSimulator({ seed: 1 });
    const log = { info() {}, error() {} };
    const key = () => 'sk_test_requests';
    const stripe = new StripeConnection({ fetch: simulator.fetch, log, key, extensions });
    return { simulator, create: (params, id) => stripe.send(createIntentRequest, params, id) };
  }

  test('defaults, extensions and the idempotency key all reach Stripe', async () => {
    const { simulator, create } = connect(adding({ description: 'Till' }));
    const params = { amount: '1250', confirm: 'false', description: 'Till' };
    const made = await expectRequest(simulator, { ...creation, params, idempotencyKey: 'k' }, () =>
      create(intent, 'k'),
    );
    expect(made.amount).toBe(1250);
  });

  test('an extension names the account to act for', async () => {
    const { create } = connect(() => ({ stripeAccount: 'acct_stranger' }));
    await expect(create(intent)).rejects.toMatchObject({ kind: 'not_permitted' });
  });

  test('an invalid request is never sent', async () => {
    const { simulator, create } = connect();
    await expect(create({ ...intent, amount: 12.5 })).rejects.toThrow(InvalidRequest);
    expect(simulator.requests).toEqual([]);
  });

  test('expecting a request fails on none, on two and on other parameters', async () => {
    const { simulator, create } = connect();
    const expecting = (act, params = {}) => expectRequest(simulator, { ...creation, params }, act);
    await expect(expecting(() => {})).rejects.toThrow('no requests');
    await expect(expecting(() => Promise.all([create(intent), create(intent)]))).rejects.toThrow(
      'length of 1',
    );
    await expect(expecting(() => create(intent), { amount: '1' })).rejects.toThrow('to match');
  });
});

test('a rate limit that comes as a 400 is passing, and no refusal', async () => {
  const error = { type: 'invalid_request_error', code: 'rate_limit' };
  const stripe = new StripeConnection({
    fetch: async () => Response.json({ error }, { status: 400 }),
    log: { info() {}, error() {} },
    key: () => 'sk_test_requests',
  });
  await expect(
    stripe.send(createIntentRequest, { amount: 1250, currency: 'usd', metadata: {} }),
  ).rejects.toMatchObject({ kind: 'rate_limited', passing: true });
});
