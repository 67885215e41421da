import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { createCustomer, updateCustomer } from '../../../src-main/features/customers/index.ts';
import { mergeCustomers } from '../../../src-main/features/customers/edits.ts';
import { searchCustomers } from '../../../src-main/features/customers/search.ts';
import { Refusal } from '../../../src-main/base/refusal.ts';
import { schema } from '../../../src-main/station/features.ts';
import { addCustomer, customerAt, found, joinTill, merge } from '../../support/customers.ts';
import { eventsOf, openLedger, rowsOf, send } from '../../support/ledger.ts';
import { openOffline } from '../../support/open-till.ts';

test('edits on two registers merge field by field, and the later wins a field that both changed', async () => {
  const one = await openOffline();
  const id = await addCustomer(one, { name: 'Kit', phone: '555 0100', notes: 'Old' });
  const other = await joinTill(one);
  await one.call('customers.edit', { id, name: 'Kit Example', notes: 'First' });
  one.clock.skip(1000);
  await other.call('customers.edit', { id, name: 'Kit', phone: '', notes: 'Second' });

  send(one, other);
  send(other, one);

  for (const till of [one, other]) {
    expect(await customerAt(till, id)).toMatchObject({
      name: 'Kit Example',
      phone: '',
      notes: 'Second',
    });
    expect(await found(till, '0100')).toEqual([]);
  }
});

test('opposite merges on two registers leave one customer, the one that the earlier merge kept', async () => {
  const one = await openOffline();
  const [ann, anne] = [
    await addCustomer(one, { name: 'Ann' }),
    await addCustomer(one, { name: 'Anne' }),
  ];
  const other = await joinTill(one);
  await merge(one, ann, anne);
  one.clock.skip(1000);
  await merge(other, anne, ann);

  send(one, other);
  send(other, one);

  expect([await found(one, ''), await found(other, '')]).toEqual([['Anne'], ['Anne']]);
});

const IDS = ['a', 'b', 'c', 'd', 'e'];
const STEPS = {
  edit: (ledger, id, other) =>
    ledger.write((tx) => updateCustomer(tx, id, { name: `Name ${other}`, notes: id })),
  merge: (ledger, id, other) =>
    ledger.write((tx) => mergeCustomers(tx, { duplicateId: id, keptId: other })),
  erase: (ledger, id) => ledger.erase(id),
};

test('any edits, merges and erasures give the same tables in any order of arrival', async () => {
  const ledgers = [0, 1, 2].map(() => openLedger(schema));
  const [someId, register] = [fc.constantFrom(...IDS), fc.nat(2)];
  const step = fc.tuple(
    register,
    fc.constantFrom('edit', 'merge', 'merge', 'merge', 'merge', 'erase'),
    someId,
    someId,
  );
  let run = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 5, maxLength: 10 }), async (steps) => {
      const named = (id) => `${id}${run}`;
      run++;
      const since = ledgers.map(({ db }) => eventsOf(db).length);
      const ownNews = (at) =>
        eventsOf(ledgers[at].db)
          .slice(since[at])
          .filter(({ station }) => station === ledgers[at].identity.stationId);
      ledgers[0].write((tx) =>
        IDS.forEach((id) => createCustomer(tx, { name: named(id) }, named(id))),
      );
      ledgers[1].receive(ownNews(0));
      ledgers[2].receive(ownNews(0));
      for (const [at, name, id, other] of steps) {
        try {
          STEPS[name](ledgers[at], named(id), named(other));
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
        }
      }
      for (const [at, ledger] of ledgers.entries())
        for (const ahead of [1, 2]) ledger.receive(ownNews((at + ahead) % 3));

      const [first, ...rest] = ledgers.map(({ db }) => ({
        ...rowsOf(db, ['customers', 'customer_merges']),
        found: searchCustomers(db, 'name', 500)
          .map(({ id }) => id)
          .toSorted((a, b) => a.localeCompare(b)),
      }));
      expect(rest).toEqual([first, first]);
      const keptOf = new Map(first.customers.map((row) => [row.id, row.kept_id]));
      for (const row of first.customer_merges)
        expect(keptOf.get(row.duplicate_id)).toBe(keptOf.get(row.into_id));
      for (const kept of keptOf.values()) expect(keptOf.get(kept)).toBe(kept);
    }),
    { seed: 5, numRuns: 20 },
  );
});
