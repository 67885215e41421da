import assert from 'node:assert/strict';
import { sum } from '../../src-main/pricing/index.ts';
import { TEST_CARDS } from '../../src-main/simulator/index.ts';
import { keptAtStripe } from '../support/saved-cards.ts';
import { billOf, click, isFree, maybePart } from './counter-moves.ts';

const LATER_LIMIT = 15_000;

const isCharging = ({ payment }) => payment?.channel === 'saved_card';
const isOffline = (day) => day.till.station.context.account.state === 'offline';

export async function meetCardholders(day) {
  const { till, dice, simulator, clock } = day;
  const { mastercard, declinesOnceSaved, authenticateAlways } = TEST_CARDS;
  await till.call('savedCards.editRules', { laterLimit: String(LATER_LIMIT / 100), wording: '' });
  for (const number of [mastercard, dice.pick([declinesOnceSaved, authenticateAlways])]) {
    const customerId = await till.call('customers.add', { name: `Holder of ${number}` });
    const { url } = await till.call('savedCards.openLink', { customerId });
    simulator.browse(url, `card:${number}`);
    simulator.browse(url, 'authenticate');
    await clock.advance(2000);
    day.cardholders.push(customerId);
  }
}

/** Names a customer unless the sale has one, and answers what the On file panel shows. */
async function cardsOnSale(day, sale) {
  if (!sale.customerId)
    await day.press('cart.setCustomer', { customerId: day.dice.pick(day.cardholders) });
  return day.press('savedCards.onSale');
}

function waitingOffline({ till }) {
  const rows = till.db.all(
    `SELECT amount FROM card_charges JOIN payments USING (id)
     WHERE occasion = 'later' AND purpose = 'away' AND charge_id IS NULL AND released IS NULL`,
  );
  return sum(rows.map(({ amount }) => amount));
}

async function acceptForLater(day, sale, cardId) {
  const accepted = await click(day, 'savedCards.acceptForLater', { ...billOf(sale), cardId });
  if (accepted.some(Boolean)) day.count('acceptedForLater');
  if (!day.hazards.isDead)
    assert.ok(waitingOffline(day) <= LATER_LIMIT, 'The offline limit was passed');
}

export const SAVED_CARD_MOVES = [
  {
    name: 'pay with a saved card',
    weight: (screen, day) => (isFree(screen) ? (isOffline(day) ? 50 : 25) : 0),
    async run(day, { sale }) {
      const shown = await cardsOnSale(day, sale);
      const cardId = day.dice.pick(shown?.cards ?? [])?.id;
      if (!cardId) return;
      if (shown.isOffline) await acceptForLater(day, sale, cardId);
      else
        await click(day, 'savedCards.charge', {
          ...billOf(sale),
          cardId,
          amount: maybePart(day, sale),
        });
    },
  },
  {
    name: 'deal with a saved card that has stopped',
    weight: (screen) => (isCharging(screen) ? 100 : 0),
    async run(day, { sale, payment: { id: paymentId, decline } }) {
      const charging = (await day.press('savedCards.onSale'))?.charging;
      // Not awaited, since it answers only once Stripe has closed the first intent.
      if (charging?.needsAuthentication)
        day.inBackground(click(day, 'savedCards.authenticate', { paymentId }));
      else if (decline) await click(day, 'payments.cancel', { paymentId });
      else if (charging && sale) await acceptForLater(day, sale, charging.cardId);
    },
  },
  {
    name: 'agree to save the card that pays',
    weight: (screen) => (isFree(screen) ? 10 : 0),
    async run(day, { sale }) {
      const wording = (await cardsOnSale(day, sale))?.wording;
      if (wording) await day.press('savedCards.saveWithPayment', { ...billOf(sale), wording });
    },
  },
  {
    name: 'save a card on the reader',
    weight: ({ payment, refundOnReader }) => (payment || refundOnReader ? 0 : 3),
    async run(day) {
      const customerId = day.dice.pick(day.cardholders);
      const wording = (await day.press('savedCards.rules'))?.wording;
      if (wording) day.inBackground(click(day, 'savedCards.saveOnReader', { customerId, wording }));
    },
  },
  {
    name: 'remove a saved card',
    weight: () => 0.5,
    async run(day) {
      const customerId = day.dice.pick(day.cardholders);
      const card = day.dice.pick(
        (await day.press('savedCards.ofCustomer', { customerId }))?.cards ?? [],
      );
      if (card) await click(day, 'savedCards.remove', { cardId: card.id });
    },
  },
  {
    name: 'charge a saved card for what is owed',
    weight: () => 3,
    async run(day) {
      const bill = day.dice.pick(
        day.till.db.all('SELECT id AS orderId, owed AS due FROM orders WHERE owed > 0'),
      );
      const shown = bill && (await day.press('savedCards.onOrder', { orderId: bill.orderId }));
      const card = day.dice.pick(shown?.cards ?? []);
      if (card) await click(day, 'savedCards.chargeOrder', { ...bill, cardId: card.id });
    },
  },
];

/** A card that its bank declines will never pay, and the reader may still be asking for one to save. */
export async function finishSavedCards({ till, clock }) {
  await till.call('savedCards.stopReader');
  const payment = await till.payment();
  if (payment?.channel === 'saved_card' && payment.decline)
    await till.call('payments.cancel', { paymentId: payment.id });
  await clock.advance();
}

/** Once the trouble is over. A restore forgets the cards and consents that came after its backup. */
export async function savedCardsMatchStripe(day) {
  const { till, wasRestored } = day;
  assert.equal(
    (await till.call('savedCards.rules')).waiting,
    0,
    'A card accepted for later is still waiting',
  );
  const lost = till.db.get(
    `SELECT orders.id FROM card_charges JOIN orders ON orders.id = order_id
     WHERE occasion = 'later' AND owed > 0 AND invoice IS NULL`,
  );
  const keys = await day.world.problemKeys();
  assert.ok(
    !lost || keys.has(`unpaid:${lost.id}`),
    'A card accepted for later was neither charged nor invoiced',
  );
  if (wasRestored) return;
  const listed = [];
  const customerIds = till.db
    .all('SELECT id FROM customers WHERE id = kept_id')
    .map(({ id }) => id);
  for (const customerId of customerIds)
    listed.push(...(await till.call('savedCards.ofCustomer', { customerId })).cards);
  assert.ok(
    listed.every(({ consent }) => consent?.wording),
    'A card is saved without consent',
  );
  assert.deepEqual(
    new Set(listed.map(({ id }) => id)),
    new Set(keptAtStripe(day)),
    'The saved cards differ from Stripe’s',
  );
}
