import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Refusal } from '../../../src-main/base/refusal.ts';
import { balances } from '../../../src-main/ledger/index.ts';
import { createSimulator } from '../../../src-main/simulator/index.ts';
import { backUpShop, restoreShop } from '../../../src-main/station/index.ts';
import { BOOKING_SECRET } from '../../support/booking-server.ts';
import { filesHolding } from '../../support/bytes.ts';
import { TestClock } from '../../support/clock.ts';
import {
  ZOE,
  addCustomer,
  customerAt,
  found,
  joinTill,
  merge,
  sellTo,
} from '../../support/customers.ts';
import { tempFolder } from '../../support/folders.ts';
import { invoiceFor } from '../../support/invoices.ts';
import { send } from '../../support/ledger.ts';
import { serverAt, startMailServer } from '../../support/mail-server.ts';
import { openCardTill } from '../../support/open-card-till.ts';
import { openOffline } from '../../support/open-till.ts';
import { eventually } from '../../support/printing-till.ts';
import { refundAmount } from '../../support/returns.ts';
import { saveOnReader } from '../../support/saved-cards.ts';
import { sellForCash } from '../../support/selling.ts';

// Ends of words, since the search index stores each word without the start that it shares with the last.
const TRACES = [
  'uillfeather',
  'armalade',
  '555-0142',
  '75550142',
  'ylophone',
  'Juniper',
  'walnuts',
  'OLDSYS',
];

const left = (till, texts) => texts.filter((text) => filesHolding(till.folder, text).length > 0);

test('erasing leaves no trace of the customer on disk, and the money stays', async () => {
  const till = await openOffline();
  const mail = await startMailServer();
  await mail.switchOff();
  await till.call('email.saveServer', { server: serverAt(mail.port), password: 'unused' });
  const id = await addCustomer(till);
  const duplicate = await addCustomer(till, { name: 'Zoe Maidenname' });
  await addCustomer(till, { name: 'Kit Bystander' });
  await till.call('customers.edit', { id, email: 'later@example.com' });
  const order = await sellTo(till, duplicate, '20', 'note on a line');
  await refundAmount(till, order.id, '5', { note: 'note on a return' });
  await till.call('email.send', { kind: 'sale', id: order.id, to: 'receipts@example.com' });
  await sellForCash(till, '7', 'note of a stranger');
  await merge(till, duplicate, id);
  for (const note of ['note while parked', 'note on the counter']) {
    await till.call('cart.setAside');
    await till.call('cart.setCustomer', { customerId: id });
    await till.call('cart.addCustom', { amount: '3', note });
  }
  const theirs = [
    ...TRACES,
    'aidenname',
    'later@example.com',
    'receipts@example.com',
    ...['on a line', 'on a return', 'while parked', 'on the counter'].map(
      (where) => `note ${where}`,
    ),
  ];
  expect(left(till, theirs)).toEqual(theirs);

  await till.call('customers.erase', { id: duplicate });

  expect(left(till, [...theirs, 'note of a stranger'])).toEqual(['note of a stranger']);
  expect(await found(till, '')).toEqual(['Kit Bystander']);
  expect(await found(till, 'z')).toEqual([]);
  expect(await customerAt(till, id)).toMatchObject({ label: 'Erased customer', bought: 2000 });
  expect(await till.call('cart.get')).toMatchObject({ customerId: null, sale: { total: 300 } });
  expect(balances(till.db).cash).toBe(2200);
  expect(till.verify()).toMatchObject({ ok: true });
  await expect(till.call('customers.edit', { id, name: 'Zoe' })).rejects.toThrow('has been erased');
  await expect(till.call('cart.setCustomer', { customerId: id })).rejects.toThrow(
    'has been erased',
  );
});

test('an edit, a sale and a merge that another register made meanwhile are erased on both', async () => {
  const one = await openOffline();
  const id = await addCustomer(one);
  const other = await joinTill(one);
  await one.call('customers.erase', { id });
  await other.call('customers.edit', { id, name: 'Zoe Lateedit' });
  await sellTo(other, id, '4', 'a late note');
  await merge(other, id, await addCustomer(other, { name: 'Zoe Latetwin' }));

  send(other, one);
  await one.clock.advance();
  expect(left(one, [...TRACES, 'ateedit', 'atetwin', 'a late note'])).toEqual([]);
  send(one, other);
  await one.clock.advance();

  expect(left(other, [...TRACES, 'ateedit', 'atetwin', 'a late note'])).toEqual([]);
  expect(await customerAt(other, id)).toMatchObject({ isErased: true, bought: 400 });
});

