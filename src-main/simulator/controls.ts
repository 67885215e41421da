import type Stripe from 'stripe';
import { addKey } from './api/keys.ts';
import { creditInvoice } from './billing/settlement.ts';
import { setAccountStage } from './connect/accounts.ts';
import { MAXIMUM_AMOUNT } from './countries.ts';
import { invalid, missing } from './errors.ts';
import { browse } from './hosted/sites.ts';
import { billFee } from './money/balance.ts';
import { failPayout, payOutEarly } from './money/payouts.ts';
import { catchUp } from './passage-of-time.ts';
import { TEST_CARDS } from './payments/cards.ts';
import { closeDispute, openDispute } from './payments/disputes.ts';
import { signWebhook } from './payments/events.ts';
import { authenticatePayment, settleDebit } from './payments/online.ts';
import { failRefund, settleRefund } from './payments/refunds.ts';
import { authenticateSetup, saveCard } from './payments/setups.ts';
import { awaitsCard, presentCard, pressCancel } from './reader/customer.ts';
import { allReaders, SDK_SIMULATOR_ID, type Reader } from './reader/device.ts';
import { screenOf } from './reader/screen.ts';
import { endSession } from './reader/sessions.ts';
import type { Runtime } from './runtime.ts';
import type { Account, World } from './state/world.ts';
import type { PresentedCard, ReaderCondition, Records, Simulator } from './types.ts';

export type Controls = Omit<Simulator, 'listen' | 'close' | 'fetch'>;

/** What a test or the practice shop can do that no API key could. */
export function createControls(runtime: Runtime): Controls {
  const { world, network } = runtime;

  const readers = (id?: string): Reader[] =>
    allReaders(world).filter(({ object }) => object.id === (id ?? object.id));

  const atWaitingReader = (id: string | undefined, act: (reader: Reader) => void): boolean =>
    runtime.step(() => {
      const reader = readers(id).find(awaitsCard);
      if (reader) act(reader);
      return reader !== undefined;
    });

  return {
    requests: runtime.requests,
    now: () => world.nowMs(),
    advance: (ms) => runtime.step(() => advance(world, ms)),
    setOffline: (offline) => runtime.step(() => setOffline(world, offline)),
    inject: (fault) => network.inject(fault),
    clearFaults: () => network.clearFaults(),
    setFaultSource(source) {
      network.source = source;
    },
    deliverLate: () => network.deliverLate(),
    presentCard(card = {}) {
      checkCard(card);
      return atWaitingReader(card.readerId, (reader) => presentCard(reader, card));
    },
    cancelOnReader: (id) => atWaitingReader(id, pressCancel),
    setReader: (id, condition) =>
      runtime.step(() => {
        const [reader] = readers(id);
        if (!reader) throw missing('reader', id, 'readerId');
        setCondition(reader, condition);
      }),
    readerScreen: (id) =>
      runtime.step(() => {
        const [reader] = readers(id);
        return reader ? screenOf(reader) : null;
      }),
    browse: (url, choice) => runtime.step(() => browse(world, url, choice)),
    addKey: (key, options) => runtime.step(() => addKey(world, key, options)),
    saveCard(id, { number = TEST_CARDS.visa, expiry } = {}) {
      checkCard({ number, expiry });
      return runtime.step(() => saveCard(ownerOf(world, 'customers', id), id, { number, expiry }));
    },
    setDecline: (id, declineCode) =>
      runtime.step(() => {
        ownerOf(world, 'instruments', id).instruments.need(id).declines = declineCode;
      }),
    authenticate: (id, passed = true) =>
      runtime.step(() => {
        if (id.startsWith('seti_'))
          authenticateSetup(ownerOf(world, 'setupIntents', id), id, passed);
        else authenticatePayment(ownerOf(world, 'intents', id), id, passed);
      }),
    settleDebit: (id) => runtime.step(() => settleDebit(ownerOf(world, 'intents', id), id)),
    setAccountStage: (id, stage) => runtime.step(() => setAccountStage(world, id, stage)),
    setAccountsV1(isOn) {
      world.opensV1Accounts = isOn;
    },
    creditInvoice: (id, amount) =>
      runtime.step(() => creditInvoice(ownerOf(world, 'invoices', id), id, amount)),
    setRetryRules(rules) {
      if (!rules.afterDays.every((days) => Number.isInteger(days) && days > 0)) {
        throw invalid('afterDays', 'Retries are a whole number of days apart, and at least one.');
      }
      runtime.step(() => world.retryRules.put({ ...structuredClone(rules), id: 'rules' }));
    },
    openDispute: (id) => runtime.step(() => openDispute(ownerOf(world, 'charges', id), id).id),
    closeDispute: (id, status) =>
      runtime.step(() => closeDispute(ownerOf(world, 'disputes', id), id, status)),
    failRefund: (id) => runtime.step(() => failRefund(ownerOf(world, 'refunds', id), id)),
    settleRefund: (id) => runtime.step(() => settleRefund(ownerOf(world, 'refunds', id), id)),
    payOut: () => runtime.step(() => payOutEarly(world.defaultAccount)),
    failPayout: (id) => runtime.step(() => failPayout(ownerOf(world, 'payouts', id), id)),
    billFee: (amount, description) =>
      runtime.step(() => billFee(world.defaultAccount, amount, description)),
    records: (id = world.defaultAccount.id) =>
      runtime.step(() => {
        const account = world.accounts.get(id);
        if (!account) throw missing('account', id, 'accountId');
        return recordsOf(account);
      }),
    signedWebhook: (id, secret) =>
      runtime.step(() => signWebhook(ownerOf(world, 'events', id), id, secret)),
  };
}

