import { expect, test } from 'vitest';
import { playDay } from './play.ts';

const played = new Map();

function playOnce(seed) {
  if (!played.has(seed)) played.set(seed, playDay(seed));
  return played.get(seed);
}

test.each([1, 2, 3])('day %i holds every invariant', async (seed) => {
  const { failure, counts } = await playOnce(seed);

  expect(failure).toBeNull();
  expect(counts.captured).toBeGreaterThan(5);
  expect(counts['network faults']).toBeGreaterThan(0);
});

test('a seed plays the same day every time', async () => {
  const [first, second] = [await playOnce(3), await playDay(3)];

  expect(second.story).toEqual(first.story);
});

test.each([
  ['idempotency-key', /has 2 intents|A refund was made twice/, 4],
  ['look-before-resend', /has 2 intents/, 4],
  ['outbox-recovery', /is stranded|Captures differ/, 25],
])('the harness notices a station without %s', async (safeguard, complaint, from) => {
  let said = '';
  // A missing safeguard can break another invariant first, so the search goes on to the one it guards.
  for (let seed = from; seed < from + 30 && !complaint.test(said); seed++)
    said = (await playDay(seed, safeguard)).failure?.message ?? '';

  expect(said).toMatch(complaint);
});
