import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DAY_MS, HOUR_MS, SECOND_MS } from '../../../src-main/base/clock.ts';
import { pinHashOf } from '../../../src-main/features/staff/index.ts';
import { systemPorts } from '../../../src-main/station/index.ts';
import { openTill } from '../../support/open-till.ts';
import { auditOf, hire, outcome, whoIsAt } from '../../support/staff.ts';

async function lockedTill(options) {
  const till = await openTill({ shop: { key: null }, ...options });
  const staff = await hire(till);
  await till.call('staff.lock');
  const guess = (pin = '0000') =>
    staff.signIn('cashier', pin).then(
      () => 'ok',
      (error) => error.message,
    );
  async function guessFive() {
    for (let tries = 0; tries < 5; tries++) await guess();
  }
  return { till, ...staff, guess, guessFive };
}

test('five wrong PINs bring a wait that doubles, for that person alone, until the right one', async () => {
  const { till, guess, signIn } = await lockedTill();
  expect([await guess(), await guess(), await guess(), await guess(), await guess()]).toEqual([
    'That PIN is not right.',
    'That PIN is not right.',
    'That PIN is not right. Two more tries before a wait.',
    'That PIN is not right. One more try before a wait.',
    'Too many wrong PINs. Try again in 30 seconds.',
  ]);
  await till.clock.advance(29 * SECOND_MS);
  expect(await guess('3333')).toContain('in 1 second.');
  await till.clock.advance(SECOND_MS);
  expect(await guess()).toContain('in 1 minute.');
  await till.clock.advance(60 * SECOND_MS);
  expect(await guess()).toContain('in 2 minutes.');
  expect(await whoIsAt(till)).toBe('locked');

  await signIn('manager');
  expect((await auditOf(till, { kind: 'sign_ins' })).slice(0, 2)).toEqual([
    'Manager: Signed in',
    'nobody: Wrong PIN for Cashier, who must now wait 2 minutes',
  ]);
  await till.clock.advance(120 * SECOND_MS);
  expect([await guess('3333'), await guess()]).toEqual(['ok', 'That PIN is not right.']);
});

test('neither a restart nor setting the clock shortens a wait, or lengthens it', async () => {
  const { till, guess, guessFive } = await lockedTill();
  await guessFive();
  till.clock.jump(DAY_MS);
  expect(await guess('3333')).toContain('in 30 seconds');
  await till.restart();
  expect(await guess('3333')).toContain('in 30 seconds');

  till.clock.jump(-400 * DAY_MS);
  await till.clock.advance(30 * SECOND_MS);
  await till.restart();
  expect(await guess()).toContain('in 1 minute');
});

test('of forty guesses at once only five are looked at', async () => {
  const { till, guess } = await lockedTill();
  const pins = [...Array.from({ length: 39 }, (_, index) => String(5000 + index)), '3333'];
  expect(await Promise.all(pins.map(guess))).not.toContain('ok');
  expect(till.db.all(`SELECT id FROM events WHERE type = 'staff.pin_refused'`)).toHaveLength(5);
});

test('a guess that a crash cuts short still counts', async () => {
  const { till, guess } = await lockedTill();
  for (let tries = 0; tries < 5; tries++) {
    const cutShort = guess();
    await Promise.all([till.restart(), cutShort]);
  }
  expect(await guess('3333')).toContain('in 30 seconds');
});

test('guesses through an approval or a change of PIN count too, and an owner can end the wait', async () => {
  const { till, ids, signIn, approve } = await lockedTill();
  await signIn('manager');
  for (let tries = 0; tries < 2; tries++)
    await outcome(till.call('staff.changePin', { current: '0000', pin: '5555' }));
  await signIn('cashier');
  for (let tries = 0; tries < 3; tries++)
    await outcome(approve('returns.make', {}, 'manager', '0000'));
  expect(await outcome(signIn('manager'))).toBe('locked_out');

  await signIn('owner');
  await till.call('staff.edit', {
    staffId: ids.manager,
    name: 'Manager',
    role: 'manager',
    pin: '7777',
  });
  expect(await outcome(signIn('manager'))).toBe('wrong_pin');
  await signIn('manager', '7777');
  await till.call('staff.changePin', { current: '7777', pin: '88888888' });
  expect(await outcome(signIn('manager', '88888888'))).toBe('ok');
});

