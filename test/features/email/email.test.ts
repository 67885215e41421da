import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { getCACertificates, setDefaultCACertificates } from 'node:tls';
import { describe, expect, onTestFinished, test } from 'vitest';
import { filesHolding } from '../../support/bytes.ts';
import { attentionOf } from '../../support/counter-view.ts';
import { tempFolder } from '../../support/folders.ts';
import { MAIL_PASSWORD, serverAt, startMailServer } from '../../support/mail-server.ts';
import { openCardTill } from '../../support/open-card-till.ts';
import { openTill } from '../../support/open-till.ts';
import { eventually } from '../../support/printing-till.ts';
import { sellForCash } from '../../support/selling.ts';

const SAM = 'sam@customer.example';
const KIM = 'kim@customer.example';

async function openMailingTill({ shop, server, smtp, password = MAIL_PASSWORD, note } = {}) {
  const till = await openTill({ shop });
  const mail = await startMailServer(smtp);
  onTestFinished(() => mail.switchOff());
  await till.call('email.saveServer', { server: serverAt(mail.port, server), password });
  const { id } = await sellForCash(till, '12.50', note);
  const onOrder = () => till.call('email.onOrder', { orderId: id });
  return {
    till,
    mail,
    id,
    onOrder,
    send: (to) => till.call('email.send', { kind: 'sale', id, to }),
    /** Waits, through any back-off, until the order's emails stand like this. */
    reach: (...states) =>
      eventually(till, async () => {
        till.station.context.outbox.hurry();
        return String((await onOrder()).map(({ state }) => state)) === String(states);
      }),
  };
}

const hasProblem = (till) => eventually(till, async () => (await attentionOf(till)).length > 0);
const hasFailed = (till) =>
  eventually(till, () => filesHolding(till.folder, 'job failed').length > 0);
const isIdle = (till) =>
  eventually(till, async () => (await till.call('status.get')).waiting === 0);

test('a receipt goes once, as text and as HTML in which typed text stays text', async () => {
  const { till, mail, send, reach } = await openMailingTill({
    shop: { name: 'Café "Quay" <b>' },
    note: '<img src=x> & co',
  });
  await Promise.all([send(SAM), send(SAM)]);
  await reach('sent');
  await isIdle(till);
  expect(mail.received).toMatchObject([
    {
      rcpt: [SAM],
      from: { name: 'Café "Quay" <b>', address: 'receipts@quay.example' },
      subject: 'Receipt A-000001 from Café "Quay" <b>',
    },
  ]);
  const [{ text, html }] = mail.received;
  expect(text).toMatch(/^Total +\$12\.50$/m);
  expect(text).toContain('<img src=x> & co');
  expect(html).toContain('&#60;img src=x&#62; &#38; co');
  expect(html).not.toMatch(/<img|<b>/);
  expect(till.verify()).toMatchObject({ ok: true });
});

test('with no server set nothing is queued', async () => {
  const till = await openTill();
  const { id } = await sellForCash(till, '1');
  await expect(till.call('email.send', { kind: 'sale', id, to: SAM })).rejects.toThrow(
    'No mail server',
  );
  expect((await till.call('status.get')).waiting).toBe(0);
});

test('an address that could add a header or a recipient is refused', async () => {
  const { till, mail, send, onOrder } = await openMailingTill();
  const bad = [
    `${SAM}\r\nBcc: ${KIM}`,
    `${SAM}, ${KIM}`,
    `Sam <${SAM}>`,
    `${SAM}\0`,
    'sam',
    'sam@',
    '',
  ];
  for (const address of bad) {
    await expect(send(address)).rejects.toThrow('must be one address');
    const server = serverAt(mail.port, { from: address });
    await expect(till.call('email.saveServer', { server })).rejects.toThrow('must be one address');
  }
  await expect(send(`${'a'.repeat(100_000)}@b.example`)).rejects.toThrow('at most 254');
  expect(await onOrder()).toEqual([]);
});

test('mail waits out an outage and a restart, and keeps its Message-ID when sent twice', async () => {
  const { till, mail, send, reach } = await openMailingTill();
  await mail.switchOff();
  await send(SAM);
  await hasFailed(till);
  expect((await till.call('status.get')).waiting).toBe(1);

  mail.failsAfterData = true;
  await mail.switchOn();
  await till.restart();
  await eventually(till, () => mail.received.length === 1);
  mail.failsAfterData = false;
  await reach('sent');
  const [first, second] = mail.received.map(({ messageId }) => messageId);
  expect(first).toMatch(/^<[\da-f-]{36}@quay\.example>$/);
  expect(second).toBe(first);
});

test('a refused address waits in Attention, holds nothing up, and can be corrected or dropped', async () => {
  const { till, mail, id, send, reach, onOrder } = await openMailingTill();
  mail.replies = { 'sma@customer.example': 550, 'nobody@customer.example': 550 };
  await send('sma@customer.example');
  await send('nobody@customer.example');
  await send(KIM);
  await reach('refused', 'refused', 'sent');
  await isIdle(till);
  const [typo, unknown] = await attentionOf(till);
  expect(typo).toMatchObject({
    title: 'Receipt A-000001 could not be emailed to sma@customer.example',
    detail: expect.stringContaining('refused the address (550)'),
    orderId: id,
  });

  await till.call('attention.resolve', { key: unknown.key, action: 'Do not send it' });
  await till.call('email.correct', { id: (await onOrder())[0].id, to: SAM });
  await reach('dropped', 'dropped', 'sent', 'sent');
  expect(mail.received.map(({ rcpt }) => rcpt)).toEqual([[KIM], [SAM]]);
  expect(await attentionOf(till)).toEqual([]);
});

