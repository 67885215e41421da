import { onTestFinished } from 'vitest';
import { tempFolder } from './folders.ts';
import { Till } from './till.ts';

/** A running station that closes when the test ends. `shop: null` leaves its folder new. */
export async function openTill({ shop = {}, ...options } = {}) {
  const till = new Till({ folder: options.folder ?? tempFolder(), ...options });
  onTestFinished(() => till.close());
  await till.start();
  if (shop) await till.setUp(shop);
  return till;
}

/** A shop that has no Stripe key. */
export const openOffline = (shop = {}) => openTill({ shop: { key: null, ...shop } });
