import { BOOKING_SECRET, bookingServer } from '../support/booking-server.ts';
import { addCustomer, merge } from '../support/customers.ts';
import { importLines } from '../support/importing.ts';
import { invoiceFor, payInCash } from '../support/invoices.ts';
import { MAIL_PASSWORD, serverAt, startMailServer } from '../support/mail-server.ts';
import { giveBack, sellGiftCard } from '../support/returns.ts';
import { sellForCash } from '../support/selling.ts';
import { openShift } from '../support/shifts.ts';
import { PINS, hire, outcome } from '../support/staff.ts';
import { bookCount, deliver, sell, shelve, waste } from '../support/stock.ts';
import { payByCard } from '../support/stripe-side.ts';

export async function openingDay(till) {
  await till.setUp({
    taxes: [{ name: 'Sales tax', rate: '6.25', kind: 'added', isDefault: true }],
  });
  await till.addReader();
  await till.call('readers.offerTips', { percents: [10, 15, 20] });
  await till.call('shop.editRules', { cashStep: '0.05', discountLimit: '20' });
  await till.call('conflicts.setLimits', { cardSpend: '80', refund: '90', mayResume: true });
  await till.call('scanning.saveFormats', {
    formats: [
      { prefix: '21', length: 13, itemDigits: 5, valueDigits: 5, value: 'kg', decimals: 3 },
    ],
  });
  await openShift(till, '150');
  await till.call('shifts.moveCash', { kind: 'paid_out', amount: '12', reason: 'Stamps' });
}

export async function staff(till) {
  const { ids, recoveryCode, signIn, approve } = await hire(till);
  await till.call('staff.lock');
  await outcome(signIn('cashier', '0000'));
  await signIn('cashier');
  const sale = await sellForCash(till, '4');
  const refund = { orderId: sale.id, wanted: { amount: '1' }, returnsSeen: 0, reason: 'goodwill' };
  await approve('returns.make', refund);
  await till.call('returns.make', refund);
  await till.call('staff.lock');
  await till.call('staff.recover', { staffId: ids.owner, code: recoveryCode, pin: PINS.owner });
  await till.call('staff.setIdleLock', { minutes: 5 });
  await till.call('staff.setIdleLock', { minutes: 0 });
}

export async function goods(till) {
  const taxIds = (await till.call('shop.taxes')).map(({ id }) => id);
  const categoryId = await till.call('catalog.saveCategory', { name: 'Gear', colour: 'green' });
  const item = { price: '12.50', sku: 'CHALK', barcodes: ['012345678905'], categoryId, taxIds };
  const chalk = await shelve(till, 'Chalk', { tracked: true, level: '20', cost: '5' }, item);
  await deliver(till, [{ variantId: chalk, quantity: '10', cost: '6' }], 'Note 17');
  await waste(till, chalk, '1', { note: 'Split bag' });
  await till.call('stock.countLine', { variantId: chalk, quantity: '28' });
  await bookCount(till, 'Year end');
  await importLines(till, 'items', ['Name,SKU,Price,Stock', 'Tape,TAPE,4.00,8', 'Brush,BR,7.25,3']);

  const orderId = await sell(till, chalk, '3');
  await till.call('receipts.print', { kind: 'sale', id: orderId });
  await giveBack(till, orderId, 0, { restock: true, to: 'store_credit' });

  await till.call('cart.add', { variantId: chalk, quantity: '2' });
  await till.call('cart.edit', { discount: { percent: '10' }, note: 'Club price' });
  const parked = await till.bill();
  await till.call('cart.setAside');
  await till.call('cart.resume', { orderId: parked.orderId });
  await till.call('cart.payCash', { ...parked, tendered: '5' });
  const [{ id: tenderId }] = (await till.call('cart.get')).sale.tenders;
  await till.call('cart.takeBack', { tenderId });
  await till.call('cart.payOther', { ...parked, amount: '10', reference: 'Voucher 9' });
  await payByCard(till, { tip: 200 });
}

export async function giftCards(till) {
  const code = await sellGiftCard(till, '50');
  const { cardId } = await till.call('giftCards.check', { code });
  await till.call('giftCards.slip', { cardId });
  const bill = await till.ringUp('18');
  await till.call('giftCards.pay', { ...bill, code });
  await giveBack(till, bill.orderId, 0, { wanted: { amount: '3' } });
}

export async function customers(till) {
  const kept = await addCustomer(till);
  await merge(till, await addCustomer(till, { name: 'Z. Quillfeather' }), kept);
  const { id: orderId } = await sellForCash(till, '9', 'Gift wrap');
  await till.call('orders.setCustomer', { orderId, customerId: kept });
  await till.call('orders.eraseNotes', { id: orderId });
}

export async function invoices(till) {
  const settings = { days: '30', creditLimit: '', details: 'No. 12345', howToPay: 'By transfer' };
  await till.call('invoices.saveSettings', settings);
  const school = await addCustomer(till, { name: 'Ridge School' });
  await till.call('invoices.setTerms', { customerId: school, days: '14', creditLimit: '500' });
  const open = await invoiceFor(till, school, '120', { reference: 'PO 88' });
  await payInCash(till, open, '20');
  await till.call('customers.edit', { id: school, name: 'Ridge School', address: '4 Hill Road' });
  await till.call('invoices.readdress', { id: open });
  const [mistaken, lost] = [
    await invoiceFor(till, school, '30'),
    await invoiceFor(till, school, '7'),
  ];
  await till.call('invoices.void', { id: mistaken, owed: 3000, restock: false });
  await till.call('invoices.writeOff', { id: lost, owed: 700 });
}

/** For work that goes over a real socket, which the test clock does not wait for. */
async function untilSent(till) {
  for (let turn = 0; till.station.context.outbox.waitingCount() > 0; turn++) {
    if (turn === 2000) throw new Error('The outbox did not empty');
    await new Promise((resolve) => setTimeout(resolve, 5));
    await till.clock.advance();
  }
}

// Both servers are taken out of the settings again, so that opening the file calls nobody.

export async function email(till) {
  const mail = await startMailServer();
  try {
    await till.call('email.saveServer', { server: serverAt(mail.port), password: MAIL_PASSWORD });
    const { id } = await sellForCash(till, '6');
    await till.call('email.send', { kind: 'sale', id, to: 'someone@example.com' });
    await untilSent(till);
    await till.call('email.saveServer', { server: null });
  } finally {
    await mail.switchOff();
  }
}

export async function bookings(till) {
  const system = await bookingServer();
  till.ports.fetch = (url, init) => (url === system.url ? fetch : till.simulator.fetch)(url, init);
  try {
    await till.call('booking.save', { url: system.url, secret: BOOKING_SECRET });
    await till.ringUp('45');
    await payByCard(till, { amount: '15' });
    await untilSent(till);
    const [{ paymentId }] = (await till.call('cart.get')).sale.tenders;
    await till.call('payments.takeBack', { paymentId });
    await untilSent(till);

    const yes = Promise.withResolvers();
    system.answer = () => yes.promise;
    await payByCard(till);
    await till.call('booking.park', { paymentId: (await till.payment()).id });
    yes.resolve([200, { accept: true }]);
    await untilSent(till);
    await till.call('booking.remove');
  } finally {
    system.close();
  }
}
