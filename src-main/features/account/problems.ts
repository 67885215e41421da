import type { AttentionItem } from '../attention/index.ts';
import type { AccountLink } from './link.ts';

function keyProblems(link: AccountLink): AttentionItem[] {
  if (link.needsOwnKey) {
    const detail = [
      link.keyProblem,
      'Keys never travel between registers. Until it has one it takes cash and gift cards, and its work for Stripe, such as a refund, waits.',
    ];
    return [
      {
        key: 'stripe-key',
        title: 'This register needs a Stripe key of its own',
        detail: detail.filter(Boolean).join(' '),
        actions: [{ label: 'Enter a key', opens: 'stripe-settings' }],
      },
    ];
  }
  const isMissing = link.state === 'no_key' && link.account !== null;
  if (!isMissing && link.state !== 'key_refused') return [];
  return [
    {
      key: 'stripe-key',
      title: isMissing
        ? 'The Stripe key needs entering again'
        : 'Stripe no longer accepts the shop’s key',
      detail: [
        link.keyProblem,
        'Cards cannot be taken, and queued work waits, until there is a working key.',
      ]
        .filter(Boolean)
        .join(' '),
      actions: [{ label: 'Enter a key', opens: 'stripe-settings' }],
    },
  ];
}

/** Registers that were apart can each have been given an account. */
function splitAccounts({ account, others }: AccountLink): AttentionItem[] {
  const other = account && others.find(({ accountId }) => accountId !== account.id);
  if (!account || !other) return [];
  return [
    {
      key: 'stripe-accounts',
      title: `Register ${other.register} uses another Stripe account`,
      detail: `Its payments go to ${other.accountId}, and this one’s to ${account.id}. Saved cards and memberships work on one account only, so put both registers on the same.`,
      actions: [{ label: 'Open Stripe settings', opens: 'stripe-settings' }],
    },
  ];
}

export function accountProblems(link: AccountLink): AttentionItem[] {
  return [...keyProblems(link), ...splitAccounts(link)];
}
