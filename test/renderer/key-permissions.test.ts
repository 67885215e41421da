import { expect, test } from 'vitest';
import { KEY_PERMISSIONS } from '../../src-renderer/settings/key-permissions.ts';
import { openTill } from '../support/open-till.ts';

test('the key’s form asks for exactly what a key is refused without', async () => {
  const till = await openTill();
  till.simulator.addKey('rk_test_bare', { denied: ['/v1/'] });

  const { message } = await till.call('account.setKey', { key: 'rk_test_bare' }).catch((e) => e);

  const lacking = /lacks permission for: (.*?)\./.exec(message)[1].split(', ');
  const [everyShop, linksAndRenewals] = KEY_PERMISSIONS;
  const asked = [everyShop.write, everyShop.read, linksAndRenewals.write].join(', ').split(', ');
  expect(asked.toSorted()).toEqual(lacking.toSorted());
});
