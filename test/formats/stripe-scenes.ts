import { MINUTE_MS } from '../../src-main/base/clock.ts';
import { TEST_CARDS } from '../../src-main/simulator/index.ts';
import { pressInAttention, resolve } from '../support/counter-view.ts';
import { addCustomer } from '../support/customers.ts';
import { APPROVED, DEBIT, sendLink } from '../support/links.ts';
import { readyPayee, ringUpFor as ringUpForPayee } from '../support/payees.ts';
import { refundAmount } from '../support/returns.ts';
import { ringUpFor, saveOnReader } from '../support/saved-cards.ts';
import {
  dashboardOf,
  hearFromStripe,
  payByCard,
  sellByCard,
  setOffline,
  watchRequests,
} from '../support/stripe-side.ts';

async function failLastRefund(till) {
  till.simulator.failRefund(till.simulator.records().refunds.at(-1).id);
  await hearFromStripe(till);
}

export async function cards(till) {
  await till.startCard('31');
  await till.tap({ number: TEST_CARDS.declined });
  await till.call('payments.cancel', { paymentId: (await till.payment()).id });
  await till.clock.advance();
  await payByCard(till);

  const id = await till.call('deposits.start', { amount: '80', note: 'Shoes' });
  await till.clock.advance();
  await till.tap();
  await till.call('deposits.capture', { id, amount: '25' });
  await till.clock.advance();

  const { chargeId } = await sellByCard(till, '22');
  till.simulator.closeDispute(till.simulator.openDispute(chargeId), 'lost');
  await hearFromStripe(till);
  await pressInAttention(till, 'Mark as seen');
}

/** A refund in Stripe's dashboard overtakes the station's own, and then the bank sends it back. */
export async function refunds(till) {
  const { orderId, intentId } = await sellByCard(till, '40');
  watchRequests(till, { kind: 'drop_request' });
  await refundAmount(till, orderId, '15');
  await till.clock.advance();
  watchRequests(till);
  await dashboardOf(till).refunds.create({ payment_intent: intentId });
  await till.clock.advance(5 * MINUTE_MS);
  await failLastRefund(till);
  await pressInAttention(till, 'Paid back in cash');
}

export async function links(till) {
  const { simulator } = till;
  const settings = { methods: ['us_bank_account'], thanksUrl: '', onInvoices: true };
  await till.call('links.saveSettings', settings);
  for (const choice of [APPROVED, DEBIT]) {
    const { url } = await sendLink(till, '16');
    simulator.browse(simulator.browse(url).url, choice);
    await hearFromStripe(till);
  }
  simulator.settleDebit(simulator.records().intents.at(-1).id);
  await hearFromStripe(till);
  await resolve(till, /paid by link/);
}

export async function savedCards(till) {
  const customerId = await addCustomer(till, { name: 'Card Holder' });
  await till.call('savedCards.editRules', { laterLimit: '100', wording: '' });
  const cardId = await saveOnReader(till, {}, customerId);
  const spare = await saveOnReader(till, { number: TEST_CARDS.mastercard }, customerId);
  await till.call('savedCards.makeDefault', { cardId: spare });
  const { consentId } = await till.call('savedCards.openLink', { customerId });
  await till.call('savedCards.stopLink', { consentId });

  await setOffline(till, true);
  const bill = await ringUpFor(till, '14', customerId);
  await till.call('savedCards.acceptForLater', { ...bill, cardId });
  till.simulator.setDecline(cardId, 'insufficient_funds');
  await setOffline(till, false);
  await till.clock.advance(MINUTE_MS);
  await till.call('savedCards.chargeOrder', { ...bill, cardId: spare });
  await till.clock.advance();

  await till.call('savedCards.remove', { cardId });
  await till.call('customers.erase', { id: customerId });
  await till.clock.advance();
}

export async function payees(till) {
  const payee = await readyPayee(till);
  const { orderId } = await ringUpForPayee(till, payee, '50');
  await payByCard(till);
  await refundAmount(till, orderId, '10');
  await till.clock.advance();
  await failLastRefund(till);
  await pressInAttention(till, 'Refund $10.00');

  await till.call('cart.payCash', await ringUpForPayee(till, payee, '30'));
  const [{ owed }] = await till.call('payees.accounts');
  await till.call('payees.settle', { id: payee.id, owed, amount: '20' });
}

export async function fees(till) {
  till.simulator.billFee(200, 'Terminal');
  await till.call('money.refresh');
  await till.clock.advance(MINUTE_MS);
}

export async function anotherAccount(till) {
  const { id } = await dashboardOf(till).accounts.create({
    business_profile: { name: 'North branch' },
    capabilities: { card_payments: { requested: true }, transfers: { requested: true } },
  });
  till.simulator.setAccountStage(id, 'enabled');
  for (const each of [id, null]) {
    await till.call('account.actFor', { id: each });
    await till.clock.advance();
  }
}
