import { Refusal } from '../../base/refusal.ts';
import type { Tx } from '../../ledger/index.ts';
import type { KeptCard } from '../../stripe/index.ts';
import type { Draft } from '../sales/index.ts';
import { type CardRecord, type Copies, type SavedCard, copiesOf, findCard } from './cards.ts';
import { waitingCharges } from './charges.ts';
import type { Consent } from './consents.ts';
import { type RemovalCause, cardRead, cardRemoved, consentEnded, madeDefault } from './events.ts';
import type { Given } from './needs.ts';

export const FORGET_JOB = 'saved_cards.forget';

/** Why a sale has to save its card. */
export interface Demand {
  /** For the cashier, as a sentence. */
  readonly reason: string;
  /** Added to the shop's wording: what will be charged, and how often. */
  readonly terms: string;
}

export interface Saving {
  readonly consentId: string;
  readonly customerId: string;
  /** The reader payment that it came with, if any. */
  readonly paymentId: string | null;
  /** The copy that is kept. Null when the card was accepted but cannot be saved. */
  readonly card: SavedCard | null;
}

export interface Removal {
  readonly card: CardRecord;
  readonly cause: RemovalCause;
  /** The newer copy of the same card, when that is the cause. */
  readonly replacement: SavedCard | null;
}

/** A customer's cards, and how other features take part in saving and removing them. */
export class SavedCards {
  readonly #needs: Given;
  readonly #demands: ((draft: Draft) => Demand | null)[] = [];
  readonly #savingListeners: ((tx: Tx, saving: Saving) => void)[] = [];
  readonly #removalListeners: ((tx: Tx, removal: Removal) => void)[] = [];

  constructor(needs: Given) {
    this.#needs = needs;
  }

  /** Each card once, the default first. */
  of(customerId: string): SavedCard[] {
    return this.#copies(customerId).map(({ kept }) => kept);
  }

  defaultOf(customerId: string): SavedCard | undefined {
    return this.of(customerId)[0];
  }

  /** A card that can be charged now. */
  require(cardId: string): SavedCard {
    const holder = findCard(this.#needs.db, cardId)?.customerId;
    const card = holder && this.of(holder).find(({ id }) => id === cardId);
    if (!card) throw new Refusal('not_found', 'That card is no longer saved.');
    return card;
  }

  /** While the source answers a demand, the reader takes no card for that sale without consent to save it. */
  demandWhen(source: (draft: Draft) => Demand | null): void {
    this.#demands.push(source);
  }

  demandsOn(draft: Draft): Demand[] {
    return this.#demands.flatMap((source) => source(draft) ?? []);
  }

  /** Runs in the transaction that books the outcome, which comes a moment after a payment's approval. */
  onSaving(listener: (tx: Tx, saving: Saving) => void): void {
    this.#savingListeners.push(listener);
  }

  /** Runs in the removing transaction, whatever the cause. It must not refuse. */
  onRemoved(listener: (tx: Tx, removal: Removal) => void): void {
    this.#removalListeners.push(listener);
  }

  /** Ends a consent with what Stripe made of the card. */
  book(tx: Tx, consent: Consent, kept: KeptCard | null): void {
    const { id: consentId, customerId } = consent;
    let card: SavedCard | null = null;
    if (kept?.stripeCustomerId) {
      const { id: cardId, stripeCustomerId, ...face } = kept;
      tx.append(cardRead, customerId, { cardId, consentId, stripeCustomerId }, face);
      const same = this.#copiesWith(customerId, cardId);
      card = same?.kept ?? null;
      this.keepEachOnce(tx, customerId);
    }
    tx.append(consentEnded, customerId, {
      consentId,
      outcome: card ? 'saved' : 'not_saveable',
      cardId: card?.id ?? null,
    });
    tx.changed('savedCards');
    const paymentId = consent.via === 'payment' ? consentId : null;
    for (const listener of this.#savingListeners)
      listener(tx, { consentId, customerId, paymentId, card });
  }

  keepEachOnce(tx: Tx, customerId: string): void {
    for (const [index, { kept, spare }] of this.#copies(customerId).entries()) {
      if (index === 0 && spare.length > 0) this.makeDefault(tx, kept);
      for (const card of spare) this.drop(tx, { card, cause: 'replaced', replacement: kept });
    }
  }

  makeDefault(tx: Tx, { id: cardId, customerId }: CardRecord): void {
    tx.append(madeDefault, customerId, { cardId });
    tx.changed('savedCards');
  }

  remove(tx: Tx, cardId: string): void {
    const kept = this.require(cardId);
    // Another register can have saved a copy, which would otherwise take its place.
    const cards = [kept, ...(this.#copiesWith(kept.customerId, cardId)?.spare ?? [])];
    for (const card of cards) {
      if (waitingCharges(tx.db).some((charge) => charge.cardId === card.id)) {
        throw new Refusal(
          'card_in_use',
          `A payment is waiting to be charged to ${card.label}. Let it finish, or take it another way first.`,
        );
      }
      this.drop(tx, { card, cause: 'asked', replacement: null });
    }
  }

  /** A removal that nobody can veto. */
  drop(tx: Tx, removal: Removal): void {
    const { card, cause } = removal;
    tx.append(cardRemoved, card.customerId, { cardId: card.id, cause });
    tx.changed('savedCards');
    for (const listener of this.#removalListeners) listener(tx, removal);
    if (cause !== 'gone') tx.enqueue(FORGET_JOB, card.id);
  }

  #copies(customerId: string): Copies[] {
    const { db, account } = this.#needs;
    return copiesOf(db, customerId, account.account?.id ?? '');
  }

  #copiesWith(customerId: string, cardId: string): Copies | undefined {
    return this.#copies(customerId).find(({ kept, spare }) =>
      [kept, ...spare].some(({ id }) => id === cardId),
    );
  }
}
