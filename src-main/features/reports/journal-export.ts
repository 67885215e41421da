import type { Period } from '../../base/clock.ts';
import {
  type Account,
  type Db,
  type JournalLine,
  eventById,
  everyJournalLine,
  stationOf,
} from '../../ledger/index.ts';
import { decimalText } from '../../pricing/index.ts';
import { registerOfChain } from '../registers/index.ts';
import { returnCompleted } from '../returns/index.ts';
import { findOrder } from '../sales/index.ts';
import { requireShop, taxName } from '../shop/index.ts';

/** `cash_variance` is "Cash variance", and a tax goes by its name. */
function inWords(name: string): string {
  return name.replace(/[._]/g, ' ').replace(/^./, (first) => first.toUpperCase());
}

function accountName(db: Db, account: Account): string {
  return account.startsWith('tax:') ? `Tax: ${taxName(db, account.slice(4))}` : inWords(account);
}

function receiptNumberOf(db: Db, { eventType, eventId, subject }: JournalLine): string | undefined {
  if (eventType === returnCompleted.type)
    return eventById(db, returnCompleted, eventId).payload.number;
  return findOrder(db, subject)?.number;
}

/**
 * A header, then a row for each line of the journal, oldest first. `referenceOf` names the document
 * behind an entry that has no receipt.
 */
export function* journalRows(
  db: Db,
  referenceOf: (db: Db, subject: string) => string | undefined,
  period?: Period,
  register?: string,
): Generator<string[]> {
  const { currency, decimals, timeZone } = requireShop(db);
  // Swedish dates are written as ISO dates.
  const isoDate = new Intl.DateTimeFormat('sv', { timeZone });
  const figure = (amount: number): string => (amount > 0 ? decimalText(amount, decimals) : '');
  yield [
    'Date',
    'Account',
    'Debit',
    'Credit',
    'Reference',
    'Description',
    'Entry',
    'Currency',
    'Time',
    'Register',
  ];
  let entry = { key: '', date: '', reference: '', register: '' };
  for (const line of everyJournalLine(db, period)) {
    if (line.entry !== entry.key) {
      entry = {
        key: line.entry,
        date: isoDate.format(line.at),
        reference: receiptNumberOf(db, line) ?? referenceOf(db, line.subject) ?? '',
        register: registerOfChain(db, stationOf(line.stamp)),
      };
    }
    if (register !== undefined && entry.register !== register) {
      yield [];
      continue;
    }
    yield [
      entry.date,
      accountName(db, line.account),
      figure(line.amount),
      figure(-line.amount),
      entry.reference,
      inWords(line.eventType),
      entry.key,
      currency,
      new Date(line.at).toISOString(),
      entry.register,
    ];
  }
}
