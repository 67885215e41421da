import { MINUTE_MS } from '../../src-main/base/clock.ts';
import { whileApart } from '../support/conflicts.ts';
import { pressInAttention } from '../support/counter-view.ts';
import { syncAll } from '../support/hub.ts';
import { invoiceFor } from '../support/invoices.ts';
import { giveBack, sellGiftCard } from '../support/returns.ts';
import { payByCard, watchRequests } from '../support/stripe-side.ts';

/** Both spend one gift card and take the same goods back, and one invoices against a limit. */
export async function apart(a, b) {
  const code = await sellGiftCard(a, '25');
  for (const price of ['10', '70']) await a.ringUp(price);
  const { orderId } = await a.bill();
  await payByCard(a, { readerId: a.readerId });
  const [school] = (await a.call('customers.list', { search: 'Ridge School' })).rows;
  await whileApart([a, b], async () => {
    for (const till of [a, b]) {
      await till.call('giftCards.pay', { ...(await till.ringUp('20')), code });
      await giveBack(till, orderId, 0);
      await till.clock.advance();
    }
    await invoiceFor(b, school.id, '35');
  });
  await pressInAttention(a, 'Write off $15.00');
  await pressInAttention(a, 'Cancel the extra $10.00');
  await a.clock.advance(MINUTE_MS);
  await syncAll(a, b);
}

/** The second register dies with a deposit that it has told of, and a card sale that it has not. */
export async function lostRegister(a, b) {
  await b.call('deposits.start', { amount: '60', note: 'Harness' });
  await b.clock.advance();
  await b.tap({ readerId: b.readerId });
  await b.sync();
  watchRequests(b, { kind: 'drop_request' }, /capture/);
  await b.startCard('11');
  await b.tap({ readerId: b.readerId });
  b.close();
  watchRequests(a);
  await a.sync();
  await a.call('hub.revoke', { letter: 'B' });
  await pressInAttention(a, 'Take over its payments');
  await a.clock.advance(MINUTE_MS);
  await pressInAttention(a, 'Record it as a sale');
}
