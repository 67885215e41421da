import type Stripe from 'stripe';
import { MAX_STRIPE_AMOUNT, fromStripeAmount, toStripeAmount } from './amounts.ts';
import type { StripeConnection } from './connection.ts';
import { PAGE_SIZE, createdSince, eachOf, idOf } from './paging.ts';
import { defineRequest } from './request.ts';
import { amountBetween, idWithPrefix, unixDate } from './validators.ts';

export interface Refund {
  readonly id: string;
  readonly intentId: string | null;
  /** Ours, when Holdfast asked for it through the API. */
  readonly requestId: string | null;
  readonly amount: number;
  /** The money came back to the shop. Until then it has left, even while the refund is pending. */
  readonly failed: boolean;
}

// Not repeatable: a second execution of a partial refund would pay out twice.
const createRequest = defineRequest<Stripe.RefundCreateParams, Stripe.Refund>({
  name: 'create refund',
  moves: 'refund',
  required: ['payment_intent', 'amount', 'metadata'],
  immutable: ['payment_intent', 'amount', 'metadata'],
  validators: { payment_intent: idWithPrefix('pi'), amount: amountBetween(1, MAX_STRIPE_AMOUNT) },
  send: (stripe, params, options) => stripe.v1.refunds.create(params, options),
});

export const listRefundsRequest = defineRequest<
  Stripe.RefundListParams,
  Stripe.ApiList<Stripe.Refund>
>({
  name: 'list refunds',
  defaults: { limit: PAGE_SIZE },
  validators: { payment_intent: idWithPrefix('pi'), created: unixDate },
  send: (stripe, params, options) => stripe.v1.refunds.list(params, options),
});

function refundOf(refund: Stripe.Refund): Refund {
  return {
    id: refund.id,
    intentId: idOf(refund.payment_intent),
    requestId: refund.metadata?.['holdfast_refund'] ?? null,
    amount: fromStripeAmount(refund.amount, refund.currency),
    failed: refund.status === 'failed' || refund.status === 'canceled',
  };
}

export async function createRefund(
  connection: StripeConnection,
  refund: { requestId: string; intentId: string; amount: number; currency: string },
  idempotencyKey = `${refund.requestId}:refund`,
): Promise<Refund> {
  const params = {
    payment_intent: refund.intentId,
    amount: toStripeAmount(refund.amount, refund.currency),
    metadata: { holdfast_refund: refund.requestId },
  };
  return refundOf(await connection.send(createRequest, params, idempotencyKey));
}

export function refundsOf(connection: StripeConnection, intentId: string): Promise<Refund[]> {
  return Array.fromAsync(
    eachOf(connection, listRefundsRequest, { payment_intent: intentId }),
    refundOf,
  );
}

export function refundsSince(connection: StripeConnection, timeMs: number): Promise<Refund[]> {
  return Array.fromAsync(eachOf(connection, listRefundsRequest, createdSince(timeMs)), refundOf);
}
