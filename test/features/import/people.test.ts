import { expect, test } from 'vitest';
import { spendClass } from '../../../src-main/features/memberships/index.ts';
import { holderOf } from '../../../src-main/features/tags/index.ts';
import { filesHolding } from '../../shell/own-shop.ts';
import { customersOf, importLines, previewOf } from '../../support/importing.ts';
import { openOffline } from '../../support/open-till.ts';

test('Shopify’s customers come with their addresses, and a bad email is only a warning', async () => {
  const till = await openOffline();
  const { source, rows } = await importLines(till, 'customers', [
    'Customer ID,First Name,Last Name,Email,Accepts Email Marketing,Default Address Address1,Default Address City,Default Address Zip,Default Address Phone,Phone,Note',
    "'71,Inès,Roca,ines@example.com,yes,2 Mill Rd,Salem,'01970,'+19785550100,,Left-handed",
    "'72,Olle,Berg,olle at home,no,,,,,,",
  ]);

  expect(source).toBe('shopify');
  expect(customersOf(till)).toMatchObject([
    {
      name: 'Inès Roca',
      reference: '71',
      phone: '+19785550100',
      address: '2 Mill Rd\nSalem, 01970',
      notes: 'Left-handed',
    },
    { name: 'Olle Berg', email: '' },
  ]);
  expect(rows[1].warnings).toEqual([expect.stringContaining('email address must be one address')]);
  expect((await till.call('customers.list', { search: '5550100' })).rows).toHaveLength(1);
});

test('the same file keeps later edits, a newer one updates, and a family with one address stays apart', async () => {
  const till = await openOffline();
  const header = 'Name,Email,Phone';
  const file = [header, 'Ada Finch,finch@example.com,5550101'];
  await importLines(till, 'customers', file);
  const [{ id }] = customersOf(till);
  await till.call('customers.edit', { id, phone: '5550199' });

  expect((await importLines(till, 'customers', file)).counts.unchanged).toBe(1);
  expect(customersOf(till)[0].phone).toBe('5550199');
  await importLines(till, 'customers', [header, 'Ada Wren,FINCH@example.com,']);
  const { counts } = await importLines(till, 'customers', [header, 'Bo Finch,finch@example.com,']);

  expect(counts).toMatchObject({ added: 1, warnings: 1 });
  expect(customersOf(till)).toMatchObject([
    { id, name: 'Ada Wren', phone: '5550199' },
    { name: 'Bo Finch' },
  ]);
});

test('an imported customer is erased alone, leaves no trace, and is not brought back by the same file', async () => {
  const till = await openOffline();
  const file = ['Name,Email', 'Quillon Zeb,qz@example.com', 'Una Roe,una@example.com'];
  await importLines(till, 'customers', file);

  await till.call('customers.erase', { id: customersOf(till)[0].id });
  const { rows } = await importLines(till, 'customers', file);

  expect(rows[0].detail).toBe('This customer has been erased.');
  expect(customersOf(till).map(({ name }) => name)).toEqual(['Una Roe']);
  expect(filesHolding(till.folder, 'Quillon', 'qz@example')).toEqual([]);
  expect(till.verify().ok).toBe(true);
});

test('members get their plans, dates, classes and tags, and a newer file restates them', async () => {
  const till = await openOffline();
  await till.call('plans.save', {
    name: 'Monthly',
    price: '60',
    terms: { kind: 'recurring', interval: 'month' },
  });
  const file = (until, left) => [
    'Name,Email,Plan,Paid until,Classes left,Tag',
    `Ada Finch,ada@example.com,monthly,${until},,0042`,
    `Ada Finch,ada@example.com,Yoga 10,,${left},`,
    'Bo Wren,,Monthly,,,0042',
  ];
  const first = file('03/04/2027', 6);
  const held = async () =>
    (await till.call('memberships.of', { customerId: customersOf(till)[0].id })).memberships;
  const figures = async () =>
    (await held()).map(({ paidUntil, classes }) => `${paidUntil} ${classes?.left}`).toSorted();

  expect((await previewOf(till, 'members', first)).question.choice).toBe('dates');
  const { rows, notes } = await importLines(till, 'members', first, { dates: 'day-first' });

  expect(notes[0]).toContain('New plans: Yoga 10.');
  expect(rows[2].warnings).toEqual([
    'Monthly needs a paid-until date, so they get no membership.',
    'The tag was left out. Tag 0042 belongs to row 2.',
  ]);
  expect(holderOf(till.db, '0042').name).toBe('Ada Finch');
  expect(await figures()).toEqual(['2027-04-03 undefined', 'null 6']);

  till.station.context.ledger.write((tx) => spendClass(tx, customersOf(till)[0].id, 'use-1'));
  await importLines(till, 'members', first, { dates: 'day-first' });
  expect(await figures()).toEqual(['2027-04-03 undefined', 'null 5']);

  await importLines(till, 'members', file('2027-05-03', 3));
  expect(await figures()).toEqual(['2027-05-03 undefined', 'null 3']);
  expect(customersOf(till)).toHaveLength(2);
  expect(till.verify().ok).toBe(true);
});
