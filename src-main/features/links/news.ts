import type { Db } from '../../ledger/index.ts';
import { formatMoney } from '../../pricing/index.ts';
import type { AttentionItem } from '../attention/index.ts';
import { type PaymentNeeds, isAwaited } from '../payments/index.ts';
import { findOrder, stillDue } from '../sales/index.ts';
import { findShop, formatMoment, requireShop } from '../shop/index.ts';
import { type News, linkSeen } from './events.ts';
import { type Link, linksOn, linksWithNews } from './queries.ts';

const SETBACKS: Readonly<Record<Exclude<News, 'paid'>, readonly [string, string]>> = {
  failed: ['failed', 'The customer’s bank did not pay.'],
  expired: ['ran out', 'Nobody paid it within a day.'],
  lapsed: ['was never collected', 'It was approved, and ended before Holdfast could capture it.'],
  withdrawn: ['was turned off', 'Somebody deactivated it in Stripe’s dashboard.'],
  refused: ['could not be made', ''],
};

/** Why a link brought no money, when the shop did not stop it. */
export function setbackOf({ news, reason }: Link): string | null {
  return news === null || news === 'paid' ? null : (reason ?? SETBACKS[news][1]);
}

/** Its news has been overtaken: the money went back, came another way, or is being asked for again. */
export function isOld(db: Db, { news, payment }: Link): boolean {
  if (news === 'paid') return payment.purpose === 'abandoned';
  return (
    stillDue(db, payment.orderId) <= 0 ||
    linksOn(db, payment.orderId).some((link) => isAwaited(link.payment))
  );
}

function told(db: Db, link: Link, news: News): Pick<AttentionItem, 'title' | 'detail'> {
  const shop = requireShop(db);
  const { amount, orderId, startedAt } = link.payment;
  const order = findOrder(db, orderId);
  const money = formatMoney(amount, shop);
  const started = `The link was made on ${formatMoment(startedAt, shop)}.`;
  const sale = order?.invoice ? `invoice ${order.invoice}` : order && `order ${order.number}`;
  if (news !== 'paid') {
    return {
      title: `A link payment of ${money} for ${sale ?? 'an unfinished sale'} ${SETBACKS[news][0]}`,
      detail: `${setbackOf(link)} Nothing was charged, so send a new link or take another tender. ${started}`,
    };
  }
  return {
    title: `${money} was paid by link for ${sale ?? 'a parked sale'}`,
    detail: `${order ? 'The sale is complete. Hand over any goods that were waiting.' : 'Bring the sale back to finish it.'} ${started}`,
  };
}

export function linkNews({ db, ledger }: PaymentNeeds): AttentionItem[] {
  if (!findShop(db)) return [];
  return linksWithNews(db, ledger.identity.register).flatMap((link) => {
    const { news, payment } = link;
    if (!news || isOld(db, link)) return [];
    const run = (): void =>
      ledger.write((tx) => {
        tx.append(linkSeen, payment.orderId, { paymentId: payment.id });
        tx.changed('links');
      });
    return {
      key: `link:${payment.id}`,
      ...told(db, link, news),
      orderId: findOrder(db, payment.orderId)?.id,
      actions: [{ label: 'Mark as seen', isHarmless: true, run }],
    };
  });
}
