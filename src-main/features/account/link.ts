import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { backoffMs } from '../../base/backoff.ts';
import { DAY_MS, MINUTE_MS } from '../../base/clock.ts';
import { Refusal, problemOf } from '../../base/refusal.ts';
import { type Tx, localValue } from '../../ledger/index.ts';
import {
  type ConnectionOptions,
  type ObjectReference,
  type Reach,
  type StripeAccount,
  StripeConnection,
  actingFor,
  checkKey,
  modeOfKey,
  retrieveConnectedAccount,
} from '../../stripe/index.ts';
import type { Context } from '../feature.ts';
import type { WithHub } from '../hub/index.ts';
import { type Shop, findShop, requireShop } from '../shop/index.ts';
import { accountLinked, accountSwitched } from './events.ts';
import { type RegisterLink, accountsActedFor, registerLinks } from './queries.ts';

const identityShape = z.object({ id: z.string(), country: z.string() });
type AccountIdentity = z.infer<typeof identityShape>;

const linkedShape = identityShape.extend({
  /** Tells whether a stored key is the one that was checked, and gives nothing of it away. */
  keyDigest: z.string(),
  actingFor: identityShape.nullable().default(null),
});
type Linked = z.infer<typeof linkedShape>;
const linkedAccount = localValue('stripe-account', linkedShape);

/** Answers the account that an object belongs to, if it knows. */
type Locator = (object: ObjectReference) => string | undefined;

export type StripeState = Reach | 'no_key';

function digestOf(key: string): string {
  return createHash('sha256').update(key).digest('hex').slice(0, 16);
}

function refuseOtherMode(key: string, shop: Shop): void {
  const mode = modeOfKey(key);
  if (mode === (shop.mode === 'live' ? 'live' : 'test')) return;
  throw new Refusal(
    'wrong_mode',
    `That is a ${mode} key, and this is a ${shop.mode} shop. Real and test payments are never mixed.`,
  );
}

/** The shop's Stripe account, and the key that reaches it. A key is used only once it is checked. */
export class AccountLink {
  readonly stripe: StripeConnection;
  /** Reaches the key's own account, whichever one the station acts for. */
  readonly platform: StripeConnection;
  /** Why a key found in the secret store is not in use. */
  keyProblem: string | null = null;
  readonly #context: Context & WithHub;
  readonly #switchGuards: (() => void)[] = [];
  readonly #locators: Locator[] = [];
  #switches = 0;
  #key: string | null = null;
  #failures = 0;