test('however much mail waits on a silent server, a card is still captured', async () => {
  const till = await openCardTill();
  const mail = await startMailServer({ onConnect() {} });
  onTestFinished(() => mail.switchOff());
  await till.call('email.saveServer', { server: serverAt(mail.port, { user: '' }) });
  const { id } = await sellForCash(till, '1');
  for (const name of 'abcdef')
    await till.call('email.send', { kind: 'sale', id, to: `${name}@customer.example` });

  const { orderId } = await till.startCard('18.40');
  await till.tap();
  expect(await till.call('orders.get', { id: orderId })).toMatchObject({ status: 'paid' });
  expect((await till.call('status.get')).waiting).toBe(6);
});

test('a full mailbox holds up no other mail, and after three days goes to Attention', async () => {
  const { till, mail, send, reach } = await openMailingTill();
  mail.replies = { [SAM]: 452 };
  await send(SAM);
  await send(KIM);
  await reach('waiting', 'sent');
  till.clock.jump(73 * 3_600_000);
  await reach('refused', 'sent');

  mail.replies = {};
  const { key } = (await attentionOf(till)).find(({ title }) => title.includes(SAM));
  await till.call('attention.resolve', { key, action: 'Try again' });
  await reach('sent', 'sent');
  expect(mail.received.map(({ rcpt }) => rcpt)).toEqual([[KIM], [SAM]]);
});

test('erasing an order’s notes erases its addresses and stops its queued mail', async () => {
  const { till, mail, id, send, reach, onOrder } = await openMailingTill();
  await send(SAM);
  await reach('sent');
  mail.replies = { [KIM]: 452 };
  await send(KIM);
  await hasFailed(till);
  expect(filesHolding(till.folder, '@customer.example')).not.toEqual([]);

  await till.call('orders.eraseNotes', { id });
  expect(filesHolding(till.folder, '@customer.example')).toEqual([]);
  expect(await onOrder()).toEqual([]);
  mail.replies = {};
  await send('lee@customer.example');
  await reach();
  expect(mail.received.map(({ rcpt }) => rcpt)).toEqual([[SAM], ['lee@customer.example']]);
  expect(till.verify()).toMatchObject({ ok: true });
});

test('a wrong password is told and written nowhere, and the right one sends what waited', async () => {
  const { till, mail, send, reach } = await openMailingTill({ password: 'wrong horse' });
  await expect(till.call('email.sendTest', { to: SAM })).rejects.toThrow('refused the login');
  await send(SAM);
  await hasProblem(till);
  expect(await attentionOf(till)).toMatchObject([
    { detail: 'The mail server refused the login. Check Settings, Email.' },
  ]);

  await till.call('email.saveServer', { server: serverAt(mail.port), password: MAIL_PASSWORD });
  await reach('sent');
  expect(await attentionOf(till)).toEqual([]);
  expect(filesHolding(till.folder, ' horse')).toEqual([]);
  expect(JSON.stringify(await till.call('email.server'))).not.toContain('horse');
});

test('a saved password stays with its server, and only this computer may go unencrypted', async () => {
  const { till, mail } = await openMailingTill();
  const save = (changes) => till.call('email.saveServer', { server: serverAt(mail.port, changes) });
  await expect(save({ host: 'localhost' })).rejects.toThrow('Type the password');
  await expect(save({ host: 'mail.quay.example' })).rejects.toThrow('without encryption');
  await save({ from: 'desk@quay.example' });
  await till.call('email.sendTest', { to: SAM });
  expect(mail.received).toMatchObject([{ from: { address: 'desk@quay.example' } }]);
});

test.each([
  ['starttls', { disabledCommands: ['STARTTLS'] }],
  ['tls', {}],
])('with %s asked for, a server without it gets no password', async (security, smtp) => {
  const { till, mail } = await openMailingTill({ server: { security }, smtp });
  await expect(till.call('email.sendTest', { to: SAM })).rejects.toThrow('kind of encryption');
  expect(mail.logins).toEqual([]);
});

// The certificate is made afresh, which takes OpenSSL's command.
describe.skipIf(spawnSync('openssl', ['version']).error)('over an encrypted connection', () => {
  test.each(['starttls', 'tls'])(
    '%s sends only once the certificate is trusted',
    async (security) => {
      const cwd = tempFolder();
      const request = `req -x509 -newkey rsa:2048 -nodes -days 1 -keyout key -out cert -subj /CN=test -addext subjectAltName=IP:127.0.0.1`;
      execFileSync('openssl', request.split(' '), { cwd, stdio: 'ignore' });
      const [key, cert] = ['key', 'cert'].map((name) => readFileSync(join(cwd, name), 'utf8'));
      const { till, mail } = await openMailingTill({
        server: { security },
        smtp: { key, cert, secure: security === 'tls' },
      });
      await expect(till.call('email.sendTest', { to: SAM })).rejects.toThrow('not trusted');
      expect(mail.logins).toEqual([]);

      const usual = getCACertificates();
      onTestFinished(() => setDefaultCACertificates(usual));
      setDefaultCACertificates([cert]);
      await till.call('email.sendTest', { to: SAM });
      expect(mail.logins).toEqual([{ username: 'till', isEncrypted: true }]);
      expect(mail.received).toMatchObject([{ subject: 'Test message from Quay Street Store' }]);
    },
  );
});
