import type { Ledger } from '../../ledger/index.ts';
import { formatMoney, roundToStep } from '../../pricing/index.ts';
import type { SharedProblem } from '../conflicts/index.ts';
import { requireShop } from '../shop/index.ts';
import { type Checkout, type NewTender, orderKey } from './checkout.ts';
import { unpaidOrders } from './queries.ts';
import { cashTender } from './typed-tenders.ts';

export function unpaidOrderProblems(ledger: Ledger, checkout: Checkout): SharedProblem[] {
  const expected = checkout.expectedOrders();
  const unpaid = unpaidOrders(ledger.db).filter(({ id }) => !expected.has(id));
  return unpaid.map(({ id, number, owed }) => {
    const shop = requireShop(ledger.db);
    const settleBy = (tender: NewTender) => () =>
      ledger.write((tx) => checkout.takeTender(tx, id, tender));
    const cash = cashTender(undefined, owed, shop);
    return {
      key: `unpaid:${id}`,
      title: `Order ${number} is short of ${formatMoney(owed, shop)}`,
      detail:
        'Its card hold ended before all of it was captured, so the customer has not paid this amount.',
      orderId: id,
      claims: [orderKey(id)],
      worksApart: true,
      actions: [
        {
          label: `Take ${formatMoney(roundToStep(owed, shop.cashStep), shop)} in cash`,
          run: settleBy(cash),
        },
        {
          label: 'Paid another way',
          run: settleBy({ method: 'other', label: 'Other', amount: owed }),
        },
        {
          label: 'Write it off',
          run: settleBy({ method: 'write_off', label: 'Written off', amount: owed }),
        },
      ],
    };
  });
}
