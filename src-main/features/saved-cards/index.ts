import { z } from 'zod';
import { recordId, typedLine, typedNumber } from '../../base/text.ts';
import { defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import { billInput } from '../sales/index.ts';
import { holdLinksBack } from './ask-bank.ts';
import { CounterCharges } from './at-counter.ts';
import { SavingLinks } from './by-link.ts';
import { acceptedForLater } from './charges.ts';
import { findConsent } from './consents.ts';
import { Savings } from './finish-saving.ts';
import { acceptForLater } from './later.ts';
import type { Given, Needs } from './needs.ts';
import { chargeOffSession, chargeOrder } from './off-session.ts';
import { ReaderSaving } from './on-reader.ts';
import { failedChargeProblems } from './problems.ts';
import { consentWording, editRules, refuseOtherWording, rulesOf } from './rules.ts';
import { SavedCards } from './saved-cards.ts';
import { storage } from './tables.ts';
import { keepUpCards } from './upkeep.ts';
import { customerCards, orderCards, saleCards, savingView } from './views.ts';
import { agreeForSale, saveWithPayments } from './with-payment.ts';

export { cardBehind } from './behind.ts';
export { findCard } from './cards.ts';
export { SAVING_LETTER_NAME, customerOfSavingLink, savingLetter } from './letter.ts';
export type { WithSavedCards } from './needs.ts';
export type { WithReaderSaving } from './on-reader.ts';
export { consentWording, editRules as editSavedCardRules, refuseOtherWording } from './rules.ts';
export type { Demand } from './saved-cards.ts';

const ofCard = { cardId: recordId };
const ofCustomer = { customerId: recordId };
const ofConsent = { consentId: recordId };
/** What the cashier had on screen. It is compared, and never stored. */
const seenWording = z.string().max(5000);

export const savedCardsFeature = defineFeature({
  storage,
  start(given: Given) {
    const savedCards = new SavedCards(given);
    const needs: Needs = { ...given, savedCards };
    const { db, ledger, attention } = needs;
    const savings = new Savings(needs);
    const onReader = new ReaderSaving(needs, savings);
    const byLink = new SavingLinks(needs, savings);
    keepUpCards(needs);
    saveWithPayments(needs);
    chargeOffSession(needs);
    holdLinksBack(needs);
    const atCounter = new CounterCharges(needs);
    for (const topic of ['cart', 'payments', 'orders', 'customers', 'account', 'shop'])
      needs.onChanged(topic, () => needs.changed('savedCards'));
    attention.watch(['savedCards'], () => failedChargeProblems(needs));

    return {
      provides: { savedCards, readerSaving: onReader },
      handlers: {
        'savedCards.ofCustomer': handler('view', ofCustomer, ({ customerId }) =>
          customerCards(needs, customerId),
        ),
        'savedCards.onSale': handler('view', {}, () => saleCards(needs)),
        'savedCards.onOrder': handler('view', { orderId: recordId }, ({ orderId }) =>
          orderCards(needs, orderId),
        ),
        'savedCards.saving': handler('view', ofConsent, ({ consentId }) =>
          savingView(needs, findConsent(db, consentId)),
        ),

        /** The next card that the reader approves for this sale is saved. Null takes that back. */
        'savedCards.saveWithPayment': handler(
          'sell',
          { ...billInput, wording: seenWording.nullable() },
          ({ wording, ...bill }) => agreeForSale(needs, bill, wording),
        ),
        /** Answers the card's label when the reader is done, or null if it was stopped here. */
        'savedCards.saveOnReader': handler(
          'sell',
          { ...ofCustomer, wording: seenWording },
          async ({ customerId, wording }) => {
            refuseOtherWording(wording, consentWording(db));
            return (await onReader.run(customerId, wording))?.label ?? null;
          },
        ),
        'savedCards.stopReader': handler('sell', {}, () => onReader.cancel()),
        'savedCards.openLink': handler('sell', ofCustomer, ({ customerId }) =>
          byLink.open(customerId),
        ),
        'savedCards.stopLink': handler('sell', ofConsent, ({ consentId }) =>
          byLink.withdraw(consentId),
        ),
        'savedCards.makeDefault': handler('sell', ofCard, ({ cardId }) =>
          ledger.write((tx) => savedCards.makeDefault(tx, savedCards.require(cardId))),
        ),
        // A customer may take their consent back to whoever is at the counter.
        'savedCards.remove': handler('sell', ofCard, ({ cardId }) =>
          ledger.write((tx) => savedCards.remove(tx, cardId)),
        ),

        'savedCards.charge': handler(
          'sell',
          { ...billInput, ...ofCard, amount: typedNumber.optional() },
          ({ cardId, amount, ...bill }) => atCounter.start(bill, amount, cardId),
        ),
        /** Answers the link's payment, or null if the first payment ended some other way. */
        'savedCards.authenticate': handler('sell', { paymentId: recordId }, ({ paymentId }) =>
          atCounter.authenticate(paymentId),
        ),
        'savedCards.acceptForLater': handler(
          'sell',
          { ...billInput, ...ofCard },
          ({ cardId, ...bill }) => acceptForLater(needs, bill, cardId),
        ),
        'savedCards.chargeOrder': handler(
          'sell',
          { ...billInput, ...ofCard },
          ({ cardId, ...bill }) => chargeOrder(needs, bill, cardId),
        ),

        'savedCards.rules': handler('view', {}, () => ({
          laterLimit: rulesOf(db).laterLimit,
          wording: consentWording(db),
          waiting: acceptedForLater(db),
        })),
        'savedCards.editRules': handler(
          'change_settings',
          { laterLimit: typedNumber, wording: typedLine('The wording', 1000) },
          (typed) => ledger.write((tx) => editRules(tx, typed)),
        ),
      },
    };
  },
});
