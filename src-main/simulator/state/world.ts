import { createHash, randomUUID } from 'node:crypto';
import type Stripe from 'stripe';
import { LOCAL_CURRENCIES } from '../countries.ts';
import type { RetryRules, SimulatorOptions } from '../types.ts';
import type {
  AccountLinkRow,
  AccountRow,
  BalanceRow,
  Collection,
  ConnectionToken,
  Deadline,
  Device,
  Instrument,
  KeyRow,
  SearchEntry,
  PageTerms,
  Session,
  StoredReply,
  Tab,
} from './rows.ts';
import { StateFile } from './state-file.ts';
import { Table, type Row } from './table.ts';

const DEFAULT_ACCOUNT_ID = 'acct_simulator';
const ID_ALPHABET = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

/** One Stripe account's objects. A new resource adds its table here. */
export interface Account extends AccountRow {
  world: World;
  currency: string;
  intents: Table<Stripe.PaymentIntent>;
  charges: Table<Stripe.Charge>;
  paymentMethods: Table<Stripe.PaymentMethod>;
  instruments: Table<Instrument>;
  customers: Table<Stripe.Customer>;
  deletedCustomers: Table<Stripe.DeletedCustomer>;
  customerIndex: Table<SearchEntry>;
  setupIntents: Table<Stripe.SetupIntent>;
  setupAttempts: Table<Stripe.SetupAttempt>;
  products: Table<Stripe.Product>;
  prices: Table<Stripe.Price>;
  taxRates: Table<Stripe.TaxRate>;
  subscriptions: Table<Stripe.Subscription>;
  tabs: Table<Tab>;
  invoices: Table<Stripe.Invoice>;
  invoicePayments: Table<Stripe.InvoicePayment>;
  checkoutSessions: Table<Stripe.Checkout.Session>;
  paymentLinks: Table<Stripe.PaymentLink>;
  pageTerms: Table<PageTerms>;
  /** By intent: the Checkout Session that made it. */
  sessionIntents: Table<{ id: string; sessionId: string }>;
  refunds: Table<Stripe.Refund>;
  disputes: Table<Stripe.Dispute>;
  balanceRows: Table<BalanceRow>;
  payouts: Table<Stripe.Payout>;
  connectedAccounts: Table<Stripe.Account>;
  accountLinks: Table<AccountLinkRow>;
  transfers: Table<Stripe.Transfer>;
  transferReversals: Table<Stripe.TransferReversal>;
  applicationFees: Table<Stripe.ApplicationFee>;
  feeRefunds: Table<Stripe.FeeRefund>;
  events: Table<Stripe.EventBase>;
  locations: Table<Stripe.Terminal.Location>;
  configurations: Table<Stripe.Terminal.Configuration>;
  readers: Table<Stripe.Terminal.Reader>;
  devices: Table<Device>;
  collections: Table<Collection>;
  tokens: Table<ConnectionToken>;
  replies: Table<StoredReply>;
  /** By reader id: a reader serves one connection at a time. */
  sessions: Map<string, Session>;
}

/** What one part of Stripe does when another reports something. */
export type Reaction = (account: Account, event: Stripe.Event) => void;

interface Counters {
  id: 'counters';
  ids: number;
  clockOffsetMs: number;
  lastReaderId: string | null;
}

/** Everything the simulator knows: the accounts, the clock and the source of ids. */
export class World {
  readonly accounts = new Map<string, Account>();
  readonly defaultAccount: Account;
  readonly keys: Table<KeyRow>;
  readonly retryRules: Table<RetryRules & { id: 'rules' }>;
  readonly deadlines: Table<Deadline>;
  /** No deadline falls before this, which spares most requests a look at them. */
  nextDeadlineMs = 0;
  offline = false;
  opensV1Accounts = true;
  /** The API request being carried out, which its events name. */
  request: Stripe.Event.Request | null = null;
  /** Set while an overdue deadline is applied, so that its effects carry the time it fell due. */
  pinnedMs: number | null = null;
  readonly reactions: readonly Reaction[];
  readonly #file: StateFile | undefined;
  readonly #baseClock: () => number;
  readonly #salt: string;
  readonly #counters: Table<Counters>;
  readonly #accountRows: Table<AccountRow>;
  #requestCount = 0;

