import { setImmediate as nextTurn } from 'node:timers/promises';

/** How long an import may keep the counter waiting at a time. */
export const SLICE_MS = 8;

/** Long work, which yields wherever it could be interrupted, or a promise to wait for. */
export type Work<Result = void> = Generator<Promise<unknown> | undefined, Result, void>;

export async function inSlices<Result>(work: Work<Result>, signal: AbortSignal): Promise<Result> {
  for (;;) {
    signal.throwIfAborted();
    const until = performance.now() + SLICE_MS;
    do {
      const step = work.next();
      if (step.done) return step.value;
      if (step.value) await step.value;
    } while (performance.now() < until);
    await nextTurn();
  }
}

const STRIDE = 128;

export function* each<Value>(
  values: Iterable<Value>,
  visit: (value: Value, at: number) => void,
): Work {
  let at = 0;
  for (const value of values) {
    visit(value, at);
    if (++at % STRIDE === 0) yield;
  }
}

/** Reads a table a page at a time, in the order of its ids. */
export function* eachPaged<Row extends { readonly id: string }>(
  pageAfter: (id: string, limit: number) => readonly Row[],
  visit: (row: Row) => void,
): Work {
  for (
    let page = pageAfter('', STRIDE);
    page.length > 0;
    page = pageAfter(page.at(-1)?.id ?? '', STRIDE)
  ) {
    page.forEach(visit);
    yield;
  }
}

interface Sortable {
  readonly sortKey: string;
}

/** A stable merge sort, since the built-in one cannot be interrupted. */
export function* sorted<Value extends Sortable>(values: readonly Value[]): Work<Value[]> {
  if (values.length <= 2048) {
    yield;
    return values.toSorted((a, b) => (a.sortKey < b.sortKey ? -1 : Number(a.sortKey > b.sortKey)));
  }
  const left = yield* sorted(values.slice(0, values.length >> 1));
  const right = yield* sorted(values.slice(values.length >> 1));
  const merged: Value[] = [];
  for (let [l, r] = [0, 0]; ;) {
    const [a, b] = [left[l], right[r]];
    if (!a || !b) return merged.concat(left.slice(l), right.slice(r));
    if (a.sortKey <= b.sortKey) l++;
    else r++;
    if (merged.push(a.sortKey <= b.sortKey ? a : b) % 2048 === 0) yield;
  }
}
