import { isDeepStrictEqual } from 'node:util';
import { Refusal } from '../../base/refusal.ts';
import type { Job } from '../../ledger/index.ts';
import {
  type Bill,
  type MembershipTag,
  type NewSubscription,
  type Subscription,
  billsOf,
  cancelSubscription,
  createSubscription,
  isRejection,
  priceFor,
  subscriptionsOf,
  takeOverBill,
  taxRatesFor,
  updateSubscription,
} from '../../stripe/index.ts';
import { findCustomer, stripeLinksOf } from '../customers/index.ts';
import { findMembership, requireMembership } from '../memberships/index.ts';
import { findCard } from '../saved-cards/index.ts';
import { isFromStripe } from '../sales/index.ts';
import { requireShop, shopDay } from '../shop/index.ts';
import { seenOf, takeIn } from './arrivals.ts';
import { type Bills, deskOutcome, isUnwanted, periodOfBill } from './bills.ts';
import { type Asked, changeAsked } from './events.ts';
import { type Needs, withinMirror } from './needs.ts';
import { billedOf, unsettledRenewals } from './queries.ts';
import { settleRenewal } from './renewals.ts';
import { billingTime, furthestDay, latest, soonestDay, startOn } from './schedule.ts';
import { type Renewing, hasOtherPrice, isInStep, wantedFor } from './wanted.ts';

const MAX_STEPS = 12;

interface Look {
  /** The one that bills, or else the last to have ended. */
  readonly subscription: Subscription | undefined;
  /** A request that arrived very late can make a second. */
  readonly spare: Subscription | undefined;
  /** Without the drafts that an ended subscription has left, which Stripe never collects. */
  readonly bills: readonly Bill[];
}

/**
 * Brings one membership and its subscription into step. It looks, books what it finds, takes one
 * step, and looks again, so that it can stop anywhere and start over at any later time.
 */
class Mirror {
  readonly #needs: Needs;
  readonly #bills: Bills;
  readonly #id: string;

  constructor(needs: Needs, bills: Bills, membershipId: string) {
    this.#needs = needs;
    this.#bills = bills;
    this.#id = membershipId;
  }

