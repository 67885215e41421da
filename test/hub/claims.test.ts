import { expect, test, vi } from 'vitest';
import { openRegisters, ordersOf } from '../support/hub.ts';
import { openTill } from '../support/open-till.ts';
import { sql } from '../support/postgres.ts';
import { sellForCash } from '../support/selling.ts';

const claim = (register, work = (standing) => standing, key = 'card') =>
  register.station.context.hub.claim([key], 'that card', work);

/** Takes the claim, and answers how to let go of it. */
async function hold(register) {
  const [taken, released] = [Promise.withResolvers(), Promise.withResolvers()];
  const holding = claim(register, () => (taken.resolve(), released.promise));
  await taken.promise;
  return () => (released.resolve(), holding);
}

test('a shop with one register asks nobody', async () => {
  expect(await claim(await openTill())).toBe('alone');
});

test('one register at a time holds a key, and the next sees what it did', async () => {
  const [a, b] = await openRegisters(2, { readers: false });
  const release = await hold(a);
  await a.sync();
  await expect(claim(b)).rejects.toThrow('Register A is using that card right now');
  expect(await claim(b, undefined, 'another card')).toBe('claimed');

  await sellForCash(a, '5.00');
  await release();
  await a.sync();
  expect(await claim(b, (standing) => [standing, ordersOf(b).length])).toEqual(['claimed', 1]);
});

test('a claim whose holder went silent leaves the next in doubt, and never free', async () => {
  const [a, b] = await openRegisters(2, { readers: false });
  await claim(a, () => a.line.cut());
  await sql(a.hubUrl, `UPDATE holdfast.claims SET taken_at = taken_at - interval '1 hour'`);
  expect(await claim(b)).toBe('apart');

  a.line.mend();
  await a.sync();
  expect(await claim(b)).toBe('claimed');
});

test('a stalled hub keeps one cashier waiting a second and a half, and the next not at all', async () => {
  const [a] = await openRegisters(2, { readers: false });
  a.line.stall();
  const answered = vi.fn();
  void claim(a).then(answered);

  await a.clock.advance(1499);
  expect(answered).not.toHaveBeenCalled();
  await a.clock.advance(1);
  expect(answered).toHaveBeenCalledWith('apart');
  expect(await claim(a)).toBe('apart');
});
