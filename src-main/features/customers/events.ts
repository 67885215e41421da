import { z } from 'zod';
import {
  type Db,
  type LedgerEvent,
  defineEvent,
  firstStamps,
  follow,
  isErased,
  mergeFields,
  personalErased,
} from '../../ledger/index.ts';
import { customerNamed, saleCompleted, saleSetAside } from '../sales/index.ts';
import { type CustomerDetails, FIELDS, NO_DETAILS, detailsShape } from './details.ts';
import { KEY_COLUMNS, addWords, keysOf, reindex } from './search.ts';

// The subject of each is the customer's record, which any of them can be the first to mention.

function mention(db: Db, id: string): void {
  db.run(
    'INSERT OR IGNORE INTO customers (id, kept_id, erased) VALUES (?, ?, ?)',
    id,
    id,
    Number(isErased(db, id)),
  );
}

/** Something has arrived about a customer. If they are erased, it has to go the same way. */
export function recheckErasure(db: Db, id: string): void {
  db.run(
    `INSERT OR IGNORE INTO customer_erasures_due (id)
     SELECT id FROM customers WHERE erased AND kept_id = (SELECT kept_id FROM customers WHERE id = ?)`,
    id,
  );
}

const INSERT_WHOLE = `
  INSERT OR IGNORE INTO customers (id, kept_id, stamps, erased, ${FIELDS.join(', ')}, ${KEY_COLUMNS})
  VALUES (?, ?, ?, 0${', ?'.repeat(FIELDS.length)}, ?, ?, ?, ?, ?)`;

/** The short way to the same row, for a customer of whom nothing is known yet. Answers whether it was. */
function addWhole(
  db: Db,
  { subject, stamp }: LedgerEvent,
  given: Partial<CustomerDetails>,
): boolean {
  const details = { ...NO_DETAILS, ...given };
  const keys = keysOf(details);
  const values = FIELDS.map((field) => details[field]);
  const rowref = db.insert(
    INSERT_WHOLE,
    subject,
    subject,
    firstStamps(stamp, given),
    ...values,
    ...keys,
  );
  if (rowref !== null) addWords(db, rowref, keys);
  return rowref !== null;
}

/** Carries only the fields that changed. */
export const customerEdited = defineEvent({
  type: 'customer.edited',
  version: 1,
  payload: z.object({ isNew: z.boolean() }),
  personal: z.compile(detailsShape.partial()),
  apply(db, event) {
    const { subject, stamp, payload, personal } = event;
    // An erased customer's events come without their details.
    if (payload.isNew && personal && addWhole(db, event, personal)) return;
    mention(db, subject);
    if (personal) mergeFields(db, 'customers', subject, stamp, personal);
    reindex(db, subject);
    recheckErasure(db, subject);
  },
});

/**
 * Replays the merges among these two customers' records in logical order. One between records that
 * are already joined does nothing, so that opposite merges on two registers end the same on both.
 */
function regroup(db: Db, one: string, other: string): void {
  const merges = db.all<{ duplicateId: string; intoId: string }>(
    `SELECT duplicate_id AS duplicateId, into_id AS intoId FROM customer_merges
     WHERE duplicate_id IN (
       SELECT id FROM customers WHERE kept_id IN (SELECT kept_id FROM customers WHERE id IN (?, ?))
     ) ORDER BY stamp`,
    one,
    other,
  );
  const mergedInto = new Map<string, string>();
  const keptOf = (id: string): string => {
    const into = mergedInto.get(id);
    return into ? keptOf(into) : id;
  };
  for (const { duplicateId, intoId } of merges) {
    const [duplicate, kept] = [keptOf(duplicateId), keptOf(intoId)];
    if (duplicate !== kept) mergedInto.set(duplicate, kept);
  }
  for (const id of new Set(merges.flatMap(({ duplicateId, intoId }) => [duplicateId, intoId])))
    db.run('UPDATE customers SET kept_id = ? WHERE id = ?', keptOf(id), id);
}

export const customerMerged = defineEvent({
  type: 'customer.merged',
  version: 1,
  payload: z.object({ intoId: z.string() }),
  apply(db, { subject, stamp, payload: { intoId } }) {
    for (const id of [subject, intoId]) mention(db, id);
    db.run(
      'INSERT INTO customer_merges (duplicate_id, stamp, into_id) VALUES (?, ?, ?)',
      subject,
      stamp,
      intoId,
    );
    regroup(db, subject, intoId);
    recheckErasure(db, subject);
  },
});

export const stripeCustomerLinked = defineEvent({
  type: 'customer.stripe_linked',
  version: 1,
  payload: z.object({ stripeId: z.string(), accountId: z.string() }),
  apply(db, { subject, stamp, payload: { stripeId, accountId } }) {
    mention(db, subject);
    const link = { customer_id: subject, account_id: accountId, stamp };
    mergeFields(db, 'stripe_customers', stripeId, stamp, link, 'earliest');
    recheckErasure(db, subject);
  },
});

export const stripeCustomerDeleted = defineEvent({
  type: 'customer.stripe_deleted',
  version: 1,
  payload: z.object({ stripeId: z.string() }),
  apply: (db, { stamp, payload }) =>
    mergeFields(db, 'stripe_customers', payload.stripeId, stamp, { deleted: 1 }),
  describe: () => 'A customer’s record at Stripe was deleted',
});

function onSale(db: Db, { payload }: LedgerEvent<{ customerId: string | null }>): void {
  if (payload.customerId) recheckErasure(db, payload.customerId);
}

export const follows = [
  follow(personalErased, (db, { subject }) => {
    const blanks = FIELDS.map((field) => `${field} = ''`).join(', ');
    if (!db.run(`UPDATE customers SET erased = 1, stamps = '[]', ${blanks} WHERE id = ?`, subject))
      return;
    reindex(db, subject);
    recheckErasure(db, subject);
  }),
  follow(saleCompleted, onSale),
  follow(saleSetAside, onSale),
  follow(customerNamed, onSale),
];
