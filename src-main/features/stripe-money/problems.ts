import { problemOf } from '../../base/refusal.ts';
import { formatMoney } from '../../pricing/index.ts';
import { StripeFailure } from '../../stripe/index.ts';
import type { StripeState, WithAccount } from '../account/index.ts';
import type { AttentionItem } from '../attention/index.ts';
import type { Context } from '../feature.ts';
import { formatMoment, requireShop } from '../shop/index.ts';
import { payoutsThatAre } from './queries.ts';
import type { Reading } from './reading.ts';

export function whyNotNewer(state: StripeState, { standing, history }: Reading): string | null {
  if (state !== 'online') return new StripeFailure(state).message;
  const failure = standing.failure ?? history.failure;
  if (!failure) return null;
  // The line is back, so to say that it is down would contradict the status bar.
  const wasCutOff = failure instanceof StripeFailure && failure.kind === 'offline';
  return wasCutOff ? 'The last reading did not get through.' : problemOf(failure).message;
}

export function failedPayouts({ db, account }: Context & WithAccount): AttentionItem[] {
  return payoutsThatAre(db, account.account?.id ?? '', 'failed').map((payout) => {
    const shop = requireShop(db);
    const money = formatMoney(payout.amount, { ...shop, currency: payout.currency });
    return {
      key: `payout:${payout.id}`,
      title: `A payout of ${money} did not reach the bank`,
      detail: [
        `Stripe sent it on ${formatMoment(payout.at, shop)}.`,
        payout.failure,
        'The money is back in the Stripe balance. Check the bank details in Stripe’s dashboard.',
      ]
        .filter(Boolean)
        .join(' '),
      actions: [],
      acknowledge: 'Mark as seen',
    };
  });
}

/** Other failures pass by themselves, or already have an item. */
export function missingPermission(reading: Reading): AttentionItem[] {
  const { failure } = reading.history;
  if (!(failure instanceof StripeFailure) || failure.kind !== 'not_permitted') return [];
  return [
    {
      key: 'money-permission',
      title: 'Stripe’s fees and payouts cannot be read',
      detail: `${failure.message} Until the key has it, new fees are missing from the journal.`,
      actions: [{ label: 'Try again', isHarmless: true, run: () => reading.readNow() }],
    },
  ];
}
