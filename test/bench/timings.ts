export const rounded = (value: number) => Number(value.toFixed(value < 10 ? 2 : 1));

/** By nearest rank, so it is always one of the samples. */
export function percentile(samples: readonly number[], share: number) {
  if (samples.length === 0) throw new Error('Nothing was measured');
  return samples.toSorted((a, b) => a - b)[Math.ceil(share * samples.length) - 1];
}

export function spread(samples: readonly number[]) {
  const [median, p95, max] = [0.5, 0.95, 1].map((share) => rounded(percentile(samples, share)));
  return { samples: samples.length, median, p95, max };
}

export async function timed(work: () => unknown) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function mapValues<From, To>(record: Record<string, From>, map: (value: From) => To) {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value)]));
}
