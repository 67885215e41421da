import type { RandomBytes } from '../../base/backoff.ts';
import { Refusal } from '../../base/refusal.ts';
import type { Db, SqlValue, Tx } from '../../ledger/index.ts';
import { type NewTender, type StoredValue, detailsOf, findOrder } from '../sales/index.ts';
import { newCode, printedForm, storedForm } from './codes.ts';
import { type MovementCause, cardAdjusted, cardIssued, codeShown } from './events.ts';

export const KIND_WORDS = { gift_card: 'Gift card', store_credit: 'Store credit' } as const;

export interface GiftCard extends StoredValue {
  /** "Gift card 7K2M". It names the card without giving its code away. */
  readonly label: string;
  readonly balance: number;
  readonly issuedAt: number;
  /** The order that it was sold on, or whose return made it. */
  readonly orderId: string;
}

export interface Slip extends GiftCard {
  readonly code: string;
}

export interface Movement {
  readonly id: string;
  readonly orderId: string;
  /** Null while its sale is open, or if it never completed. */
  readonly orderNumber: string | null;
  readonly at: number;
  readonly cause: MovementCause;
  readonly amount: number;
}

type Row = Omit<GiftCard, 'label'> & { code: string };

function rowsWhere(db: Db, condition: string, ...values: SqlValue[]): Row[] {
  return db.all<Row>(
    `SELECT id AS cardId, kind, code, issued_at AS issuedAt, order_id AS orderId,
            coalesce(balance, 0) AS balance
     FROM gift_cards LEFT JOIN gift_card_balances ON card_id = id WHERE ${condition}`,
    ...values,
  );
}

function cardOf({ code, ...row }: Row): GiftCard {
  return { ...row, label: `${KIND_WORDS[row.kind]} ${code.slice(-4)}` };
}

function required<Found>(row: Found | undefined): Found {
  if (!row)
    throw new Refusal(
      'unknown_card',
      'No gift card or store credit has that code. Check it and try again.',
    );
  return row;
}

export function findCardByCode(db: Db, typed: string): GiftCard | undefined {
  return rowsWhere(
    db,
    'id IN (SELECT card_id FROM gift_card_codes WHERE code = ?)',
    storedForm(typed),
  ).map(cardOf)[0];
}

export function cardByCode(db: Db, typed: string): GiftCard {
  return required(findCardByCode(db, typed));
}

export function cardById(db: Db, cardId: string): GiftCard {
  return cardOf(required(rowsWhere(db, 'id = ?', cardId)[0]));
}

/** The code is the money. It is for the slip that the customer takes, and nowhere else. */
export function slipFor(db: Db, cardId: string): Slip {
  const row = required(rowsWhere(db, 'id = ?', cardId)[0]);
  return { ...cardOf(row), code: printedForm(row.code) };
}

export function cardsIssuedOn(db: Db, orderId: string): GiftCard[] {
  return rowsWhere(db, 'order_id = ? ORDER BY gift_cards.rowid', orderId).map(cardOf);
}

/** Store credit with money left on it, that returns of these orders made. */
export function storeCreditFrom(db: Db, orderIds: readonly string[]): GiftCard[] {
  return rowsWhere(
    db,
    `order_id IN (SELECT value FROM json_each(?)) AND kind = 'store_credit' AND balance > 0 ORDER BY issued_at`,
    JSON.stringify(orderIds),
  ).map(cardOf);
}

export function showAgain(tx: Tx, cardId: string): Slip {
  const slip = slipFor(tx.db, cardId);
  tx.append(codeShown, slip.orderId, { cardId, label: slip.label });
  tx.changed('orders');
  return slip;
}

/** The cards that a sale put money on. Only those that it also made come with their codes. */
export function cardsLoadedBy(
  db: Db,
  orderId: string,
): (GiftCard & { readonly code: string | null })[] {
  const order = findOrder(db, orderId);
  const lines = order ? detailsOf(db, order).figures.lines : [];
  return [...new Set(lines.flatMap(({ loads }) => loads?.cardId ?? []))].map((cardId) => {
    const slip = slipFor(db, cardId);
    return slip.orderId === orderId ? slip : { ...slip, code: null };
  });
}

/** What the shop owes to the holders of each kind. */
export function liabilities(db: Db): Record<StoredValue['kind'], number> {
  const rows = db.all<{ kind: StoredValue['kind']; owed: number }>(
    'SELECT kind, sum(balance) AS owed FROM gift_card_balances JOIN gift_cards ON gift_cards.id = card_id GROUP BY kind',
  );
  const owed = { gift_card: 0, store_credit: 0 };
  for (const row of rows) owed[row.kind] = row.owed;
  return owed;
}

export function overspentCards(db: Db): GiftCard[] {
  return rowsWhere(db, 'id IN (SELECT card_id FROM gift_card_balances WHERE balance < 0)').map(
    cardOf,
  );
}

/** Newest first. `ending` matches the last characters of the code, as receipts show them. */
export function listCards(db: Db, ending: string, offset: number, limit: number): GiftCard[] {
  const wanted = storedForm(ending);
  const matches = `(? = '' OR code = ? OR substr(code, -4) = ?)`;
  return rowsWhere(
    db,
    `${matches} ORDER BY gift_cards.rowid DESC LIMIT ? OFFSET ?`,
    wanted,
    wanted,
    wanted,
    limit,
    offset,
  ).map(cardOf);
}

/** The card with its movements, newest first. */
export function withHistory(db: Db, card: GiftCard): GiftCard & { readonly movements: Movement[] } {
  const movements = db
    .all<Omit<Movement, 'orderNumber'>>(
      'SELECT id, order_id AS orderId, at, cause, amount FROM gift_card_movements WHERE card_id = ? ORDER BY at DESC, rowid DESC',
      card.cardId,
    )
    .map((movement) => ({
      ...movement,
      orderNumber: findOrder(db, movement.orderId)?.number ?? null,
    }));
  return { ...card, movements };
}

/** Gives a card its code, unless it has one already. */
export function issueCard(
  tx: Tx,
  orderId: string,
  card: StoredValue,
  randomBytes: RandomBytes,
): void {
  if (tx.db.get('SELECT 1 FROM gift_cards WHERE id = ?', card.cardId)) return;
  tx.append(cardIssued, orderId, {
    kind: card.kind,
    cardId: card.cardId,
    code: newCode(randomBytes),
  });
}

export function adjustCard(tx: Tx, orderId: string, cardId: string, amount: number): void {
  tx.append(cardAdjusted, orderId, { cardId, amount });
}

export function cardTender({ kind, label, cardId }: GiftCard, amount: number): NewTender {
  return { method: kind, label, cardId, amount };
}
