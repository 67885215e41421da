import { DAY_MS, MINUTE_MS } from '../../base/clock.ts';
import { Refusal } from '../../base/refusal.ts';
import { formatMoney, sum } from '../../pricing/index.ts';
import { StripeFailure } from '../../stripe/index.ts';
import type { AttentionItem } from '../attention/index.ts';
import { registerOfChain } from '../registers/index.ts';
import { findShop, requireShop } from '../shop/index.ts';
import { registerSucceeded } from './events.ts';
import { refundsUnsentSince } from './money-back-queries.ts';
import { REFUND_JOB, unrequested } from './money-back.ts';
import type { Needs } from './needs.ts';
import { awaitsSettling, takeOver } from './other-registers.ts';
import { about } from './outside-problems.ts';
import {
  type Payment,
  findPayment,
  heirOf,
  paymentsOwedBack,
  unsettledPayments,
} from './queries.ts';

const WORTH_TELLING_MS = 15 * MINUTE_MS;
const MAX_NAMED = 5;

interface Absent {
  readonly letter: string;
  readonly isRetired: boolean;
  readonly silentMs: number;
}

/** By the hub's clock when it last answered, so being cut off makes nobody else seem silent. */
function absentRegisters({ hub, ledger }: Needs): Absent[] {
  return (hub.sync.sighting?.registers ?? [])
    .filter(({ letter, hasJoined }) => hasJoined && letter !== ledger.identity.register)
    .map(({ letter, isRetired, silentMs }) => ({ letter, isRetired, silentMs: silentMs ?? 0 }))
    .filter(({ isRetired, silentMs }) => isRetired || silentMs >= WORTH_TELLING_MS);
}

/** What is in no danger of running out can wait a day, since a register may be switched off for the night. */
function leftBy({ db }: Needs, { letter, isRetired, silentMs }: Absent): Payment[] {
  const canWait = ({ purpose, channel, status }: Payment): boolean =>
    status === 'captured' || purpose === 'deposit' || (purpose === 'away' && channel === 'link');
  const owing = paymentsOwedBack(db).filter(({ id }) => unrequested({ db }, id) > 0);
  return [...unsettledPayments(db), ...owing].filter(
    (payment) =>
      payment.register === letter && (isRetired || silentMs >= DAY_MS || !canWait(payment)),
  );
}

function needsHeir(needs: Needs, { letter, isRetired }: Absent): boolean {
  const { db, hub, account } = needs;
  if (!isRetired || (account.account === null && !account.needsOwnKey)) return false;
  const heir = heirOf(db, letter);
  return heir === undefined || hub.isRetired(heir);
}

/** A silent register may still be selling, so only what it would end the same way is taken from it. */
function takeable(needs: Needs, absent: Absent): Payment[] {
  return leftBy(needs, absent).filter((one) => absent.isRetired || awaitsSettling(needs, one));
}

function requireKey({ account }: Needs): void {
  if (account.state === 'no_key') throw new StripeFailure('no_key');
}

async function takeOverFrom(needs: Needs, letter: string): Promise<void> {
  const { hub, ledger } = needs;
  requireKey(needs);
  await hub.syncNow();
  await hub.claim([`register:${letter}`], `register ${letter}’s payments`, () => {
    const absent = absentRegisters(needs).find((one) => one.letter === letter);
    if (!absent)
      throw new Refusal('already_resolved', `Register ${letter} is back, and will finish them.`);
    ledger.write((tx) => {
      for (const payment of takeable(needs, absent)) takeOver(needs, tx, payment);
      if (!needsHeir(needs, absent)) return;
      tx.append(registerSucceeded, 'registers', { register: letter, heir: tx.identity.register });
      tx.changed('payments');
    });
  });
}

function stateInWords({ purpose, status }: Payment): string {
  if (status === 'captured') return 'with money owed back';
  if (purpose === 'deposit') return 'held as a deposit';
  if (purpose === 'abandoned') return 'to be released';
  return status === 'held' ? 'not yet captured' : 'waiting to be paid';
}

function inWords({ db }: Needs, payments: readonly Payment[]): string {
  const named = payments.slice(0, MAX_NAMED).map((payment) => {
    const money = formatMoney(payment.authorized || payment.amount, requireShop(db));
    return `${money} on ${about(db, payment).where}, ${stateInWords(payment)}.`;
  });
  const more = payments.length - named.length;
  return [...named, ...(more > 0 ? [`And ${more} more.`] : [])].join(' ');
}

function absenceProblems(needs: Needs, absent: Absent): AttentionItem[] {
  const { letter, isRetired } = absent;
  const left = leftBy(needs, absent);
  if (left.length === 0 && !needsHeir(needs, absent)) return [];
  const count = left.length === 1 ? 'a card payment' : `${left.length} card payments`;
  const [key, run] = [`left-behind:${letter}`, () => takeOverFrom(needs, letter)];
  if (isRetired) {
    const advice =
      'Switch it off first. This register then sees its payments through, and asks Stripe for any that it never synced.';
    const ending = left.length > 0 ? `with ${count} unfinished` : 'and may have left card payments';
    return [
      {
        key,
        title: `Register ${letter} was revoked ${ending}`,
        detail: `${inWords(needs, left)} ${advice}`.trim(),
        actions: [{ label: 'Take over its payments', run }],
      },
    ];
  }
  const ready = takeable(needs, absent).length;
  const label = ready === left.length ? 'Finish here' : `Finish ${ready} of them here`;
  return [
    {
      key,
      title: `Register ${letter} is not syncing, and has ${count} unfinished`,
      detail: `${inWords(needs, left)} A hold that nobody captures runs out in about two days. Switch that register on, or if it is gone for good, revoke it and take over all that it left.`,
      actions: [
        ...(ready > 0 ? [{ label, run }] : []),
        { label: 'Open Registers', opens: 'register-settings' },
      ],
    },
  ];
}

/** Its register may be off, or have no key. Stripe makes one refund of a request, whoever sends it. */
function unsentRefundProblems(needs: Needs): AttentionItem[] {
  const { db, ledger, outbox, ports } = needs;
  const unsent = refundsUnsentSince(db, ports.clock.now() - WORTH_TELLING_MS).filter(
    ({ paymentId }) => !outbox.has(REFUND_JOB, paymentId),
  );
  return [...Map.groupBy(unsent, ({ paymentId }) => paymentId)].flatMap(([id, requests]) => {
    const payment = findPayment(db, id);
    if (!payment) return [];
    const { orderId, where } = about(db, payment);
    const money = formatMoney(sum(requests.map(({ amount }) => amount)), requireShop(db));
    const run = (): void => {
      requireKey(needs);
      ledger.write((tx) => tx.enqueue(REFUND_JOB, id));
    };
    return {
      key: `unsent-refund:${id}`,
      title: `A refund of ${money} on ${where} has not reached Stripe`,
      detail: `It was made on register ${registerOfChain(db, requests[0]?.station ?? '')}, which may be off or have no key. Sending it from here cannot refund it twice.`,
      orderId,
      actions: [{ label: 'Send it from here', run }],
    };
  });
}

/** Card money that another register should have seen through, and has not. */
export function leftBehindProblems(needs: Needs): AttentionItem[] {
  if (!needs.hub.isShared || !findShop(needs.db)) return [];
  return [
    ...absentRegisters(needs).flatMap((absent) => absenceProblems(needs, absent)),
    ...unsentRefundProblems(needs),
  ];
}
