export {
  type ChainHead,
  SELECT_EVENTS,
  type StoredEvent,
  eventsAfter,
  headOf,
  linkAt,
  stationOf,
} from './chain.ts';
export { SIDE_FILES, copyLedger, foldWriteAheadLog, removeDatabase } from './copy.ts';
export { Db, type OpenSqlite, type SqlValue, explainUnreadable, openSqlite } from './database.ts';
export { type Disk, LOW_BYTES, systemDisk } from './disk-guard.ts';
export {
  type Storage,
  eventById,
  eventsAbout,
  historyOf,
  joinStorage,
  latestEvents,
  parkedCount,
} from './event-log.ts';
export { hasPersonalDetails, isErased, personalErased } from './erasure.ts';
export { type EventType, type LedgerEvent, defineEvent, follow } from './events.ts';
export { lockFolder } from './folder-lock.ts';
export { type Identity, identity, newStationId, startNewChain } from './identity.ts';
export {
  type Account,
  type JournalEntry,
  type JournalLine,
  balances,
  everyJournalLine,
  transfer,
} from './journal.ts';
export { Ledger, type Tx, ledgerPath } from './ledger.ts';
export { type LocalValue, localValue } from './local-values.ts';
export { asFlag, asJson, changedFields, firstStamps, mergeFields } from './merge-fields.ts';
export { openForReading, openForWriting } from './migrations.ts';
export { type Job, Outbox } from './outbox.ts';
export { followOwnEvents } from './own-events.ts';
export { type Fork, Regraft, graftOf } from './regraft.ts';
export { type Verdict, comparableRows, verifyLedger } from './verify.ts';
