import { onTestFinished } from 'vitest';
import { tempFolder } from './folders.ts';
import { Till } from './till.ts';

export const APPROVED = 'card:4242424242424242';
export const DECLINED = 'card:4000000000000002';
export const DEBIT = 'us_bank_account:000123456789';
export const FAILING_DEBIT = 'us_bank_account:000222222227';

/** A shop with no reader, whose links offer `methods` besides cards. */
export async function openLinkTill(methods = [], options = {}) {
  const till = new Till({ folder: tempFolder(), ...options });
  onTestFinished(() => till.close());
  await till.start();
  await till.setUp();
  await till.call('links.saveSettings', { methods, thanksUrl: '', onInvoices: true });
  return till;
}

/** Rings up an amount and presses Link. */
export async function startLink(till, amount, part) {
  const bill = await till.ringUp(amount);
  const paymentId = await till.call('links.start', { ...bill, amount: part });
  await till.clock.advance();
  return { ...bill, ...(await till.call('links.get', { paymentId })) };
}

/** Parks a new sale with a link that lasts. */
export async function sendLink(till, amount) {
  const { paymentId: atCounter } = await startLink(till, amount);
  const paymentId = await till.call('links.sendInstead', { paymentId: atCounter });
  await till.clock.advance();
  return till.call('links.get', { paymentId });
}

export async function stateOf(till, { paymentId }) {
  return (await till.call('links.get', { paymentId })).state;
}
