import { expect, test } from 'vitest';
import { filesHolding } from '../../support/bytes.ts';
import { addCustomer, joinTill, merge } from '../../support/customers.ts';
import { send } from '../../support/ledger.ts';
import { openOffline, openTill } from '../../support/open-till.ts';
import { photoWith, publish, sign, waiversOf } from '../../support/waivers.ts';

const CONTACT = {
  contactName: 'Ottoline Nextofkin',
  contactRelation: 'Godmother',
  contactPhone: '617 555 0177',
};

const left = (till, texts) => texts.filter((text) => filesHolding(till.folder, text).length > 0);
const detailsOf = (till, customerId) => till.call('memberDetails.get', { customerId });
const save = (till, customerId, more) => till.call('memberDetails.save', { customerId, ...more });
const photoOf = (till, customerId) => till.call('memberDetails.photo', { customerId });
const setPhoto = (till, customerId, image) =>
  till.call('memberDetails.setPhoto', { customerId, image });

/** Gives a customer one of everything, and answers the texts that it leaves on disk. */
async function fillIn(till, id, version) {
  const photo = photoWith('a face');
  const signature = {
    birthDate: '2015-03-09',
    signerName: 'Gwen Guardian',
    guardian: 'Stepfather',
  };
  const line = [
    [123, 45],
    [567, 89],
  ];
  await save(till, id, CONTACT);
  await setPhoto(till, id, photo);
  await sign(till, id, version, { ...signature, strokes: [line] });
  return [photo, JSON.stringify(line), ...Object.values({ ...CONTACT, ...signature })];
}

test('a photo is a small JPEG, and one that is replaced or removed leaves the disk', async () => {
  const till = await openOffline();
  const id = await addCustomer(till);
  const [first, second] = [photoWith('first'), photoWith('second', 512)];
  await setPhoto(till, id, first);
  for (const [image, message] of [
    ['data:image/svg+xml,<svg/>', 'must be a JPEG'],
    [`data:image/jpeg;base64,${btoa('only some words')}`, 'must be a JPEG'],
    [first.slice(0, -8), 'must be a JPEG'],
    [`${first}" title="x`, 'must be a JPEG'],
    [photoWith('wide', 513), 'at most 512 pixels'],
    [photoWith('x'.repeat(100_000)), 'at most 100 kB'],
  ])
    await expect(setPhoto(till, id, image)).rejects.toThrow(message);
  expect(await photoOf(till, id)).toBe(first);

  await setPhoto(till, id, second);
  expect(left(till, [first, second])).toEqual([second]);
  await setPhoto(till, id, null);
  expect([await photoOf(till, id), left(till, [second])]).toEqual([null, []]);
  expect(till.verify()).toMatchObject({ ok: true });
});

test('an age turns on the birthday, and a contact needs a number to ring', async () => {
  const till = await openOffline();
  const id = await addCustomer(till);
  await save(till, id, { birthDate: '2000-12-22' });
  expect((await detailsOf(till, id)).age).toBe(25);
  await save(till, id, { birthDate: '2000-12-21' });
  await expect(save(till, id, { contactName: 'Pat' })).rejects.toThrow('needs a phone number');
  await expect(save(till, id, { contactPhone: 'ask' })).rejects.toThrow('four digits');
  await expect(save(till, id, { birthDate: '0200-01-01' })).rejects.toThrow('1900 or later');
  expect(await detailsOf(till, id)).toMatchObject({ age: 26, contactName: '' });
});

test('a merge keeps the duplicate’s photo, details and waiver, and they can still be cleared', async () => {
  const till = await openOffline();
  const [kept, duplicate] = [await addCustomer(till), await addCustomer(till)];
  const [photo] = await fillIn(till, duplicate, await publish(till));

  await merge(till, duplicate, kept);

  expect(await photoOf(till, kept)).toBe(photo);
  expect(await detailsOf(till, kept)).toEqual({ ...CONTACT, birthDate: '2015-03-09', age: 11 });
  expect((await waiversOf(till, kept)).standing.is).toBe('signed');
  const blank = { birthDate: '', contactName: '', contactRelation: '', contactPhone: '' };
  await save(till, kept, blank);
  expect(await detailsOf(till, kept)).toEqual({ ...blank, age: null });
});

test('erasing a customer leaves no byte of their photo, details or signature', async () => {
  const till = await openOffline();
  const version = await publish(till);
  const [kept, duplicate] = [await addCustomer(till), await addCustomer(till)];
  const bystander = await addCustomer(till, { name: 'Kit Bystander' });
  await sign(till, bystander, version, { signerName: 'Kit Bystander' });
  const theirs = [...(await fillIn(till, duplicate, version)), 'uillfeather'];
  await merge(till, duplicate, kept);
  expect(left(till, theirs)).toEqual(theirs);

  await till.call('customers.erase', { id: kept });

  expect(left(till, theirs)).toEqual([]);
  expect((await waiversOf(till, kept)).signed).toEqual([]);
  expect((await waiversOf(till, bystander)).standing.is).toBe('signed');
  expect(till.verify()).toMatchObject({ ok: true });
  await expect(setPhoto(till, kept, photoWith('again'))).rejects.toThrow('has been erased');
});

test('what another register added before it heard of the erasure goes from both', async () => {
  const one = await openOffline();
  const version = await publish(one);
  const id = await addCustomer(one);
  const other = await joinTill(one);
  await one.call('customers.erase', { id });
  const theirs = await fillIn(other, id, version);

  send(other, one);
  await one.clock.advance();
  expect(left(one, theirs)).toEqual([]);
  send(one, other);
  await one.clock.advance();
  expect(left(other, theirs)).toEqual([]);
});

test('the audit says that a replaced photo was erased', async () => {
  const till = await openTill();
  const customerId = await till.call('customers.add', { name: 'Ana' });
  for (const mark of ['first', 'second'])
    await till.call('memberDetails.setPhoto', { customerId, image: photoWith(mark) });

  const { rows } = await till.call('audit.list', {});
  expect(rows.map(({ text }) => text).filter((text) => text.includes('erased'))).toEqual([
    'A customer’s photo erased',
  ]);
});