test('restoring an older backup does not bring an erased customer back', async () => {
  const till = await openOffline();
  const id = await addCustomer(till);
  const backup = join(tempFolder(), 'backup.sqlite');
  await backUpShop(till.folder, backup);
  await till.call('customers.erase', { id });
  till.close();

  await restoreShop(till.folder, backup, till.ports);
  await till.restart();

  expect(await customerAt(till, id)).toMatchObject({ isErased: true, name: '' });
  expect(left(till, TRACES)).toEqual([]);
});

test('another feature can refuse an erasure, and hears of one with every merged id', async () => {
  const till = await openOffline();
  const { customers } = till.station.context;
  const [id, duplicate] = [await addCustomer(till), await addCustomer(till, { name: 'Zoe' })];
  const heard = [];
  let isBusy = true;
  customers.onMerge((_tx, ids) => heard.push(ids));
  customers.onErase((_tx, ids) => heard.push(ids));
  customers.beforeErase(() => {
    if (isBusy) throw new Refusal('busy', 'Not yet.');
  });
  await merge(till, duplicate, id);

  await expect(till.call('customers.erase', { id })).rejects.toThrow('Not yet.');
  expect(await customerAt(till, id)).toMatchObject({ name: ZOE.name });
  isBusy = false;
  await till.call('customers.erase', { id });

  expect(heard).toEqual([{ keptId: id, duplicateId: duplicate }, [id, duplicate]]);
});

test('an invoice, its link, a saved card, a deposit and a booking go with the customer', async () => {
  const clock = new TestClock();
  const simulator = createSimulator({ seed: 1, country: 'US', now: clock.trueNow });
  const booking = 'https://booking.example/holdfast';
  const turnDown = async () => Response.json({ accept: false, reason: 'Zoe is barred' });
  const fetch = (url, init) => (url === booking ? turnDown() : simulator.fetch(url, init));
  const till = await openCardTill({ clock, simulator, ports: { fetch } });
  const mail = await startMailServer();
  await mail.switchOff();
  await till.call('email.saveServer', { server: serverAt(mail.port), password: 'unused' });
  const id = await addCustomer(till);
  await saveOnReader(till, {}, id);
  const { fingerprint } = simulator.records().paymentMethods.findLast(({ card }) => card).card;
  const orderId = await invoiceFor(till, id, '90', { reference: 'their purchase order' });
  const paymentId = await till.call('links.send', { orderId });
  await clock.advance();
  await till.call('email.send', { kind: 'link', id: paymentId, to: 'link@example.com' });
  await till.call('email.send', { kind: 'statement', id, to: 'accounts@example.com' });
  await till.call('deposits.start', { amount: '50', note: 'her tandem', customerId: id });
  await clock.advance();
  await till.tap();
  await till.call('booking.save', { url: booking, secret: BOOKING_SECRET });
  await till.call('cart.setCustomer', { customerId: id });
  await till.ringUp('30');
  await till.call('cart.edit', { note: 'her birthday party' });
  await till.call('cart.payOther', {
    ...(await till.bill()),
    amount: '5',
    reference: 'her cheque',
  });
  await till.call('payments.start', await till.bill());
  await clock.advance();
  await till.tap();
  await eventually(till, () => left(till, ['is barred']).length > 0);
  const theirs = [
    ...TRACES,
    fingerprint,
    'their purchase order',
    'link@example.com',
    'accounts@example.com',
    'her tandem',
    'her birthday party',
    'her cheque',
    'is barred',
  ];
  expect(left(till, theirs)).toEqual(theirs);

  await till.call('customers.erase', { id });
  await clock.advance(1000);

  expect(left(till, theirs)).toEqual([]);
  expect(simulator.records().customers.filter(({ deleted }) => !deleted)).toEqual([]);
  expect(till.verify()).toMatchObject({ ok: true });
});