  constructor(options: SimulatorOptions, reactions: readonly Reaction[]) {
    this.reactions = reactions;
    this.#file = options.stateFile === undefined ? undefined : new StateFile(options.stateFile);
    this.#baseClock = options.now ?? Date.now;
    this.#salt = String(options.seed ?? randomUUID());
    this.#counters = this.#table('', 'counters');
    if (!this.#counters.has('counters')) {
      this.#counters.put({ id: 'counters', ids: 0, clockOffsetMs: 0, lastReaderId: null });
    }
    this.keys = this.#table('', 'key');
    this.retryRules = this.#table('', 'retry rules');
    this.deadlines = this.#table('', 'deadline');
    this.#accountRows = this.#table('', 'account');
    for (const row of this.#accountRows.all()) this.#open(row);
    this.defaultAccount = this.account(DEFAULT_ACCOUNT_ID, options.country ?? 'US');
  }

  get counters(): Counters {
    return this.#counters.need('counters');
  }

  nowMs(): number {
    return this.pinnedMs ?? this.#baseClock() + this.counters.clockOffsetMs;
  }

  nowSeconds(): number {
    return Math.floor(this.nowMs() / 1000);
  }

  newId(prefix: string): string {
    this.counters.ids += 1;
    return `${prefix}_${digest(`${this.#salt}:${this.counters.ids}`, 24)}`;
  }

  /** Counted apart from object ids, so that a read leaves nothing to save. */
  newRequestId(): string {
    this.#requestCount += 1;
    return `req_${digest(`${this.#salt}:${this.counters.ids}:${this.#requestCount}`, 14)}`;
  }

  /** Finds the account, or opens it in `country`. */
  account(id: string, country: string): Account {
    const known = this.accounts.get(id);
    if (known) return known;
    const row = { id, country: country.toUpperCase(), created: this.nowSeconds() };
    const account = this.#open(this.#accountRows.put(row));
    account.configurations.put({
      id: this.newId('tmc'),
      object: 'terminal.configuration',
      is_account_default: true,
      livemode: false,
      name: null,
    });
    return account;
  }

  save(): void {
    this.#file?.save();
  }

  #open(row: AccountRow): Account {
    const account: Account = {
      ...row,
      world: this,
      currency: LOCAL_CURRENCIES.get(row.country) ?? 'usd',
      intents: this.#table(row.id, 'payment_intent'),
      charges: this.#table(row.id, 'charge'),
      paymentMethods: this.#table(row.id, 'payment_method'),
      instruments: this.#table(row.id, 'instrument'),
      customers: this.#table(row.id, 'customer'),
      deletedCustomers: this.#table(row.id, 'deleted customer'),
      customerIndex: this.#table(row.id, 'search entry'),
      setupIntents: this.#table(row.id, 'setup_intent'),
      setupAttempts: this.#table(row.id, 'setup_attempt'),
      products: this.#table(row.id, 'product'),
      prices: this.#table(row.id, 'price'),
      taxRates: this.#table(row.id, 'tax rate'),
      subscriptions: this.#table(row.id, 'subscription'),
      tabs: this.#table(row.id, 'tab'),
      invoices: this.#table(row.id, 'invoice'),
      invoicePayments: this.#table(row.id, 'invoice payment'),
      checkoutSessions: this.#table(row.id, 'checkout.session'),
      paymentLinks: this.#table(row.id, 'payment link'),
      pageTerms: this.#table(row.id, 'page terms'),
      sessionIntents: this.#table(row.id, 'session intent'),
      refunds: this.#table(row.id, 'refund'),
      disputes: this.#table(row.id, 'dispute'),
      balanceRows: this.#table(row.id, 'balance transaction'),
      payouts: this.#table(row.id, 'payout'),
      connectedAccounts: this.#table(row.id, 'account'),
      accountLinks: this.#table(row.id, 'account link'),
      transfers: this.#table(row.id, 'transfer'),
      transferReversals: this.#table(row.id, 'transfer reversal'),
      applicationFees: this.#table(row.id, 'application fee'),
      feeRefunds: this.#table(row.id, 'fee refund'),
      events: this.#table(row.id, 'event'),
      locations: this.#table(row.id, 'location'),
      configurations: this.#table(row.id, 'configuration'),
      readers: this.#table(row.id, 'reader'),
      devices: this.#table(row.id, 'device'),
      collections: this.#table(row.id, 'collection'),
      tokens: this.#table(row.id, 'connection token'),
      replies: this.#table(row.id, 'reply'),
      sessions: new Map(),
    };
    this.accounts.set(row.id, account);
    return account;
  }

  #table<T extends Row>(owner: string, noun: string): Table<T> {
    const name = `${owner}/${noun}`;
    const file = this.#file;
    return new Table(noun, file?.rows<T>(name) ?? [], (id, row) => file?.touch(name, id, row));
  }
}

/** Up to 32 letters and digits that depend only on `text`. */
export function digest(text: string, length: number): string {
  const bytes = createHash('sha256').update(text).digest().subarray(0, length);
  return Array.from(bytes, (byte) => ID_ALPHABET.charAt(byte % ID_ALPHABET.length)).join('');
}

/** The id behind a field that Stripe's types allow to be expanded. Stored rows never are. */
export function idOf(field: string | { id: string } | null | undefined): string {
  return typeof field === 'string' ? field : (field?.id ?? '');
}