  constructor(context: Context & WithHub) {
    this.#context = context;
    this.stripe = this.#connection(() => this.#key, {
      scope: () => this.#switches,
      onReachChange: () => context.changed('account'),
    });
    this.stripe.extend(actingFor((about) => this.#connectedAccountFor(about)));
    this.platform = this.#connection(() => this.#key, { scope: () => this.#switches });
  }

  /** Takes up the stored key. Only an unchecked one needs Stripe, and that never delays start-up. */
  async start(): Promise<void> {
    const stored = await this.#storedKey().catch(() => null);
    if (stored && digestOf(stored) === linkedAccount.read(this.#context.db)?.keyDigest)
      this.#key = stored;
    const checking = this.#context.repeat('key check', 0, () => this.#adoptStoredKey());
    this.#context.onChanged('shop', () => checking.wake());
  }

  get state(): StripeState {
    return this.#key === null ? 'no_key' : this.stripe.reach;
  }

  /**
   * Where payments go: the key's account, or the connected one that the station acts for. Whatever
   * is kept of Stripe's is scoped to it. Null until a key has been checked. It stays when the key is gone.
   */
  get account(): AccountIdentity | null {
    const linked = linkedAccount.read(this.#context.db);
    return linked ? (linked.actingFor ?? { id: linked.id, country: linked.country }) : null;
  }

  /** The key's own account. */
  get platformId(): string | null {
    return linkedAccount.read(this.#context.db)?.id ?? null;
  }

  get isActing(): boolean {
    return Boolean(linkedAccount.read(this.#context.db)?.actingFor);
  }

  /** Where the shop's other registers send their payments, the latest choice first. */
  get others(): RegisterLink[] {
    const { db, hub, ledger } = this.#context;
    if (!hub.isShared) return [];
    return registerLinks(db).filter(
      ({ register }) => register !== ledger.identity.register && !hub.isRetired(register),
    );
  }

  /** The shop takes cards, and this register has never had a key. */
  get needsOwnKey(): boolean {
    return this.account === null && registerLinks(this.#context.db).length > 0;
  }

  /** Lets a request about something from before a switch, such as a refund, go to its own account. */
  locateWith(locator: Locator): void {
    this.#locators.push(locator);
  }

  /** Turns the station to a connected account, or with null back to the key's own. */
  async actFor(accountId: string | null): Promise<void> {
    const { db, ledger } = this.#context;
    const { platformId } = this;
    const wanted = accountId === platformId ? null : accountId;
    const account = wanted === null ? null : await this.#checkConnected(wanted);
    const linked = linkedAccount.read(db);
    if (linked?.id !== platformId)
      throw new Refusal('no_key', 'Add the platform’s Stripe key first.');
    if (wanted === (linked.actingFor?.id ?? null)) return;
    ledger.write((tx) => {
      this.#guardSwitch();
      this.#save(tx, { ...linked, actingFor: account });
      tx.append(accountSwitched, 'account', { accountId: wanted });
      tx.changed('account', 'readers', 'reconciliation');
    });
    this.#switches++;
  }

  async #checkConnected(id: string): Promise<AccountIdentity> {
    const { country, takesCards } = await retrieveConnectedAccount(this.platform, id);
    if (!takesCards) {
      throw new Refusal(
        'account_not_ready',
        'That account cannot take card payments yet. Its owner must finish Stripe’s onboarding first.',
      );
    }
    await checkKey(this.#connection(() => this.#key, { extensions: [actingFor(() => id)] }));
    return { id, country };
  }

  #connectedAccountFor(about: ObjectReference | null): string | undefined {
    const linked = linkedAccount.read(this.#context.db);
    const actedFor = linked ? accountsActedFor(this.#context.db, linked.id) : [];
    if (!linked || actedFor.length === 0) return undefined;
    const owner = about && this.#locators.map((locate) => locate(about)).find(Boolean);
    if (owner === linked.id) return undefined;
    return actedFor.find((id) => id === owner) ?? linked.actingFor?.id;
  }

  /** The guard throws to stop a change of account, whether by key or by acting for another. */
  beforeSwitch(guard: () => void): void {
    this.#switchGuards.push(guard);
  }

  async replaceKey(key: string): Promise<void> {
    const { db, ports } = this.#context;
    const shop = requireShop(db);
    if (shop.mode === 'practice')
      throw new Refusal(
        'practice',
        'The practice shop needs no key. Set up your own shop to use one.',
      );
    const account = await this.#check(key, shop);
    if (this.#isAnother(account)) this.#guardSwitch();
    const before = await this.#storedKey().catch(() => null);
    await ports.secrets.set(shop.id, 'stripe-key', key);
    try {
      this.#adopt(key, account);
    } catch (error) {
      await ports.secrets.set(shop.id, 'stripe-key', before);
      throw error;
    }
  }

  async #check(key: string, shop: Shop): Promise<StripeAccount> {
    refuseOtherMode(key, shop);
    const account = await checkKey(this.#connection(() => key));
    const { others } = this;
    const [latest] = others;
    const isKnown = [this.platformId, ...others.map(({ platformId }) => platformId)];
    if (!latest || isKnown.includes(account.id)) return account;
    throw new Refusal(
      'wrong_account',
      `That key is for the Stripe account ${account.id}, and register ${latest.register} uses ${latest.platformId}. All of a shop’s registers use one account.`,
    );
  }

  #isAnother({ id }: StripeAccount): boolean {
    const present = this.platformId ?? registerLinks(this.#context.db)[0]?.platformId ?? id;
    return present !== id;
  }

  #guardSwitch(): void {
    this.#switchGuards.forEach((check) => check());
  }

  #adopt(key: string, account: StripeAccount): void {
    const { ledger, log } = this.#context;
    const { id, country } = account;
    const isAnother = this.#isAnother(account);
    ledger.record((tx) => {
      // A payment can have begun while the key was being stored.
      if (isAnother) this.#guardSwitch();
      this.#save(tx, { id, country, keyDigest: digestOf(key), actingFor: this.#actingUnder(id) });
      tx.changed('account');
    });
    if (isAnother) this.#switches++;
    this.#key = key;
    this.keyProblem = null;
    this.stripe.reach = 'online';
    log.info('stripe key checked', { account: id });
  }

  /** A new key of the same account changes nothing, and a register that is new to it does as the others. */
  #actingUnder(platformId: string): AccountIdentity | null {
    const { db } = this.#context;
    const before = linkedAccount.read(db);
    if (before?.id === platformId) return before.actingFor;
    const model = registerLinks(db).find((link) => link.platformId === platformId);
    if (!model || model.accountId === platformId) return null;
    return { id: model.accountId, country: model.country };
  }

  #save(tx: Tx, linked: Linked): void {
    linkedAccount.write(tx.db, linked);
    const { id: accountId, country } = linked.actingFor ?? linked;
    const { register } = tx.identity;
    const link = { register, platformId: linked.id, accountId, country };
    if (!registerLinks(tx.db).some((known) => isDeepStrictEqual({ ...known }, link)))
      tx.append(accountLinked, 'account', link);
  }

  async #adoptStoredKey(): Promise<number> {
    try {
      const key = this.#key === null ? await this.#storedKey() : null;
      if (!key) return DAY_MS;
      const account = await this.#check(key, requireShop(this.#context.db));
      // A key typed in the meantime is the newer choice.
      if (this.#key === null) this.#adopt(key, account);
      return DAY_MS;
    } catch (error) {
      if (this.#key !== null) return DAY_MS;
      this.keyProblem = problemOf(error).message;
      this.#context.changed('account');
      const mayPass =
        !(error instanceof Refusal) || (error.passing && error.code !== 'stripe_key_refused');
      return mayPass
        ? backoffMs(++this.#failures, MINUTE_MS, this.#context.ports.randomBytes)
        : DAY_MS;
    }
  }

  async #storedKey(): Promise<string | null> {
    const shop = findShop(this.#context.db);
    return shop && (await this.#context.ports.secrets.get(shop.id, 'stripe-key'));
  }

  #connection(key: () => string | null, more: Partial<ConnectionOptions> = {}): StripeConnection {
    const { ports, log, closing, stripeUrl } = this.#context;
    return new StripeConnection({
      fetch: ports.fetch,
      clock: ports.clock,
      log,
      closing,
      url: stripeUrl,
      key,
      ...more,
    });
  }
}
