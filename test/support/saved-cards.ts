import { openCardTill } from './open-card-till.ts';

export const cardsOf = async (till, customerId = till.customerId) =>
  (await till.call('savedCards.ofCustomer', { customerId })).cards;

export const facesOf = async (till, customerId) =>
  (await cardsOf(till, customerId)).map(({ label, expiry }) => `${label} ${expiry}`);

/** The ids of the cards that Stripe keeps for anybody. */
export const keptAtStripe = ({ simulator }) =>
  simulator.records().paymentMethods.flatMap(({ id, customer }) => (customer ? id : []));

/** Starts saving on the reader, and answers a promise of the label or the refusal's code. */
export async function askReader(till, customerId = till.customerId) {
  const { wording } = await till.call('savedCards.ofCustomer', { customerId });
  const outcome = till
    .call('savedCards.saveOnReader', { customerId, wording })
    .catch(({ code }) => code);
  await till.clock.advance();
  return { outcome };
}

/** Answers the id of the card at Stripe. */
export async function saveOnReader(till, card = {}, customerId = till.customerId) {
  const { outcome } = await askReader(till, customerId);
  await till.tap(card);
  await outcome;
  return till.simulator.records().paymentMethods.findLast(({ type }) => type === 'card').id;
}

export async function ringUpFor(till, amount, customerId = till.customerId) {
  await till.call('cart.setCustomer', { customerId });
  return till.ringUp(amount);
}

/** A shop with a reader and one customer. With `card`, that is saved for them as `till.cardId`. */
export async function openSavingTill({ card, ...options } = {}) {
  const till = await openCardTill(options);
  till.customerId = await till.call('customers.add', { name: 'Zoë Example' });
  if (card) till.cardId = await saveOnReader(till, card);
  return till;
}
