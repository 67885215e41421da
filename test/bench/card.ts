import assert from 'node:assert/strict';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { findPayment } from '../../src-main/features/payments/index.ts';
import { ledgerPath, openSqlite } from '../../src-main/ledger/index.ts';
import { atCounter, ringUpThree, watchShift } from './counter.ts';
import { Dice } from './names.ts';
import type { Shop } from './shops.ts';
import { mapValues, spread } from './timings.ts';

const WARM_UP = 10;
const PAYMENTS = 100;

async function until(what: string, isSo: () => unknown) {
  const deadline = performance.now() + 30_000;
  while (!isSo()) {
    assert.ok(performance.now() < deadline, what);
    await nextTurn();
  }
}

/** A served shop has paired with a reader that this process's simulator does not have. */
function forgetReader({ folder }: Shop) {
  const sqlite = openSqlite(ledgerPath(folder), {});
  sqlite.exec(`DELETE FROM local_values WHERE key = 'reader'`);
  sqlite.close();
}

/** From Card to the capture. Stripe and the reader answer at once, and the little they take is left in. */
export function measureCard({ large }: Record<string, Shop>) {
  forgetReader(large);
  return atCounter(large, async (till) => {
    const call = till.call.bind(till);
    const dice = new Dice(3);
    await till.addReader();
    const expectShift = await watchShift(call);
    const ms = { toPaid: [], toCaptured: [] };
    for (let count = 0; count < WARM_UP + PAYMENTS; count++) {
      const bill = await ringUpThree(call, large, dice);
      await nextTurn();
      const start = performance.now();
      const id = await call('payments.start', bill);
      await until('the reader asks for a card', () => till.simulator.presentCard());
      await until('the sale is paid', () => findPayment(till.db, id).purpose === 'sale');
      ms.toPaid.push(performance.now() - start);
      await until('the card is captured', () => findPayment(till.db, id).status === 'captured');
      ms.toCaptured.push(performance.now() - start);
      assert.equal(findPayment(till.db, id).captured, bill.due, 'the amount captured');
    }
    await expectShift(WARM_UP + PAYMENTS, 0);
    const details = mapValues(ms, (samples) => spread(samples.slice(WARM_UP)));
    return { figures: { cardOverheadMs: details.toCaptured.median }, details };
  });
}
