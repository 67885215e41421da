import { z } from 'zod';
import { formatMoney } from '../../pricing/index.ts';
import { WATCHED_EVENTS } from '../../stripe/index.ts';
import type { AttentionItem } from '../attention/index.ts';
import { defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import { type PaymentNeeds, paymentOfIntent } from '../payments/index.ts';
import { findOrder } from '../sales/index.ts';
import { requireShop } from '../shop/index.ts';
import { FeedListeners } from './listeners.ts';
import { defineNoticeJobs } from './notices.ts';
import { Poll } from './poll.ts';
import { Reconciliation, demandReconciliation, lastReconciled } from './reconcile.ts';
import { WebhookListener } from './webhook.ts';

export type { FeedNeeds, WithStripeFeed } from './listeners.ts';

const portMessage = 'The port must be a whole number up to 65535.';

function differences(needs: PaymentNeeds): AttentionItem[] {
  const { db } = needs;
  return (lastReconciled(needs).read(db)?.differences ?? []).map(({ intentId, ledger, stripe }) => {
    const money = (amount: number): string => formatMoney(amount, requireShop(db));
    const order = findOrder(db, paymentOfIntent(db, intentId)?.orderId ?? '');
    const stripeSide =
      stripe === null ? 'Stripe has no such payment' : `Stripe shows ${money(stripe)}`;
    return {
      key: `difference:${intentId}:${stripe}`,
      title: `${order ? `The card payment on order ${order.number}` : 'A card payment'} differs from Stripe’s record`,
      detail: `The ledger shows ${money(ledger)} captured, and ${stripeSide}. Stripe’s support can trace it.`,
      orderId: order?.id,
      actions: [],
      acknowledge: 'Mark as checked',
    };
  });
}

/** Offline or without a key, something else already gives the reason. */
function failure({ account }: PaymentNeeds, reconciliation: Reconciliation): AttentionItem[] {
  const { problem } = reconciliation;
  if (problem === null || account.state !== 'online') return [];
  return [
    {
      key: 'reconciliation',
      title: 'Holdfast could not compare the ledger with Stripe',
      detail: `${problem} Refunds and disputes made elsewhere may be missing. Holdfast keeps trying.`,
      actions: [
        {
          label: 'Try again',
          isHarmless: true,
          run: async () => {
            await reconciliation.run();
          },
        },
      ],
    },
  ];
}

export const stripeFeedFeature = defineFeature({
  afterRestore: ({ db }) => demandReconciliation(db),
  async start(given: PaymentNeeds) {
    const stripeFeed = new FeedListeners();
    const needs = { ...given, stripeFeed };
    defineNoticeJobs(needs);
    const poll = new Poll(needs);
    const reconciliation = new Reconciliation(needs);
    const webhook = new WebhookListener(needs);
    await webhook.resume();
    needs.attention.watch(['reconciliation', 'account'], () => [
      ...differences(needs),
      ...failure(needs, reconciliation),
    ]);

    return {
      provides: { stripeFeed },
      handlers: {
        /** The window calls this when the system reports that the network came or went. */
        'feed.check': handler('unattended', {}, () => poll.wake()),
        'reconciliation.get': handler('view', {}, () => {
          const last = lastReconciled(needs).read(needs.db);
          return {
            isRunning: reconciliation.isRunning,
            last: last
              ? { at: last.at, compared: last.compared, differences: last.differences.length }
              : null,
          };
        }),
        'reconciliation.run': handler('resolve', {}, async () => {
          await reconciliation.run();
        }),
        'webhook.get': handler('view', {}, () => ({
          url: webhook.url,
          problem: webhook.problem,
          events: WATCHED_EVENTS,
        })),
        'webhook.turnOn': handler(
          'change_settings',
          {
            port: z.int(portMessage).min(0, portMessage).max(65_535, portMessage),
            secret: z
              .string()
              .max(200)
              .trim()
              .regex(/^whsec_\S+$/, 'A signing secret starts with whsec_.'),
          },
          ({ port, secret }) => webhook.turnOn(port, secret),
        ),
        'webhook.turnOff': handler('change_settings', {}, () => webhook.turnOff()),
      },
    };
  },
});