test('what cannot be a PIN, such as a scanned barcode, is refused and not counted', async () => {
  const { guess } = await lockedTill();
  for (const pin of ['', '123', '012345678905', '12a4', '１２３４', ' 3333'])
    expect(await guess(pin)).toBe('A PIN has 4 to 8 digits.');
  expect(await guess('3333')).toBe('ok');
});

test('with the reserve in use, guesses are still saved and signing in is not slowed', async () => {
  const { till, guess, guessFive, signIn } = await lockedTill();
  till.freeBytes = 0;
  till.ports.disk.reserveBytes++;
  await till.restart();
  expect((await till.call('status.get')).disk).toBe('full');
  await guessFive();
  await till.restart();
  expect(await guess('3333')).toContain('in 30 seconds');
  expect(await outcome(signIn('owner'))).toBe('ok');
});

test('when nothing can be written, each guess waits first, and the right PIN still gets in', async () => {
  const { till, guess, signIn } = await lockedTill();
  till.db.sqlite.pragma('query_only = ON');
  const answers = [];
  const wrong = guess().then((answer) => answers.push(answer));
  const right = signIn('owner').then(() => answers.push('signed in'));

  await till.clock.advance(30 * SECOND_MS - 1);
  expect(answers).toEqual([]);
  await till.clock.advance(1);
  await Promise.all([wrong, right]);

  expect(answers.toSorted((a, b) => a.localeCompare(b))).toEqual([
    'signed in',
    'That PIN is not right.',
  ]);
  await till.call('staff.lock');
  expect(await whoIsAt(till)).toBe('locked');
});

test('the wait stops growing at an hour', async () => {
  const { till, ids, guess } = await lockedTill();
  const pinEvent = till.db.get('SELECT pin_event FROM staff WHERE id = ?', ids.cashier).pin_event;
  till.db.upsert('local_values', {
    key: `pin-tries:${ids.cashier}`,
    value: JSON.stringify({ count: 2000, waitMs: 0, pinEvent }),
  });
  await till.restart();
  expect(await guess()).toContain(`in ${HOUR_MS / 60_000} minutes`);
});

test('a PIN is kept only as a slow, salted hash, which no answer or log carries', async () => {
  const till = await openTill({ ports: { pinCost: systemPorts().pinCost } });
  const first = await till.call('staff.add', { name: 'Owner', role: 'owner', pin: '86427531' });
  const second = await till.call('staff.add', {
    name: 'Manager',
    role: 'manager',
    pin: '86427531',
  });
  const hashes = [first, second].map(({ id }) => pinHashOf(till.db, id));
  expect(hashes[0]).toMatch(/^scrypt\$15\$[\da-f]{32}\$[\da-f]{64}$/);
  expect(hashes[0].slice(-64)).not.toBe(hashes[1].slice(-64));

  const reads = ['staff.session', 'staff.list', 'audit.list', 'audit.filters'];
  const answers = JSON.stringify(await Promise.all(reads.map((name) => till.call(name))));
  expect(answers).not.toMatch(/scrypt|[\da-f]{64}/);
  const files = readdirSync(till.folder, { recursive: true, withFileTypes: true }).filter(
    (entry) => entry.isFile() && !entry.name.includes('lock'),
  );
  for (const { name, parentPath } of files) {
    const text = readFileSync(join(parentPath, name), 'latin1');
    for (const secret of ['86427531', first.recoveryCode]) expect(text).not.toContain(secret);
    expect(text.includes('scrypt') && !name.startsWith('ledger.sqlite')).toBe(false);
  }
});
