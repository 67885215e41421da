import { addPlan, goTo, ringUpPlan, signUp, standing } from '../support/billing.ts';
import { addCustomer } from '../support/customers.ts';
import { importLines } from '../support/importing.ts';
import { giveBack } from '../support/returns.ts';
import { payCash } from '../support/selling.ts';
import { photoWith, publish, sign } from '../support/waivers.ts';

export async function frontDesk(till) {
  const file = (left) => [
    'Name,Email,Plan,Classes left',
    `Ada Finch,ada@example.com,Yoga 10,${left}`,
  ];
  for (const left of [6, 8]) await importLines(till, 'members', file(left));
  const [{ id: ada }] = (await till.call('customers.list', { search: 'Ada Finch' })).rows;
  await till.call('memberDetails.save', { customerId: ada, birthDate: '1990-05-17' });
  await till.call('memberDetails.setPhoto', { customerId: ada, image: photoWith('Ada') });
  for (const code of ['T100', 'T101']) await till.call('tags.link', { customerId: ada, code });
  const [lost] = await till.call('tags.of', { customerId: ada });
  await till.call('tags.remove', { id: lost.id });

  await till.call('waivers.setAdultAge', { age: '16' });
  await publish(till);
  const [version] = (await till.call('waivers.toSign', { customerId: ada })).versions;
  await sign(till, ada, version, { signerName: 'Ada Finch' });
  await till.call('frontDesk.checkIn', { customerId: ada });
  const [{ id: visitId }] = (await till.call('frontDesk.today')).rows;
  await till.call('frontDesk.undo', { visitId });

  // With a pass the visit itself takes no class, so one can be added to it.
  const plan = await till.call('plans.save', { name: 'Day', price: '15', terms: { kind: 'pass' } });
  const { item } = (await till.call('plans.list')).find(({ item }) => item.id === plan);
  await till.call('frontDesk.startSale', { customerId: ada, variantId: item.variants[0].id });
  await payCash(till);
  await till.call('frontDesk.checkIn', { customerId: ada });
  await till.call('frontDesk.useClass', { customerId: ada });

  const visitor = await addCustomer(till, { name: 'First Visit' });
  await till.call('frontDesk.letIn', { customerId: visitor, reason: 'Trying it out' });
  await till.call('waivers.require', { waiverId: version.waiverId, isRequired: false });
}

export async function memberships(till) {
  const monthly = await addPlan(till, 'Monthly', '60');
  const family = await addPlan(till, 'Family', '90', { people: '3' });
  await till.call('billing.editRules', { graceDays: '5' });

  const { id, customerId } = await signUp(till, { plan: monthly, name: 'Steady Member' });
  const move = { id, variantId: family };
  const { cost } = await till.call('billing.quoteChange', move);
  await till.call('billing.changePlan', { ...move, cost });
  await payCash(till);
  const child = await addCustomer(till, { name: 'Young Member' });
  await till.call('memberships.setMembers', { id, memberIds: [customerId, child] });
  await till.call('memberships.freeze', { id, from: '2027-01-04', lastDay: '2027-01-10' });
  await till.call('memberships.resume', { id });
  await till.call('memberships.cancel', { id, when: 'period_end' });
  await till.call('memberships.keep', { id });

  await till.call('frontDesk.checkIn', { customerId });

  const { bill } = await ringUpPlan(till, monthly, 'Brief Member');
  await payCash(till);
  await giveBack(till, bill.orderId, 0);

  const late = await ringUpPlan(till, monthly, 'Late Member');
  const { orderId } = late.bill;
  await payCash(till);
  const { wording } = await till.call('billing.cardOffer', { orderId });
  const saving = till.call('billing.tapCard', { orderId, wording });
  await till.clock.advance();
  await till.tap();
  await saving;
  const { card } = await till.call('billing.of', { id: late.id });
  till.simulator.setDecline(card.id, 'insufficient_funds');

  await goTo(till, '2027-01-22');
  await till.call('invoices.writeOff', { id: standing(till, late).orderId, owed: 6375 });
  await till.clock.advance();
}
