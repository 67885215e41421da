import { expect, test } from 'vitest';
import { movementsOn } from '../../../src-main/features/invoices/movements.ts';
import { expectOneShop, race, whileApart } from '../../support/conflicts.ts';
import { pressInAttention, problemsAt } from '../../support/counter-view.ts';
import { PACK } from '../../support/gym.ts';
import { openRegisters, syncAll } from '../../support/hub.ts';
import { addCustomer, collect, invoiceFor, payInCash, standingOf } from '../../support/invoices.ts';
import { refundAmount } from '../../support/returns.ts';
import { stockItem } from '../../support/selling.ts';
import { PINS, hire } from '../../support/staff.ts';

const twoRegisters = () => openRegisters(2, { readers: false, shop: { key: null } });

async function sharedInvoice() {
  const [a, b] = await twoRegisters();
  const id = await invoiceFor(a, await addCustomer(a), '100');
  await syncAll(a, b);
  return { a, b, id };
}

async function sellPlan(till, terms, memberIds) {
  const id = await till.call('plans.save', { name: 'The plan', price: '50', terms });
  const { item } = (await till.call('plans.list')).find((plan) => plan.item.id === id);
  await till.call('cart.add', { variantId: item.variants[0].id });
  const lineId = (await till.call('cart.get')).sale.lastLineId;
  if (memberIds) await till.call('cart.setMembers', { lineId, memberIds });
  await till.call('cart.payCash', await till.bill());
  return lineId;
}

test('an invoice that is paid at one register as it is written off at another is settled once', async () => {
  const { a, b, id } = await sharedInvoice();
  const bill = await collect(a, id);

  const outcomes = await race(
    a.call('cart.payCash', bill),
    b.call('invoices.writeOff', { id, owed: 10000 }),
  );

  expect(outcomes).toEqual(['already_paid', 'done']);
  await expectOneShop([a, b], {});
});

test('an invoice paid at both is given back once', async () => {
  const { a, b, id } = await sharedInvoice();
  await whileApart([a, b], async () => {
    for (const till of [a, b]) await payInCash(till, id);
  });
  await expectOneShop([a, b], { problems: ['INV-A-00001 is overpaid by $100.00'] });

  const presses = [a, b].map((till) => pressInAttention(till, 'Give $100.00 back in cash'));

  expect(await race(...presses)).toEqual(['already_resolved', 'done']);
  await expectOneShop([a, b], { books: { cash: 10000, sales: -10000 } });
});

test.each([
  ['voided', 100, (till, id) => till.call('invoices.void', { id, owed: 10000, restock: false })],
  ['credited 70.00', 40, (till, id) => refundAmount(till, id, '70')],
])('an invoice of 100.00 %s at both ends owing nothing', async (_, extra, credit) => {
  const { a, b, id } = await sharedInvoice();
  await whileApart([a, b], async () => {
    for (const till of [a, b]) await credit(till, id);
  });
  await expectOneShop([a, b], { problems: [`INV-A-00001 was refunded $${extra}.00 too much`] });

  await pressInAttention(a, `Cancel the extra $${extra}.00`);

  await expectOneShop([a, b], { books: { sales: -10000, refunds: 10000 } });
  expect(await standingOf(b, id)).toMatch(/ 0$/);
  expect(movementsOn(b.db, id).reduce((owed, { amount }) => owed + amount, 10000)).toBe(0);
  expect((await b.call('returns.onOrder', { orderId: id })).refundable).toBe(0);
});

test('a credit limit holds in a race, and passing it apart is in Attention', async () => {
  const [a, b] = await twoRegisters();
  const [school, club] = [await addCustomer(a), await addCustomer(a, 'Crag Club')];
  for (const customerId of [school, club])
    await a.call('invoices.setTerms', { customerId, days: '30', creditLimit: '100' });
  await whileApart([a, b], async () => {
    for (const till of [a, b]) await invoiceFor(till, school, '70');
  });
  await expectOneShop([a, b], {
    problems: ['Ridge School is $40.00 over a credit limit of $100.00'],
  });
  await pressInAttention(b, 'Allow it');
  await expectOneShop([a, b], {});

  const staff = await hire(a);
  await syncAll(a, b);
  await staff.signIn('cashier');
  await b.call('staff.signIn', { staffId: staff.ids.cashier, pin: PINS.cashier });
  const outcomes = await race(...[a, b].map((till) => invoiceFor(till, club, '70')));
  expect(outcomes).toEqual(['done', 'needs_approval']);
});

test('a pack’s last class and a pass’s last place, given at two desks, are in Attention', async () => {
  const [a, b] = await twoRegisters();
  const customerId = await addCustomer(a, 'Zoë');
  await sellPlan(a, { ...PACK, classes: '1' }, [customerId]);
  const passId = await sellPlan(a, { kind: 'pass' });
  const visits = [];
  await whileApart([a, b], async () => {
    for (const till of [a, b])
      for (const arrival of [{ customerId }, { customerId: null, passId }])
        visits.push((await till.call('frontDesk.checkIn', arrival)).view.visit.id);
  });
  await expectOneShop([a, b], {
    problems: [
      'Zoë used 1 more class than their pack had',
      'The plan on order A-000002 let in 1 more than it was for',
    ],
  });

  await a.call('frontDesk.undo', { visitId: visits[2] });
  expect(await problemsAt(a)).toHaveLength(1);
  await pressInAttention(a, 'Let it go');

  await expectOneShop([a, b], {});
});

test('a tag given to two people lets the first in, and a barcode given to two items asks which', async () => {
  const [a, b] = await twoRegisters();
  const [zoe, kit] = [await addCustomer(a, 'Zoë'), await addCustomer(a, 'Kit')];
  await whileApart([a, b], async () => {
    await a.call('tags.link', { customerId: zoe, code: 'T100' });
    await a.clock.advance(1000);
    await b.call('tags.link', { customerId: kit, code: 'T100' });
    await stockItem(a, 'Chalk', { barcodes: ['012345678905'] });
    await stockItem(b, 'Tape', { barcodes: ['012345678905'] });
  });
  await expectOneShop([a, b], { problems: ['Tag T100 was given to both Zoë and Kit'] });

  await pressInAttention(b, 'Take it off Kit');

  await expectOneShop([a, b], {});
  expect(await b.call('tags.of', { customerId: zoe })).toMatchObject([{ code: 'T100' }]);
  expect(await b.call('tags.of', { customerId: kit })).toEqual([]);
  const scanned = await b.call('cart.scan', { code: '012345678905' });
  expect(scanned.choices.map(({ item }) => item.name).toSorted()).toEqual(['Chalk', 'Tape']);
});
