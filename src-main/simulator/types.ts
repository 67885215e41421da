import type Stripe from 'stripe';

export interface SimulatorOptions {
  /** The base clock, in milliseconds. `advance` adds to it. */
  now?: () => number;
  stateFile?: string;
  /** Makes ids repeat from run to run. */
  seed?: number;
  /** The default account's country. A state file keeps the one it began with. */
  country?: string;
}

export type FaultEffect =
  | { kind: 'drop_request' }
  | { kind: 'drop_reply' }
  | { kind: 'status'; status: 400 | 409 | 429 | 500 | 503; when: 'before' | 'after' }
  /** The caller sees a dropped connection; the request takes effect at `deliverLate`. */
  | { kind: 'late' }
  /** No answer until the caller gives up or the simulator closes. */
  | { kind: 'hang'; when: 'before' | 'after' };

/** `path` is the source of a regular expression. `times` defaults to 1. */
export type Fault = FaultEffect & { method?: string; path: string; times?: number };

export type FaultSource = (request: { method: string; path: string }) => FaultEffect | undefined;

export interface LoggedRequest {
  method: string;
  path: string;
  /** As decoded from the form: every leaf is a string. */
  params: Record<string, unknown>;
  idempotencyKey: string | null;
  /** What the caller saw; null when no answer reached it. */
  status: number | null;
}

export interface Card {
  number: string;
  /** December, three years on, unless given. */
  expiry?: { month: number; year: number };
}

export interface PresentedCard extends Partial<Card> {
  readerId?: string;
  tip?: number;
  /** A server-driven payment goes through, yet its action fails with `connection_error`. */
  loseConnection?: boolean;
}

export interface ReaderCondition {
  online?: boolean;
  reachableOnLan?: boolean;
  /** Updating, or a card was left in: commands get `terminal_reader_busy`. */
  busy?: boolean;
}

export interface ReaderScreen {
  readerId: string;
  label: string;
  state:
    'idle' | 'cart' | 'waiting_for_card' | 'waiting_for_refund_card' | 'processing' | 'offline';
  /** Null while a card is wanted only to be saved. */
  amount: number | null;
  currency: string | null;
  cart: {
    lines: { description: string; quantity: number; amount: number }[];
    tax: number;
    total: number;
  } | null;
  tipping: { percentages: number[]; eligibleAmount: number } | null;
  lastResult: 'approved' | 'declined' | null;
}

/** The answer to `GET /_sim/screen`. */
export interface ScreenUpdate {
  version: number;
  offline: boolean;
  screen: ReaderScreen | null;
}

/** A page that Stripe hosts for a customer, as what it says and what can be pressed. */
export interface HostedPage {
  /** Where the visitor is now, which a redirect may have changed. */
  url: string;
  heading: string;
  text: string;
  tone: 'neutral' | 'good' | 'bad';
  price: { amount: number; currency: string } | null;
  choices: { id: string; label: string }[];
}

/** How far a connected account has got with Stripe's checks. Only `enabled` can be paid. */
export type AccountStage = 'new' | 'verifying' | 'enabled' | 'restricted' | 'rejected';

/** What Stripe's dashboard sets for failed renewals. */
export interface RetryRules {
  /** The days from each failed attempt to the next. */
  afterDays: number[];
  /** The subscription's status once the last has failed. */
  finally: 'canceled' | 'unpaid' | 'past_due';
}

export interface KeyOptions {
  accountId?: string;
  country?: string;
  /** Path prefixes that this key is answered 403 for. */
  denied?: string[];
  revoked?: boolean;
}

export interface Records {
  intents: Stripe.PaymentIntent[];
  charges: Stripe.Charge[];
  customers: Stripe.Customer[];
  paymentMethods: Stripe.PaymentMethod[];
  setupIntents: Stripe.SetupIntent[];
  subscriptions: Stripe.Subscription[];
  invoices: Stripe.Invoice[];
  invoicePayments: Stripe.InvoicePayment[];
  sessions: Stripe.Checkout.Session[];
  paymentLinks: Stripe.PaymentLink[];
  refunds: Stripe.Refund[];
  disputes: Stripe.Dispute[];
  /** Including those that an asynchronous capture has not posted yet. */
  balanceTransactions: Stripe.BalanceTransaction[];
  payouts: Stripe.Payout[];
  connectedAccounts: Stripe.Account[];
  transfers: Stripe.Transfer[];
  applicationFees: Stripe.ApplicationFee[];
  events: Stripe.Event[];
  readers: Stripe.Terminal.Reader[];
}

export interface Simulator {
  /** Serves on 127.0.0.1 and resolves to the URL. */
  listen(port: number): Promise<string>;
  close(): Promise<void>;
  /** The same routes with no socket and no timers, so a seeded run repeats exactly. */
  fetch: typeof fetch;
  now(): number;
  advance(ms: number): void;
  /** Takes the shop's internet down, for the station and its readers alike. */
  setOffline(offline: boolean): void;
  inject(fault: Fault): void;
  clearFaults(): void;
  setFaultSource(source: FaultSource | null): void;
  deliverLate(): void;
  readonly requests: readonly LoggedRequest[];
  /** False when no reader is waiting for a card. */
  presentCard(card?: PresentedCard): boolean;
  cancelOnReader(readerId?: string): boolean;
  setReader(readerId: string, state: ReaderCondition): void;
  readerScreen(readerId?: string): ReaderScreen | null;
  /** Opens a hosted page on the customer's own connection, or presses one of its choices. */
  browse(url: string, choice?: string): HostedPage;
  addKey(key: string, options: KeyOptions): void;
  /** Sets a card up for off-session payments, as its holder would online. Gives the method's id. */
  saveCard(customerId: string, card?: Partial<Card>): string;
  /** From now on a saved method's bank gives this decline code. Null ends that. */
  setDecline(paymentMethodId: string, declineCode: string | null): void;
  /** The customer passes or fails the challenge of an intent that is in `requires_action`. */
  authenticate(intentId: string, passed?: boolean): void;
  /** Ends a bank debit's `processing` now, as its test account dictates. */
  settleDebit(intentId: string): void;
  setAccountStage(id: string, stage: AccountStage): void;
  /** The dashboard's "Accounts v1 support", which a new platform has off. It is on until set. */
  setAccountsV1(isOn: boolean): void;
  /** A credit note from the dashboard, on an open invoice. */
  creditInvoice(id: string, amount: number): void;
  setRetryRules(rules: RetryRules): void;
  openDispute(chargeId: string): string;
  closeDispute(id: string, status: 'won' | 'lost'): void;
  failRefund(id: string): void;
  settleRefund(id: string): void;
  /** Pays out the default account's whole balance now, pending or not. False if it is not positive. */
  payOut(): boolean;
  failPayout(id: string): void;
  /** Takes a fee that belongs to no payment from the default account. */
  billFee(amount: number, description: string): void;
  /** Copies of an account's objects, oldest first: the default account's, unless another is named. */
  records(accountId?: string): Records;
  signedWebhook(eventId: string, secret: string): { body: string; signature: string };
}
