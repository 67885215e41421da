import { indexText, matchQuery, nameKey } from '../../base/search-text.ts';
import type { Db, SqlValue } from '../../ledger/index.ts';
import { type CustomerDetails, FIELDS, digitsOf, labelOf } from './details.ts';
import { type Customer, findCustomer } from './queries.ts';

/** Ranking every match of one letter would cost as much as the list is long. */
const MAX_CANDIDATES = 200;
const MIN_PHONE_DIGITS = 4;
/** Enough to tell numbers apart, and few enough to leave out a country code or a leading 0. */
const PHONE_KEY_DIGITS = 9;
const LIKE_A_PHONE = /^[\d\s+()./-]+$/;
const LAST_CHARACTER = '\u{10ffff}';

export function phoneKey(phone: string): string {
  return digitsOf(phone).replace(/^0+/, '').slice(-PHONE_KEY_DIGITS);
}

/** The number from each digit on, so that a search by prefix finds any run of it. */
function phoneTails(phone: string): string[] {
  const digits = digitsOf(phone);
  return Array.from({ length: digits.length - MIN_PHONE_DIGITS + 1 }, (_, at) => digits.slice(at));
}

interface Indexed extends CustomerDetails {
  readonly rowref: number;
  readonly nameWords: string;
  readonly otherWords: string;
}

/** The values of `KEY_COLUMNS`. */
type Keys = [sortName: string, email: string, phone: string, nameWords: string, otherWords: string];

export const KEY_COLUMNS = 'sort_name, email_key, phone_key, name_words, other_words';

export function keysOf(details: CustomerDetails): Keys {
  const { name, company, email, phone, reference } = details;
  const label = labelOf(details);
  return [
    nameKey(label),
    email.toLowerCase(),
    phoneKey(phone),
    indexText([name]),
    indexText([company, email, reference, ...phoneTails(phone)]),
  ];
}

export function addWords(db: Db, rowref: number, [, , , nameWords, otherWords]: Keys): void {
  if (nameWords || otherWords)
    db.run(
      'INSERT INTO customers_search (rowid, name_words, other_words) VALUES (?, ?, ?)',
      rowref,
      nameWords,
      otherWords,
    );
}

/** Works out a record's keys and words afresh from its merged fields. */
export function reindex(db: Db, id: string): void {
  const row = db.get<Indexed>(
    `SELECT rowref, ${FIELDS.join(', ')}, name_words AS nameWords, other_words AS otherWords
     FROM customers WHERE id = ?`,
    id,
  );
  if (!row) return;
  const keys = keysOf(row);
  db.run(`UPDATE customers SET (${KEY_COLUMNS}) = (?, ?, ?, ?, ?) WHERE id = ?`, ...keys, id);
  if (keys[3] === row.nameWords && keys[4] === row.otherWords) return;
  if (row.nameWords || row.otherWords) {
    db.run(
      `INSERT INTO customers_search (customers_search, rowid, name_words, other_words) VALUES ('delete', ?, ?, ?)`,
      row.rowref,
      row.nameWords,
      row.otherWords,
    );
  }
  addWords(db, row.rowref, keys);
}

/** A merged record answers for the one that was kept, so an old name or number still finds them. */
function keptWhere(db: Db, condition: string, ...values: SqlValue[]): string[] {
  return db
    .all<{ id: string }>(
      `SELECT kept_id AS id FROM customers WHERE ${condition} LIMIT ${MAX_CANDIDATES}`,
      ...values,
    )
    .map(({ id }) => id);
}

function startingWith(db: Db, column: 'sort_name' | 'email_key', start: string): string[] {
  if (start === '') return [];
  return keptWhere(
    db,
    `${column} >= ? AND ${column} < ? ORDER BY ${column}`,
    start,
    start + LAST_CHARACTER,
  );
}

function matching(db: Db, query: string | null): string[] {
  if (query === null) return [];
  const rows = `SELECT rowid FROM customers_search WHERE customers_search MATCH ? LIMIT ${MAX_CANDIDATES}`;
  return keptWhere(db, `rowref IN (${rows}) ORDER BY sort_name`, query);
}

function sharing(
  db: Db,
  { email = '', phone = '', reference = '' }: Partial<CustomerDetails>,
): string[] {
  const keys = { reference, email_key: email.toLowerCase(), phone_key: phoneKey(phone) };
  return Object.entries(keys).flatMap(([column, key]) =>
    key ? keptWhere(db, `${column} = ?`, key) : [],
  );
}

/** Best first. Each step is taken only if those before it left room. */
function* ranked(db: Db, typed: string): Generator<string> {
  const isPhone = LIKE_A_PHONE.test(typed);
  yield* sharing(db, { reference: typed, email: typed, phone: isPhone ? typed : '' });
  if (typed.indexOf('@') > 0) return yield* startingWith(db, 'email_key', typed.toLowerCase());
  if (isPhone) yield* matching(db, matchQuery(phoneKey(typed)));
  yield* startingWith(db, 'sort_name', nameKey(typed));
  const words = matchQuery(typed);
  yield* matching(db, words && `name_words : (${words})`);
  yield* startingWith(db, 'email_key', typed.toLowerCase());
  yield* matching(db, words);
}

function firstOf(db: Db, ids: Iterable<string>, limit: number): Customer[] {
  const found = new Set<string>();
  for (const id of ids) if (found.add(id).size === limit) break;
  return [...found].flatMap((id) => findCustomer(db, id) ?? []).filter(({ isErased }) => !isErased);
}

export function searchCustomers(db: Db, typed: string, limit: number): Customer[] {
  return firstOf(db, ranked(db, typed), limit);
}

/** Those with the same reference, email address or phone number, in that order. */
export function customersSharing(db: Db, details: Partial<CustomerDetails>, limit = 5): Customer[] {
  return firstOf(db, sharing(db, details), limit);
}
