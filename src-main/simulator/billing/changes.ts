import { isDeepStrictEqual } from 'node:util';
import type Stripe from 'stripe';
import { mergeMetadata } from '../api/params.ts';
import { invalid } from '../errors.ts';
import { attachedMethod } from '../payments/methods.ts';
import type { Line } from '../state/rows.ts';
import { idOf, type Account } from '../state/world.ts';
import { activeRates, editItems, periodOf, rhythmOf, setPeriod, type ItemEdit } from './items.ts';
import { credit, debit, enterPeriod, trialLines, type Contract } from './lines.ts';
import { checkTrialEnd } from './start.ts';

/** Edits to a subscription, by the rules of flexible billing mode. Pass a copy: any step may refuse. */

export interface Change {
  billing_cycle_anchor?: { type: 'now' | 'unchanged' };
  default_tax_rates?: string[] | null;
  items?: ItemEdit[];
  proration_behavior?: 'always_invoice' | 'create_prorations' | 'none';
  proration_date?: number;
  trial_end?: number | 'now';
}

/** What can be set without changing any amount. */
export interface Settings {
  cancel_at?: number | 'max_period_end' | 'min_period_end' | null;
  cancel_at_period_end?: boolean;
  default_payment_method?: string | null;
  description?: string | null;
  metadata?: Stripe.Metadata | null;
  pause_collection?: {
    behavior: 'keep_as_draft' | 'mark_uncollectible' | 'void';
    resumes_at?: number;
  } | null;
}

/** Gives the lines to invoice now beside the pending ones, or null if no invoice is due. */
export function applyChange(account: Account, contract: Contract, change: Change): Line[] | null {
  const { subscription, tab } = contract;
  const now = account.world.nowSeconds();
  const at = change.proration_date ?? now;
  const period = periodOf(subscription);
  if (at < period.start || at >= period.end) {
    throw invalid('proration_date', 'proration_date must lie in the current period.');
  }
  if (change.default_tax_rates !== undefined) {
    subscription.default_tax_rates = activeRates(
      account,
      change.default_tax_rates,
      'default_tax_rates',
    );
  }
  const rhythm = rhythmOf(subscription);
  const changed = editItems(account, subscription, change.items ?? []);
  const prorates = change.proration_behavior !== 'none';
  const resets = change.billing_cycle_anchor?.type === 'now';
  const inTrial = subscription.status === 'trialing';
  const { trial_end: trialEnd } = change;
  if (resets && (typeof trialEnd === 'number' || (inTrial && trialEnd !== 'now'))) {
    throw invalid(
      'billing_cycle_anchor',
      'The anchor cannot be reset during a trial. Send trial_end=now.',
    );
  }

  const restarts = inTrial ? trialEnd === 'now' : resets && changed.size > 0;
  const movesTrial =
    typeof trialEnd === 'number' && !(inTrial && trialEnd === subscription.trial_end);
  if (restarts || movesTrial) {
    const credits = credit(contract, at);
    if (prorates) tab.pending.push(...credits);
    return movesTrial ? startTrial(contract, now, trialEnd) : restart(contract, now);
  }
  if (inTrial) return null;
  if (!isDeepStrictEqual(rhythm, rhythmOf(subscription))) {
    const message =
      'The simulator models a change of interval only in a trial, or with billing_cycle_anchor[type]=now.';
    throw invalid('items', message);
  }
  if (resets) {
    reanchor(contract, now);
    const isLonger = periodOf(subscription).end > period.end;
    if (prorates && isLonger) tab.pending.push(...debit(contract, period.end));
  } else if (prorates) {
    tab.pending.push(...credit(contract, at, changed), ...debit(contract, at, changed));
  }
  return change.proration_behavior === 'always_invoice' && tab.pending.length > 0 ? [] : null;
}

function startTrial(contract: Contract, now: number, trialEnd: number): Line[] {
  const { subscription } = contract;
  checkTrialEnd(trialEnd, now);
  if (subscription.status !== 'trialing') subscription.trial_start = now;
  subscription.status = 'trialing';
  subscription.trial_end = trialEnd;
  subscription.billing_cycle_anchor = trialEnd;
  subscription.billing_cycle_anchor_config = null;
  setPeriod(subscription, { start: now, end: trialEnd });
  return trialLines(contract);
}

function reanchor(contract: Contract, now: number): void {
  const { subscription } = contract;
  if (subscription.status === 'trialing') subscription.trial_end = now;
  subscription.billing_cycle_anchor = now;
  subscription.billing_cycle_anchor_config = null;
  enterPeriod(contract, now);
}

function restart(contract: Contract, now: number): Line[] {
  reanchor(contract, now);
  return debit(contract, now);
}

export function applySettings(
  account: Account,
  subscription: Stripe.Subscription,
  settings: Settings,
): void {
  const now = account.world.nowSeconds();
  const { default_payment_method: method, pause_collection: pause, description } = settings;
  if (method)
    attachedMethod(account, method, idOf(subscription.customer), 'default_payment_method');
  if (method !== undefined) subscription.default_payment_method = method;
  if (description !== undefined) subscription.description = description;
  subscription.metadata = mergeMetadata(subscription.metadata, settings.metadata);
  if ((pause?.resumes_at ?? Infinity) <= now) {
    throw invalid('pause_collection[resumes_at]', 'resumes_at must be in the future.');
  }
  if (pause !== undefined) subscription.pause_collection = pause && { resumes_at: null, ...pause };
  scheduleEnd(subscription, settings, now);
}

function scheduleEnd(subscription: Stripe.Subscription, settings: Settings, now: number): void {
  const { cancel_at: at, cancel_at_period_end: atPeriodEnd } = settings;
  if (at === undefined && atPeriodEnd === undefined) return;
  if (at !== undefined && atPeriodEnd !== undefined) {
    const message =
      'You may only specify one of these parameters: cancel_at, cancel_at_period_end.';
    throw invalid('cancel_at', message, 'parameters_exclusive');
  }
  const { end } = periodOf(subscription);
  if (typeof at === 'number' && at !== end) {
    throw invalid(
      'cancel_at',
      'The simulator models cancel_at only at the end of the current period.',
    );
  }
  // Clearing the flag does not clear a date that was set as a date, nor the other way round.
  if (subscription.cancel_at_period_end ? at === null : atPeriodEnd === false) return;
  const ends = Boolean(at ?? atPeriodEnd);
  subscription.cancel_at_period_end = atPeriodEnd ?? false;
  subscription.cancel_at = ends ? end : null;
  subscription.canceled_at = ends ? now : null;
  if (subscription.cancellation_details) {
    subscription.cancellation_details.reason = ends ? 'cancellation_requested' : null;
  }
}
