import { expect } from 'vitest';
import { balances } from '../../src-main/ledger/index.ts';
import { schema } from '../../src-main/station/features.ts';
import { problemsAt } from './counter-view.ts';
import { expectSameTables, syncAll } from './hub.ts';
import { eventsOf, rowsOf } from './ledger.ts';
import { openTill } from './open-till.ts';

/** Puts the registers in step, and runs `work` while none can reach the hub. */
export async function whileApart(registers, work) {
  await syncAll(...registers);
  for (const { line } of registers) line.cut();
  await work();
  for (const { line } of registers) line.mend();
  await syncAll(...registers);
}

/** Each call's refusal code, or "done", sorted. */
export async function race(...calls) {
  const results = await Promise.allSettled(calls);
  return results.map((result) => String(result.reason?.code ?? 'done')).toSorted();
}

/** The registers agree, and so does one that hears all of the newest chain before any of the oldest. */
export async function expectOneShop(registers, { problems = [], books }) {
  await syncAll(...registers);
  expectSameTables(...registers);
  const [first] = registers;
  const late = await openTill({ shop: null, clock: first.clock });
  const chains = [...Map.groupBy(eventsOf(first.db), ({ station }) => station).values()];
  late.station.context.ledger.receive(chains.toReversed().flat());
  expect(rowsOf(late.db, schema.projections)).toEqual(rowsOf(first.db, schema.projections));
  for (const register of registers) expect(await problemsAt(register)).toEqual(problems);
  if (books) expect(balances(first.db)).toEqual(books);
}