function advance(world: World, ms: number): void {
  if (Number.isNaN(new Date(world.nowMs() + ms).getTime()) || ms < 0) {
    throw invalid('ms', 'The clock moves only forward, and only to a date that exists.');
  }
  world.counters.clockOffsetMs += ms;
  catchUp(world);
}

function setOffline(world: World, offline: boolean): void {
  world.offline = offline;
  if (!offline) return;
  for (const reader of allReaders(world)) {
    endSession(reader, 'network_error', 'The internet connection was lost.');
  }
}

function checkCard({ number, expiry, tip = 0 }: PresentedCard): void {
  const { month = 12, year = 2000 } = expiry ?? {};
  if (![month, year].every(Number.isInteger) || month < 1 || month > 12 || year < 2000) {
    throw invalid('expiry', 'An expiry is a month from 1 to 12 and a four-digit year.');
  }
  if (number !== undefined && !/^\d{12,19}$/.test(number)) {
    throw invalid('number', 'A card number has 12 to 19 digits.');
  }
  if (!Number.isInteger(tip) || tip < 0 || tip > MAXIMUM_AMOUNT) {
    throw invalid('tip', 'A tip is a whole number of minor units, and not negative.');
  }
}

function setCondition(reader: Reader, { online, reachableOnLan, busy }: ReaderCondition): void {
  const { object, device } = reader;
  if (online !== undefined) object.status = online ? 'online' : 'offline';
  device.reachableOnLan = reachableOnLan ?? device.reachableOnLan;
  device.busy = busy ?? device.busy;
  if (online === false || reachableOnLan === false) {
    endSession(reader, 'reader_error', 'The connection to the reader was lost.');
  }
}

type TableName = {
  [K in keyof Account]-?: Account[K] extends { has(id: string): boolean } ? K : never;
}[keyof Account];

/** Falls back on the default account, whose table then reports the id as missing. */
function ownerOf(world: World, table: TableName, id: string): Account {
  return world.accounts.values().find((account) => account[table].has(id)) ?? world.defaultAccount;
}

function recordsOf(account: Account): Records {
  return structuredClone({
    intents: account.intents.all(),
    charges: account.charges.all(),
    customers: account.customers.all(),
    paymentMethods: account.paymentMethods.all(),
    setupIntents: account.setupIntents.all(),
    subscriptions: account.subscriptions.all(),
    invoices: account.invoices.all(),
    invoicePayments: account.invoicePayments.all(),
    sessions: account.checkoutSessions.all(),
    paymentLinks: account.paymentLinks.all(),
    refunds: account.refunds.all(),
    disputes: account.disputes.all(),
    balanceTransactions: account.balanceRows.all().map(({ transaction }) => transaction),
    payouts: account.payouts.all(),
    connectedAccounts: account.connectedAccounts.all(),
    transfers: account.transfers.all(),
    applicationFees: account.applicationFees.all(),
    events: account.events.all() as Stripe.Event[],
    readers: account.readers.all().filter(({ id }) => id !== SDK_SIMULATOR_ID),
  });
}
