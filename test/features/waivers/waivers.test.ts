import { expect, test } from 'vitest';
import { DAY_MS, HOUR_MS } from '../../../src-main/base/clock.ts';
import { addCustomer, joinTill } from '../../support/customers.ts';
import { send } from '../../support/ledger.ts';
import { openOffline } from '../../support/open-till.ts';
import { publish, sign, waiversOf } from '../../support/waivers.ts';

// The clock starts at 09:00 on 21 December 2026 in the shop's zone.

async function openGym() {
  const till = await openOffline();
  const id = await addCustomer(till);
  const standing = async (at = till) => (await waiversOf(at, id)).standing.is;
  return { till, id, standing };
}

const GUARDIAN = { signerName: 'Pat Quillfeather', guardian: 'Mother' };

test('nobody is turned away until a waiver is required, and then each one has to be signed', async () => {
  const { till, id, standing } = await openGym();
  expect((await waiversOf(till, id)).standing).toMatchObject({ is: 'not_needed', mayEnter: true });

  const climbing = await publish(till);
  const belaying = await publish(till, { title: 'Belaying' });
  await sign(till, id, climbing);
  await sign(till, id, climbing);
  expect(await waiversOf(till, id)).toMatchObject({
    standing: { is: 'missing', mayEnter: false, unsigned: [{ title: 'Belaying' }] },
    signed: [{ title: 'Climbing waiver' }],
  });

  await till.call('waivers.require', { waiverId: belaying.waiverId, isRequired: false });
  expect(await standing()).toBe('signed');
});

test('a new version is signed again only if the owner says so, and the signed text is kept', async () => {
  const { till, id, standing } = await openGym();
  const first = await publish(till, { text: 'I acept <b>the</b> risk.\n\nAll of it.' });
  const { waiverId } = first;
  const strokes = [
    [
      [10, 20],
      [300, 90],
    ],
  ];
  await sign(till, id, first, { strokes });
  await publish(till, { waiverId, text: 'Spelling fixed.' });
  expect(await standing()).toBe('signed');

  await publish(till, { waiverId, text: 'New terms.', mustSignAgain: true });
  const fourth = await publish(till, { waiverId, text: 'New terms, tidied.' });
  expect(await standing()).toBe('outdated');
  await expect(sign(till, id, first)).rejects.toThrow('has just been changed');
  await sign(till, id, fourth);
  expect(await standing()).toBe('signed');

  await till.call('customers.edit', { id, name: 'Zoë Renamed' });
  const { signed } = await waiversOf(till, id);
  const original = signed.find(({ number }) => number === 1);
  expect(signed).toHaveLength(2);
  expect(await till.call('waivers.signedCopy', { id: original.id })).toMatchObject({
    version: { text: 'I acept <b>the</b> risk.\n\nAll of it.' },
    memberName: 'Zoë Quillfeather',
    strokes,
  });
});

test('a guardian signs for a minor, who signs again from midnight on their birthday', async () => {
  const { till, id, standing } = await openGym();
  const version = await publish(till);
  const birthDate = '2008-12-22';
  await expect(sign(till, id, version, { birthDate })).rejects.toThrow('anyone under 18');
  expect((await till.call('memberDetails.get', { customerId: id })).birthDate).toBe('');
  await sign(till, id, version, { birthDate, ...GUARDIAN });

  till.clock.skip(15 * HOUR_MS - 1);
  expect(await standing()).toBe('signed');
  till.clock.skip(1);
  expect(await standing()).toBe('came_of_age');
  await till.call('memberDetails.save', { customerId: id, birthDate: '' });
  expect(await standing()).toBe('came_of_age');
  await expect(sign(till, id, version, { birthDate, ...GUARDIAN })).rejects.toThrow(
    'sign for themselves',
  );
  await sign(till, id, version, { birthDate });
  expect(await standing()).toBe('signed');
});

test('the age is a setting, and a signature made under it never comes to count', async () => {
  const { till, id, standing } = await openGym();
  const version = await publish(till);
  await till.call('waivers.setAdultAge', { age: '16' });
  await sign(till, id, version, { birthDate: '2010-06-01' });
  expect(await standing()).toBe('signed');

  await till.call('memberDetails.save', { customerId: id, birthDate: '2011-06-01' });
  expect(await standing()).toBe('signed_as_minor');
  till.clock.skip(400 * DAY_MS);
  expect(await standing()).toBe('signed_as_minor');
});

test('bad signatures and bad wording are refused with the reason', async () => {
  const { till, id, standing } = await openGym();
  const version = await publish(till);
  const scrawl = Array.from({ length: 5001 }, (_, step) => [step % 600, 9]);
  for (const [flaw, message] of [
    [{ agrees: false }, 'Tick the box'],
    [{ signerName: '  ' }, 'name of whoever signs is needed'],
    [{ birthDate: '' }, 'birth date is needed'],
    [{ birthDate: '2001-02-29' }, 'a real day'],
    [{ birthDate: '2026-12-22', ...GUARDIAN }, 'in the future'],
    [{ strokes: [[[5, 5]]] }, 'too small'],
    [{ strokes: [scrawl] }, 'at most 5000 points'],
  ])
    await expect(sign(till, id, version, flaw)).rejects.toThrow(message);
  expect(await standing()).toBe('missing');

  await expect(publish(till, { text: ' \n' })).rejects.toThrow('The text is needed');
  await expect(publish(till, { text: 'x'.repeat(30_001) })).rejects.toThrow('at most 30000');
  await expect(publish(till, { waiverId: version.waiverId })).rejects.toThrow(
    'Nothing has changed',
  );
  await expect(till.call('waivers.setAdultAge', { age: '1.8' })).rejects.toThrow('13 to 25');
  for (let more = 0; more < 4; more++) await publish(till);
  await expect(publish(till)).rejects.toThrow('At most 5');
});

test('two registers that each published a version agree on what is signed', async () => {
  const { till, id, standing } = await openGym();
  const { waiverId } = await publish(till);
  const other = await joinTill(till);
  await sign(till, id, await publish(till, { waiverId, text: 'Tidied.' }));
  till.clock.skip(HOUR_MS);
  await publish(other, { waiverId, text: 'New terms.', mustSignAgain: true });

  send(till, other);
  send(other, till);

  expect([await standing(), await standing(other)]).toEqual(['outdated', 'outdated']);
  expect(await other.call('waivers.settings')).toEqual(await till.call('waivers.settings'));
  expect(other.verify()).toMatchObject({ ok: true });
});
