import { balances } from '../../src-main/ledger/index.ts';
import { sum } from '../../src-main/pricing/index.ts';

/** Adds a payee, and answers their id and their account's. Stripe knows nothing about them yet. */
export async function addPayee(till, fields = {}) {
  const id = await till.call('payees.save', { name: 'Trainer', percent: '20', ...fields });
  await till.clock.advance();
  return { id, accountId: till.simulator.records().connectedAccounts.at(-1)?.id };
}

/** Adds a payee, who signs up through their link. */
export async function readyPayee(till, fields) {
  const payee = await addPayee(till, fields);
  const { url } = await till.call('payees.makeLink', { id: payee.id });
  till.simulator.browse(url);
  till.simulator.browse(url, 'finish');
  await till.clock.advance(2000);
  return payee;
}

/** Rings up an amount, with every tax, as the payee's sale. */
export async function ringUpFor(till, payee, amount) {
  const taxIds = (await till.call('shop.taxes')).map(({ id }) => id);
  await till.call('cart.addCustom', { amount, taxIds });
  const bill = await till.bill();
  await till.call('cart.setPayee', { orderId: bill.orderId, payeeId: payee.id });
  return bill;
}

/** What payees have had and kept, by Stripe's own records. */
export function sentAtStripe({ simulator }) {
  const { transfers, applicationFees } = simulator.records();
  return (
    sum(transfers.map((each) => each.amount - each.amount_reversed)) -
    sum(applicationFees.map((each) => each.amount - each.amount_refunded))
  );
}

/** The first payee's balance, once it is shown to agree with Stripe and with the journal. */
export async function checkedBalance(till) {
  const [{ earned, throughStripe, onItsWay, owed }] = await till.call('payees.accounts');
  const inJournal = 0 - (balances(till.db).payees ?? 0);
  if (throughStripe !== sentAtStripe(till) || owed + onItsWay !== inJournal) {
    const figures = { throughStripe, atStripe: sentAtStripe(till), owed, onItsWay, inJournal };
    throw new Error(`The payee’s balance disagrees: ${JSON.stringify(figures)}`);
  }
  return { earned, throughStripe, owed, ...(onItsWay !== 0 && { onItsWay }) };
}
