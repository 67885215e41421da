import type Stripe from 'stripe';
import { redactSecrets } from '../base/redact.ts';
import { Refusal } from '../base/refusal.ts';

export type FailureKind =
  /** No answer came: the request may or may not have taken effect. */
  | 'offline'
  /** A 5xx or a clash with a request still running: the same doubt. */
  | 'unknown'
  /** The station turned to another account before the answer came: the same doubt again. */
  | 'account_changed'
  | 'rate_limited'
  | 'no_key'
  | 'key_refused'
  | 'not_permitted'
  /** Stripe understood and said no. Nothing changed, and asking again will not help. */
  | 'rejected';

const MESSAGES: Readonly<Record<Exclude<FailureKind, 'rejected'>, string>> = {
  offline: 'Stripe cannot be reached. Check the internet connection.',
  unknown: 'Stripe is having trouble at the moment.',
  account_changed: 'The Stripe account has just been changed. Try again.',
  rate_limited: 'Stripe asked Holdfast to slow down for a moment.',
  no_key: 'No Stripe key is set. Add one in Settings.',
  key_refused: 'Stripe does not accept this key. It may be mistyped, expired or deleted.',
  not_permitted: 'The Stripe key lacks a permission that Holdfast needs.',
};

/** Stripe's own words for these are meant for a programmer. */
const BY_CODE: Readonly<Record<string, string>> = {
  account_invalid: 'That Stripe account is not connected to the account that the key is for.',
  insufficient_capabilities_for_transfer:
    'Stripe is not letting this sale’s payee receive payments. Take it another way, and see Payees in Settings.',
};

function messageOf(kind: FailureKind, said: string): string {
  if (kind === 'rejected') return `Stripe said: ${said}`;
  const permission = kind === 'not_permitted' && /\brak_(\w+)/.exec(said)?.[1];
  return permission
    ? `${MESSAGES[kind]} Stripe calls it “${permission.replaceAll('_', ' ')}”.`
    : MESSAGES[kind];
}

export class StripeFailure extends Refusal {
  readonly kind: FailureKind;
  readonly stripeCode: string | null;
  readonly param: string | null;
  /** Stripe repeated an answer that it had stored for this idempotency key. */
  readonly replayed: boolean;
  /** The idempotency key had been used for a different request. */
  readonly isKeyTaken: boolean;
  /** The account that a refused permission was about, where Stripe names it. */
  readonly accountId: string | null;

  constructor(kind: FailureKind, error?: Stripe.errors.StripeError) {
    const said = redactSecrets(error?.message ?? '').replace(/^\[req_\w+\]\s*/, '');
    super(`stripe_${kind}`, BY_CODE[error?.code ?? ''] ?? messageOf(kind, said), {
      passing: kind !== 'rejected',
    });
    this.kind = kind;
    const lacksPermission = kind === 'not_permitted' && error?.code !== 'account_invalid';
    this.accountId = (lacksPermission && /\bacct_\w+/.exec(said)?.[0]) || null;
    this.stripeCode = error?.code ?? null;
    this.param = error?.param ?? null;
    this.isKeyTaken = kind === 'rejected' && error?.rawType === 'idempotency_error';
    this.replayed = error?.headers?.['idempotent-replayed'] === 'true';
  }
}

export function failureOf(error: Stripe.errors.StripeError): StripeFailure {
  const status = error.statusCode;
  // Without a status the answer was not Stripe's own: a dead line, or a captive portal's page.
  if (status === undefined) return new StripeFailure('offline', error);
  if (status === 401) return new StripeFailure('key_refused', error);
  if (status === 403) return new StripeFailure('not_permitted', error);
  if (status === 429 || error.code === 'rate_limit')
    return new StripeFailure('rate_limited', error);
  return new StripeFailure([400, 402, 404].includes(status) ? 'rejected' : 'unknown', error);
}

export function isRejection(error: unknown): error is StripeFailure {
  return error instanceof StripeFailure && error.kind === 'rejected';
}

/** Turns "there is no such object" into null. */
export function nullIfMissing(error: unknown): null {
  if (isRejection(error) && error.stripeCode === 'resource_missing') return null;
  throw error;
}
