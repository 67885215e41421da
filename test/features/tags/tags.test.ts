import { expect, test } from 'vitest';
import { filesHolding } from '../../support/bytes.ts';
import { joinTill, merge } from '../../support/customers.ts';
import { openDesk } from '../../support/desk.ts';
import { PACK } from '../../support/gym.ts';
import { rowsOf, send } from '../../support/ledger.ts';
import { hex, textOn } from '../../support/paper.ts';
import { plugInPrinter } from '../../support/printing-till.ts';
import { sellGiftCard } from '../../support/returns.ts';

test('a member has several tags, and a lost one stops working until it is linked again', async () => {
  const desk = await openDesk(PACK);
  const link = (code) => desk.call('tags.link', { customerId: desk.zoe, code });
  const id = await link(' fob-7 ');
  expect(await link('FOB-7')).toBe(id);
  expect(await desk.call('cart.scan', { code: 'fob-7' })).toMatchObject({
    is: 'member',
    customerId: desk.zoe,
  });

  await desk.call('tags.remove', { id });
  expect(await desk.scan('FOB-7')).toMatchObject({
    is: 'unknown',
    formerHolder: 'Zoë Quillfeather',
  });
  expect((await desk.scan('T100')).view.is).toBe('in');
  await link('FOB-7');
  expect((await desk.scan('FOB-7')).view.is).toBe('in');
});

test('a code that means something else is refused as a tag, and says what it means', async () => {
  const desk = await openDesk();
  const variants = [{ name: '', sku: '', barcodes: ['012345678905'], price: '1' }];
  await desk.call('catalog.saveItem', { name: 'Chalk', variants });
  const customerId = await desk.person('Kit');

  for (const [code, message] of [
    ['t100', 'Tag T100 belongs to Zoë Quillfeather.'],
    ['0012345678905', 'is the barcode or SKU of Chalk'],
    [await sellGiftCard(desk.till, '5'), 'gift card'],
    ['B-000999', 'receipt number'],
    [' ', 'Scan the tag'],
    ['7'.repeat(65), 'at most 64 characters'],
  ])
    await expect(desk.call('tags.link', { customerId, code })).rejects.toThrow(message);
  expect(await desk.call('tags.of', { customerId })).toEqual([]);
  expect(await desk.scan('012345678905')).toEqual({ is: 'for_the_counter' });
});

test('a receipt printer is sent the card as a QR code, whose text checks the member in', async () => {
  const desk = await openDesk(PACK);
  const printer = await plugInPrinter(desk.till, { isAutomatic: false, hasDrawer: false });

  expect(await desk.call('tags.printNew', { customerId: desk.zoe })).toBeNull();

  const [bytes] = await printer.next(1);
  // GS ( k, function 80: store a QR code's ten characters.
  const store = hex('1d 28 6b 0d 00 31 50 30');
  const code = bytes.subarray(bytes.indexOf(store) + store.length).toString('ascii', 0, 10);
  expect(code).toMatch(/^M[0-9A-Z]{9}$/);
  expect(textOn(bytes)).toContain('Member card');
  expect((await desk.scan(code)).view.is).toBe('in');
});

test('erasing covers the tags and override reasons of every merged record, and keeps the counts', async () => {
  const desk = await openDesk();
  const duplicate = await desk.person('Zoe Twice');
  await desk.call('tags.link', { customerId: duplicate, code: 'SECRET-FOB' });
  await desk.call('frontDesk.letIn', { customerId: duplicate, reason: 'in hospital' });
  await merge(desk.till, duplicate, desk.zoe);
  expect((await desk.scan('SECRET-FOB')).view.customer.id).toBe(desk.zoe);
  const traces = ['SECRET-FOB', 'in hospital'];
  const left = () => traces.filter((text) => filesHolding(desk.till.folder, text).length > 0);
  expect(left()).toEqual(traces);

  await desk.call('customers.erase', { id: desk.zoe });

  expect(left()).toEqual([]);
  expect(await desk.scan('T100')).toMatchObject({ is: 'unknown', formerHolder: null });
  expect(await desk.today()).toEqual(['Erased customer: No membership · let in by a manager']);
  expect(desk.till.verify().ok).toBe(true);
});

test('two registers that gave one tag to two people agree on the first, and on every visit', async () => {
  const desk = await openDesk(PACK);
  const kit = await desk.person('Kit');
  const { view } = await desk.scan();
  const [here, there] = [desk.till, await joinTill(desk.till)];
  await here.call('tags.link', { customerId: desk.zoe, code: 'BOTH' });
  await here.call('frontDesk.useClass', { customerId: desk.zoe });
  desk.wait(1);
  await there.call('tags.link', { customerId: kit, code: 'BOTH' });
  await there.call('frontDesk.undo', { visitId: view.visit.id });

  send(here, there);
  send(there, here);

  expect(rowsOf(there.db, ['tags', 'visits'])).toEqual(rowsOf(here.db, ['tags', 'visits']));
  expect(await there.call('tags.of', { customerId: kit })).toMatchObject([
    { takenBy: 'Zoë Quillfeather' },
  ]);
  expect((await desk.look()).figures).toMatchObject({ visits: 1, classes: { left: 1 } });
});