  async run(): Promise<void> {
    let wasRejected = false;
    for (let steps = 0; steps < MAX_STEPS; steps++) {
      const look = await this.#look();
      for (const bill of look.bills) await this.#bills.book(bill);
      const isBehind = this.#isBehind(look);
      if (!isBehind) this.#takeIn(look);
      try {
        if (await this.#closeBill(look, isBehind)) continue;
        if (isBehind) return this.#waitForRegister(look);
        if (!(await this.#steer(look))) return;
      } catch (error) {
        // A refusal usually means that Stripe moved on between the look and the request.
        if (!isRejection(error) || wasRejected) throw error;
        wasRejected = true;
      }
    }
    throw new Refusal('unsettled', 'Stripe’s subscription keeps changing.', { passing: true });
  }

  get #today(): string {
    return shopDay(this.#needs.db, this.#needs.ports.clock.now());
  }

  get #stripeNow(): number {
    return this.#needs.stripe.answeredAt ?? this.#needs.ports.clock.now();
  }

  async #look(): Promise<Look> {
    const { db, stripe, account } = this.#needs;
    const { seen, asked } = billedOf(db, this.#id);
    const customers = stripeLinksOf(db, requireMembership(db, this.#id).payerId)
      .filter(({ accountId }) => accountId === account.account?.id)
      .map(({ stripeId }) => stripeId);
    const all: Subscription[] = [];
    for (const customer of new Set([seen?.customerId, asked?.customerId, ...customers]))
      if (customer) all.push(...(await subscriptionsOf(stripe, customer)));
    const ours = all.filter(({ tag }) => tag?.membershipId === this.#id);
    // After the subscriptions, so that a period which they have entered has its bill here.
    const bills: Bill[] = [];
    for (const { id, endedAt } of ours) {
      const found = await billsOf(stripe, { subscription: id });
      bills.push(...found.filter(({ status }) => status !== 'draft' || endedAt === null));
    }
    const [live, spare] = ours.filter(({ endedAt }) => endedAt === null);
    const last = ours.toSorted((a, b) => (a.endedAt ?? 0) - (b.endedAt ?? 0)).at(-1);
    return { subscription: live ?? last, spare, bills };
  }

  /** Another register has changed the subscription, for a reason that this ledger has not heard. */
  #isBehind({ subscription }: Look): boolean {
    const { db, ledger, hub } = this.#needs;
    const tag = subscription?.tag;
    if (!tag || tag.register === ledger.identity.register || hub.isRetired(tag.register))
      return false;
    // Revisions sort by time.
    return tag.revision > (billedOf(db, this.#id).revision ?? '');
  }

  #waitForRegister({ subscription }: Look): void {
    const { db } = this.#needs;
    if (isInStep(db, requireMembership(db, this.#id), this.#today)) return;
    const message = `Register ${subscription?.tag?.register} has changed it too, and has not been heard from since.`;
    throw new Refusal('behind', message, { passing: true });
  }

  /** By the last period to start, since a new interval can cut the one before it short. */
  #billedUntil(bills: readonly Bill[]): string | undefined {
    const { db } = this.#needs;
    const owed = unsettledRenewals(db, this.#id).map(({ period }) => period);
    return [...bills.map((bill) => periodOfBill(db, bill)), ...owed]
      .filter((period) => period !== null)
      .toSorted((a, b) => a.from.localeCompare(b.from) || a.renewsOn.localeCompare(b.renewsOn))
      .at(-1)?.renewsOn;
  }

  #takeIn({ subscription, bills }: Look): void {
    const { db, ledger } = this.#needs;
    const { seen, asked } = billedOf(db, this.#id);
    const unsettled = unsettledRenewals(db, this.#id);
    const isNews = subscription && (asked || !isDeepStrictEqual(seen, seenOf(db, subscription)));
    if (!isNews && unsettled.length === 0) return;
    ledger.record((tx) => {
      withinMirror(tx, this.#id);
      // Two registers can each have taken a part.
      for (const { orderId } of unsettled) settleRenewal(tx, orderId);
      if (isNews) takeIn(tx, this.#id, subscription, this.#billedUntil(bills));
    });
  }

  async #closeBill({ bills, subscription }: Look, isBehind: boolean): Promise<boolean> {
    const { db, stripe, ledger } = this.#needs;
    const mayVoid = !isBehind && !subscription?.isPaused;
    for (const bill of bills) {
      const outcome = mayVoid && isUnwanted(db, bill) ? 'void' : deskOutcome(db, bill);
      if (outcome === null) continue;
      const ending = outcome === 'stop' ? null : outcome;
      await takeOverBill(stripe, bill, ledger.identity.register, ending);
      return true;
    }
    return false;
  }

  /** Answers whether there was anything to do. */
  async #steer({ subscription, spare, bills }: Look): Promise<boolean> {
    const { db, stripe } = this.#needs;
    if (spare) return cancelSubscription(stripe, spare.id).then(() => true);
    const wanted = wantedFor(db, requireMembership(db, this.#id), this.#today);
    // Never before the end of what has been billed, which would bill those days again.
    const billedUntil = this.#billedUntil(bills.filter(({ status }) => status !== 'void'));
    if (subscription?.endedAt !== null)
      return wanted.is === 'renewing' && this.#subscribe(wanted, billedUntil);
    if (wanted.is === 'renewing') {
      const holder = findCard(db, wanted.cardId)?.stripeCustomerId ?? subscription.customerId;
      // After a merge, a card can belong to another of Stripe's customers. That takes a new one.
      if (holder === subscription.customerId) return this.#amend(subscription, wanted, billedUntil);
    }
    if (wanted.is === 'ending' && subscription.willEnd) return false;
    const tag = this.#ask({ willEnd: true }, subscription.tag?.terms ?? '');
    if (wanted.is === 'ending')
      await updateSubscription(stripe, subscription, tag, { willEnd: true });
    else await cancelSubscription(stripe, subscription.id);
    return true;
  }

  async #subscribe(wanted: Renewing, billedUntil: string | undefined): Promise<boolean> {
    const { db, stripe, savedCards } = this.#needs;
    const { payerId, anchorDay } = requireMembership(db, this.#id);
    const { cardId, price, renewsOn } = wanted;
    const shop = requireShop(db);
    const card = savedCards.of(payerId).find(({ id }) => id === cardId);
    // Stripe has given up on this card. Billing starts again once the desk has been paid.
    const isOwing = unsettledRenewals(db, this.#id).some(({ orderId }) => isFromStripe(orderId));
    if (!card || isOwing || renewsOn > furthestDay(this.#stripeNow, shop)) return false;
    const item = await this.#itemFor(wanted);
    const billsOn = latest(renewsOn, billedUntil, soonestDay(this.#stripeNow, shop));
    const rhythm = {
      interval: price.interval,
      anchorDay: billsOn === renewsOn ? anchorDay : Number(billsOn.slice(8)),
    };
    const customerId = card.stripeCustomerId;
    const tag = this.#ask({ customerId, cardId, price, billsOn, willEnd: false }, wanted.terms);
    await createSubscription(stripe, tag, {
      customerId,
      cardId,
      item,
      billsAt: billingTime(billsOn, shop),
      start: startOn(billsOn, rhythm, this.#stripeNow, shop),
    });
    return true;
  }

  async #amend(
    subscription: Subscription,
    wanted: Renewing,
    billedUntil: string | undefined,
  ): Promise<boolean> {
    const { db, stripe } = this.#needs;
    const shop = requireShop(db);
    const seen = seenOf(db, subscription);
    const item = hasOtherPrice(seen, wanted) ? await this.#itemFor(wanted) : undefined;
    const dueOn = latest(wanted.renewsOn, billedUntil);
    const furthest = furthestDay(this.#stripeNow, shop);
    const billsOn = dueOn > furthest ? furthest : latest(dueOn, soonestDay(this.#stripeNow, shop));
    const isOnTime = seen.billsOn === billsOn || (dueOn <= seen.billsOn && seen.billsOn < billsOn);
    // Without a date, a new interval would start a period and bill it at once.
    const moves = !isOnTime || (item && seen.price?.interval !== wanted.price.interval);
    const settings = {
      ...(seen.cardId !== wanted.cardId && { cardId: wanted.cardId }),
      ...(seen.willEnd && { willEnd: false }),
    };
    const asked = { ...settings, ...(item && { price: wanted.price }), ...(moves && { billsOn }) };
    if (Object.keys(asked).length === 0) return false;
    await updateSubscription(stripe, subscription, this.#ask(asked, wanted.terms), {
      ...settings,
      item,
      billsAt: moves ? billingTime(billsOn, shop) : undefined,
    });
    return true;
  }

  async #itemFor({ price, taxes }: Renewing): Promise<NewSubscription['item']> {
    const { db, stripe } = this.#needs;
    const { variantId, name } = requireMembership(db, this.#id).plan;
    const { currency } = requireShop(db);
    return {
      priceId: await priceFor(stripe, { ...price, variantId, name, currency }),
      taxRateIds: await taxRatesFor(stripe, taxes),
    };
  }

  /** The same request, asked again, keeps its revision and so its idempotency key. */
  #ask(asked: Asked, terms: string): MembershipTag {
    const { db, ledger } = this.#needs;
    const last = billedOf(db, this.#id);
    const isRepeat = isDeepStrictEqual(last.asked, asked);
    const revision = (isRepeat && last.revision) || ledger.newId();
    if (!isRepeat) ledger.record((tx) => tx.append(changeAsked, this.#id, { revision, asked }));
    const { register } = ledger.identity;
    return { shopId: requireShop(db).id, membershipId: this.#id, register, revision, terms };
  }
}

export function mirrorJob(needs: Needs, bills: Bills): Job {
  const { db } = needs;
  return {
    describe(id) {
      const payer = findCustomer(db, findMembership(db, id)?.payerId ?? null);
      return `update ${payer ? `${payer.label}’s` : 'a'} membership billing at Stripe`;
    },
    run: (id) => new Mirror(needs, bills, id).run(),
  };
}
