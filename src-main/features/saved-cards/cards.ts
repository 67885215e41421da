import { type Db, eventById } from '../../ledger/index.ts';
import { idsOfCustomer, stripeLinksOf } from '../customers/index.ts';
import { cardLabel } from '../payments/index.ts';
import { type CardFace, cardRead } from './events.ts';

/** What stays of a card once its customer is erased. Its id is Stripe's. */
export interface CardRecord {
  readonly id: string;
  /** The record that it was saved under, which may since have been merged. */
  readonly customerId: string;
  /** It can be charged only in this Stripe customer's name. */
  readonly stripeCustomerId: string;
  readonly consentId: string;
  readonly savedAt: number;
  readonly isRemoved: boolean;
}

export interface SavedCard extends CardRecord, CardFace {
  /** Such as "Visa 4242". */
  readonly label: string;
}

type Row = Omit<CardRecord, 'isRemoved'> & { faceIn: string; removed: number; stamp: string };

const SELECT = `SELECT id, customer_id AS customerId, stripe_customer_id AS stripeCustomerId, stamp,
  consent_id AS consentId, saved_at AS savedAt, face_in AS faceIn, removed FROM saved_cards`;

function recordOf({
  id,
  customerId,
  stripeCustomerId,
  consentId,
  savedAt,
  removed,
}: Row): CardRecord {
  return { id, customerId, stripeCustomerId, consentId, savedAt, isRemoved: removed === 1 };
}

function cardOf(db: Db, row: Row): SavedCard | undefined {
  const face = eventById(db, cardRead, row.faceIn).personal;
  return face
    ? { ...recordOf(row), ...face, label: cardLabel({ ...face, isInterac: false }) }
    : undefined;
}

function rowOf(db: Db, id: string): Row | undefined {
  return db.get<Row>(`${SELECT} WHERE id = ? AND face_in IS NOT NULL`, id);
}

/** The one last made the default comes first, and then the oldest. */
function rowsOf(db: Db, customerId: string): Row[] {
  return db.all<Row>(
    `${SELECT} WHERE customer_id IN (SELECT value FROM json_each(?)) AND NOT removed
     ORDER BY chosen DESC, stamp`,
    JSON.stringify(idsOfCustomer(db, customerId)),
  );
}

export function findCardRecord(db: Db, id: string): CardRecord | undefined {
  const row = rowOf(db, id);
  return row && recordOf(row);
}

/** A removed card is found too, but not an erased customer's. */
export function findCard(db: Db, id: string): SavedCard | undefined {
  const row = rowOf(db, id);
  return row && cardOf(db, row);
}

export function cardRecordsOf(db: Db, customerId: string): CardRecord[] {
  return rowsOf(db, customerId).map(recordOf);
}

/** Months since the year 0, which makes expiries comparable. */
function expiryOf({ expiryYear, expiryMonth }: CardFace): number {
  return expiryYear * 12 + expiryMonth;
}

/** A card is good to the end of its month. */
export function isExpired({ expiryYear, expiryMonth }: CardFace, now: number): boolean {
  return now >= Date.UTC(expiryYear, expiryMonth);
}

export interface Copies {
  readonly kept: SavedCard;
  readonly spare: readonly SavedCard[];
}

/**
 * A customer's cards in one Stripe account, each with any other copies of it. The later expiry is
 * kept, and of equals the one saved last, which has the newer consent.
 */
export function copiesOf(db: Db, customerId: string, accountId: string): Copies[] {
  const holders = stripeLinksOf(db, customerId).filter((link) => link.accountId === accountId);
  const cards = rowsOf(db, customerId)
    .filter((row) => holders.some(({ stripeId }) => stripeId === row.stripeCustomerId))
    .flatMap((row) => {
      const card = cardOf(db, row);
      return card ? [{ card, stamp: row.stamp }] : [];
    });
  const groups = Map.groupBy(cards, ({ card }) => card.fingerprint ?? card.id);
  return [...groups.values()].flatMap((group) => {
    const [kept, ...spare] = group
      .toSorted((a, b) => expiryOf(b.card) - expiryOf(a.card) || (a.stamp < b.stamp ? 1 : -1))
      .map(({ card }) => card);
    return kept ? [{ kept, spare }] : [];
  });
}
