import { inflateSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { DAY_MS } from '../../../src-main/base/clock.ts';
import { Refusal } from '../../../src-main/base/refusal.ts';
import { filesHolding } from '../../support/bytes.ts';
import {
  TAXED,
  addCustomer,
  invoiceFor,
  payInCash,
  putOnAccount,
  standingOf,
} from '../../support/invoices.ts';
import { MAIL_PASSWORD, serverAt, startMailServer } from '../../support/mail-server.ts';
import { openOffline, openTill } from '../../support/open-till.ts';
import { eventually } from '../../support/printing-till.ts';
import { refundAmount } from '../../support/returns.ts';
import { auditOf, outcome } from '../../support/staff.ts';

const pairs = (rows) =>
  rows.map(({ label, value }) => `${label.replace(/, \w+ \d+, \d+$/, '')} ${value}`);

/** Its pages, and the letters that its embedded fonts have a shape for. */
function readPdf(bytes) {
  const raw = Buffer.from(bytes).toString('latin1');
  const maps = [...raw.matchAll(/\/FlateDecode\n>>\nstream\n(.*?)\nendstream/gs)]
    .map(([, data]) => inflateSync(Buffer.from(data, 'latin1')).toString('latin1'))
    .filter((text) => text.includes('beginbfrange'));
  const codes = [...maps.join('').matchAll(/<([\da-f]{4})>/g)].map(([, code]) =>
    parseInt(code, 16),
  );
  return {
    raw,
    pages: raw.match(/\/Type \/Page\n/g).length,
    letters: new Set(String.fromCharCode(...codes)),
  };
}

test('an invoice and its credit note state every figure', async () => {
  const till = await openTill({ shop: TAXED });
  await till.call('invoices.saveSettings', {
    days: '14',
    creditLimit: '',
    details: 'Tax no. 12',
    howToPay: 'By transfer',
  });
  const taxIds = (await till.call('shop.taxes')).map(({ id }) => id);
  await till.call('cart.addCustom', { amount: '200', note: 'Party', taxIds });
  await till.call('cart.edit', { discount: { percent: '10' } });
  const id = await putOnAccount(
    till,
    await addCustomer(till, 'Office', { company: 'Ridge School', address: '2 Hill Road\nBoston' }),
  );
  await payInCash(till, id, '50');
  const credit = await refundAmount(till, id, '22');

  const sheet = await till.call('invoices.sheet', { kind: 'invoice', id });
  expect(sheet).toMatchObject({
    from: ['Quay Street Store', '1 Quay Street', 'Boston, MA 02110', 'Tax no. 12'],
    to: ['Ridge School', 'Office', '2 Hill Road', 'Boston'],
    marks: ['Test: not real'],
    headline: { value: '$126.00' },
    rows: [{ cells: ['Custom amount', '1', '$200.00', '$200.00'], detail: 'Party' }],
    notes: [{ text: 'By transfer' }],
  });
  expect(pairs(sheet.facts)).toContain('Terms 14 days');
  expect(pairs(sheet.totals)).toEqual([
    'Subtotal $200.00',
    'Discount, 10% off −$20.00',
    'Tax 10% $18.00',
    'Total (USD) $198.00',
    'Payment: Cash −$50.00',
    'Credit note A-000002 −$22.00',
    'Balance due $126.00',
  ]);
  const note = await till.call('invoices.sheet', { kind: 'credit_note', id: credit.id });
  expect(pairs(note.totals)).toEqual([
    'Before tax $20.00',
    'Tax 10% $2.00',
    'Total credited (USD) $22.00',
    'Taken off INV-A-00001 $22.00',
  ]);
});

test('a statement brings the earlier balance forward and runs to what is owed', async () => {
  const till = await openOffline();
  const customerId = await addCustomer(till);
  const first = await invoiceFor(till, customerId, '100', { days: '0' });
  await invoiceFor(till, await addCustomer(till, 'Alpine Club'), '999');
  till.clock.skip(40 * DAY_MS);
  await payInCash(till, first, '30');
  till.clock.skip(1000);
  await invoiceFor(till, customerId, '45');
  const { today } = await till.call('invoices.account', { customerId });
  const statement = (since) =>
    till.call('invoices.sheet', { kind: 'statement', id: customerId, since });

  const { rows, bands, headline } = await statement(today);
  expect(rows.map(({ cells: [text, , ...figures] }) => [text, ...figures])).toEqual([
    ['Brought forward', '', '$100.00'],
    ['Payment: Cash', '−$30.00', '$70.00'],
    ['Invoice INV-A-00003', '$45.00', '$115.00'],
  ]);
  expect(bands.map(({ value }) => value)).toEqual(['$45.00', '$0.00', '$70.00', '$0.00', '$0.00']);
  expect(headline).toEqual({ label: 'Balance due', value: '$115.00' });
  expect((await statement()).rows).toHaveLength(4);
  till.clock.skip(1000);
  await refundAmount(till, first, '100');
  expect(
    (await statement(today)).rows
      .slice(-2)
      .map(({ cells: [text, , ...figures] }) => [text, ...figures]),
  ).toEqual([
    ['Credit note A-000004', '−$100.00', '$15.00'],
    ['Paid back: Cash', '$30.00', '$45.00'],
  ]);
  expect(await standingOf(till, first)).toBe('credited 0');
  expect(await outcome(statement('2999-01-01'))).toBe('bad_range');
});

test('a long invoice runs over pages with its Greek and Cyrillic embedded, and an erased customer is on no later copy', async () => {
  const till = await openOffline();
  const customerId = await addCustomer(till, 'Ωμέγα Жуков Łódź');
  for (let line = 0; line < 40; line++)
    await till.call('cart.addCustom', { amount: '1', note: 'One place' });
  const id = await putOnAccount(till, customerId, { reference: 'PO-ZX81' });
  const pdf = async () =>
    readPdf(
      Buffer.from((await till.call('invoices.pdf', { kind: 'invoice', id })).base64, 'base64'),
    );

  const { pages, letters } = await pdf();
  expect(pages).toBe(3);
  expect(['Ω', 'έ', 'Ж', 'Ł'].filter((letter) => !letters.has(letter))).toEqual([]);

  await till.call('customers.erase', { id: customerId });
  expect((await pdf()).letters.has('Ж')).toBe(false);
  expect(filesHolding(till.folder, 'PO-ZX81')).toEqual([]);
  expect(till.verify()).toMatchObject({ ok: true });
});

test('an emailed invoice waits for its pay link and carries the PDF, while paper goes without', async () => {
  const till = await openOffline();
  const mail = await startMailServer();
  onTestFinished(() => mail.switchOff());
  await till.call('email.saveServer', { server: serverAt(mail.port), password: MAIL_PASSWORD });
  const customerId = await addCustomer(till);
  const id = await invoiceFor(till, customerId, '100');
  const url = 'https://pay.example/an-address-that-is-longer-than-one-line-of-a-receipt?a=1&b=2';
  const source = { isOnline: false, asked: 0 };
  till.station.context.invoices.definePayLink(async () => {
    source.asked++;
    if (source.isOnline) return { url };
    throw new Refusal('offline', 'Stripe cannot be reached.', { passing: true });
  });
  expect((await till.call('invoices.print', { kind: 'invoice', id })).notes).toEqual([]);

  await till.call('email.send', { kind: 'invoice', id, to: 'office@school.example' });
  await till.call('email.send', { kind: 'statement', id: customerId, to: 'office@school.example' });
  await eventually(till, () => source.asked > 1);
  source.isOnline = true;
  await eventually(till, () => {
    till.station.context.outbox.hurry();
    return mail.received.length === 2;
  });

  const [invoice, statement] = mail.received.toSorted((a, b) => a.subject.localeCompare(b.subject));
  expect(invoice.subject).toBe('Invoice INV-A-00001 from Quay Street Store');
  expect(invoice.text).toContain(url);
  expect(invoice.html).toContain(`href="${url.replace('&', '&#38;')}"`);
  expect(invoice.attachments).toMatchObject([
    { filename: 'Invoice INV-A-00001.pdf', mimeType: 'application/pdf' },
  ]);
  expect(readPdf(invoice.attachments[0].content).raw).toContain(`/URI (${url})`);
  expect(readPdf(statement.attachments[0].content).pages).toBe(1);
});

test('a copy has the addresses that it was issued with, through a move and a merge, until they are corrected', async () => {
  const till = await openOffline();
  const duplicateId = await addCustomer(till, 'Ridge Sch.', { address: '2 Hill Road' });
  const keptId = await addCustomer(till, 'Ridge School', { address: '9 Vale Road' });
  const id = await invoiceFor(till, duplicateId, '100');
  await invoiceFor(till, keptId, '20');
  const isOutdated = async () => (await till.call('invoices.get', { id })).hasOldAddresses;
  expect(await isOutdated()).toBe(false);
  await till.call('customers.merge', { keptId, duplicateId });
  const letterhead = { days: '30', creditLimit: '', details: 'Tax no. 12', howToPay: '' };
  await till.call('invoices.saveSettings', letterhead);

  const copy = () => till.call('invoices.sheet', { kind: 'invoice', id });
  const shop = ['Quay Street Store', '1 Quay Street', 'Boston, MA 02110'];
  const now = { from: [...shop, 'Tax no. 12'], to: ['Ridge School', '9 Vale Road'] };
  expect(await copy()).toMatchObject({ from: shop, to: ['Ridge Sch.', '2 Hill Road'] });
  expect(await till.call('invoices.sheet', { kind: 'statement', id: duplicateId })).toMatchObject({
    ...now,
    headline: { value: '$120.00' },
  });
  expect(await isOutdated()).toBe(true);

  await till.call('invoices.readdress', { id });
  expect([await copy(), await isOutdated()]).toMatchObject([now, false]);
  expect((await auditOf(till))[0]).toContain('Addresses on INV-A-00001 brought up to date');
  await till.call('customers.erase', { id: keptId });
  expect([await copy(), await isOutdated()]).toMatchObject([{ to: ['Erased customer'] }, false]);
  expect(filesHolding(till.folder, 'Hill Road')).toEqual([]);
  expect(till.verify()).toMatchObject({ ok: true });
});
