import { counterCustomerId } from '../../../src-main/features/sales/index.ts';
import { billOf } from '../counter-moves.ts';
import { nameMember } from '../membership-moves.ts';

/** A plan needs one, and the one it had may have been erased. */
async function nameCustomer(register) {
  const sale = register.look();
  if (!sale?.lines.some(({ grants }) => grants) || counterCustomerId(register.till.db)) return;
  const customerId = await register.press('customers.add', { name: 'Payer' });
  if (customerId) await register.press('cart.setCustomer', { customerId });
}

function endingOf(sale) {
  if (sale.order) return ['cart.setAside'];
  if (sale.finishedAs && sale.tenders.length === 0) return ['cart.clear'];
  return ['cart.payCash', billOf(sale)];
}

/** Takes cash for the open sale and each parked one that comes back. Answers whether it could. */
export async function finishSalesOn(register) {
  const refused = new Set();
  for (let setbacks = 0; setbacks < 3;) {
    await nameMember(register);
    await nameCustomer(register);
    const { sale, aside } = await register.press('cart.get');
    const orderId = aside.find((parked) => !refused.has(parked.orderId))?.orderId;
    if (sale) {
      if ((await register.press(...endingOf(sale))) === undefined) setbacks++;
    } else if (!orderId) return true;
    else if ((await register.press('cart.resume', { orderId })) === undefined) refused.add(orderId);
  }
  return false;
}
