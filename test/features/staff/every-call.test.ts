import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { dispatch } from '../../../src-main/station/dispatch.ts';
import { openHost } from '../../support/open-host.ts';
import { outcome } from '../../support/staff.ts';

// Only watched, to learn the whole map of handlers that the host serves.
vi.mock('../../../src-main/station/dispatch.ts', { spy: true });

const CASHIER = { unattended: 'ok', view: 'ok', sell: 'ok', run_shift: 'ok' };
const ONCE = ['refund', 'large_discount', 'no_sale', 'let_in'];
const OWNER_ONLY = ['change_settings', 'manage_staff'];

const EXPECTED = {
  locked: (permission) => (permission === 'unattended' ? 'ok' : 'locked'),
  'cashier-1': (permission) =>
    CASHIER[permission] ?? (ONCE.includes(permission) ? 'needs_approval' : 'not_allowed'),
  manager: (permission) => (OWNER_ONLY.includes(permission) ? 'not_allowed' : 'ok'),
  owner: () => 'ok',
};
const PINS = { 'cashier-1': '3333', manager: '2222', owner: '1111' };

/** Signing in, a card payment under way, a member's tag, and the customer's side of the counter. */
const WHILE_LOCKED = [
  'display.get',
  'feed.check',
  'frontDesk.scanLocked',
  'hub.summary',
  'payments.get',
  'practice.get',
  'practice.pressCancel',
  'practice.tap',
  'readers.answer',
  'readers.attach',
  'readers.connectionToken',
  'readers.lost',
  'shop.get',
  'staff.practicePins',
  'staff.recover',
  'staff.session',
  'staff.signIn',
  'status.get',
];

/** Calls that move money out or change the shop, so that none can be marked down unnoticed. */
const GUARDED = {
  'returns.make': 'refund',
  'giftCards.slip': 'refund',
  'invoices.void': 'refund',
  'invoices.writeOff': 'resolve',
  'invoices.setTerms': 'manage_customers',
  'invoices.saveSettings': 'change_settings',
  'shifts.noSale': 'no_sale',
  'shifts.moveCash': 'no_sale',
  'frontDesk.letIn': 'let_in',
  'catalog.saveItem': 'edit_items',
  'customers.merge': 'manage_customers',
  'customers.erase': 'manage_customers',
  'attention.resolve': 'resolve',
  'exports.open': 'view_reports',
  'exports.read': 'view_reports',
  'audit.list': 'view_reports',
  'account.setKey': 'change_settings',
  'account.actFor': 'change_settings',
  'payees.save': 'change_settings',
  'payees.makeLink': 'change_settings',
  'payees.settle': 'resolve',
  'shop.editRules': 'change_settings',
  'hub.connect': 'change_settings',
  'hub.addRegister': 'change_settings',
  'hub.revoke': 'change_settings',
  'host.open': 'change_settings',
  'host.rejoin': 'change_settings',
  'host.restore': 'change_settings',
  'staff.add': 'manage_staff',
  'staff.edit': 'manage_staff',
  'staff.remove': 'manage_staff',
  'staff.newRecoveryCode': 'manage_staff',
  'staff.setIdleLock': 'manage_staff',
};

test('every call refuses a locked register, and each role that lacks its permission', async () => {
  const host = await openHost();
  await host.call('shop.get');
  const { handlers } = dispatch.mock.lastCall[0];
  const real = { ...handlers };
  const names = Object.keys(real).toSorted();
  const permissions = Object.fromEntries(names.map((name) => [name, real[name].permission]));
  expect(permissions).toMatchObject(GUARDED);
  expect(names.filter((name) => permissions[name] === 'unattended')).toEqual(WHILE_LOCKED);

  await host.call('staff.lock');
  for (const [who, expectedFor] of Object.entries(EXPECTED)) {
    if (who !== 'locked')
      await host.call('staff.signIn', { staffId: `practice-${who}`, pin: PINS[who] });
    for (const [name, permission] of Object.entries(permissions)) {
      // It keeps its permission and takes any input, so that only the gate can refuse it.
      const run = vi.fn();
      handlers[name] = { permission, input: z.unknown(), run };
      const answer = await outcome(host.call(name));
      handlers[name] = real[name];
      const expected = expectedFor(permission);
      expect([who, name, answer, run.mock.calls.length]).toEqual([
        who,
        name,
        expected,
        Number(expected === 'ok'),
      ]);
    }
  }
});

test('the practice shop opens signed in and shows its PINs, and a real shop opened from it is locked', async () => {
  const host = await openHost();
  expect((await host.call('staff.session')).person.name).toBe('Owner');
  await host.call('staff.edit', {
    staffId: 'practice-manager',
    name: 'Manager',
    role: 'manager',
    pin: '9090',
  });
  expect(await host.call('staff.practicePins')).toEqual({
    'practice-owner': '1111',
    'practice-cashier-1': '3333',
    'practice-cashier-2': '4444',
  });
  await host.call('host.open', { mode: 'live' });
  await host.setUp('live');
  await host.call('staff.add', { name: 'Owner', role: 'owner', pin: '8642' });
  await host.call('host.open', { mode: 'practice' });

  await host.call('host.open', { mode: 'live' });

  expect(await outcome(host.call('orders.list'))).toBe('locked');
  expect(await outcome(host.call('host.open', { mode: 'practice' }))).toBe('locked');
  expect(await outcome(host.call('staff.practicePins'))).toBe('unknown_call');
  expect(await outcome(host.call('staff.signIn', { staffId: 'practice-owner', pin: '1111' }))).toBe(
    'not_found',
  );
});
