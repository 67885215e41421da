import {
  QueryClient,
  type UseQueryResult,
  keepPreviousData,
  notifyManager,
  useInfiniteQuery,
  useQuery,
} from '@tanstack/react-query';
import { bridge } from '../bridge.ts';
import { hrefOf } from '../ui/route.ts';
import { createStore } from '../ui/store.ts';
import { type CallName, type InputArgument, type InputOf, type OutputOf, call } from './client.ts';

// The station is on this computer and says when something changes: no polling, and no waiting
// for the internet.
export const queryClient = new QueryClient({
  defaultOptions: {
    queries: {
      networkMode: 'always',
      retry: false,
      refetchOnWindowFocus: false,
      refetchOnReconnect: false,
    },
  },
});

// By default an answer waits for a timer, and can miss a frame.
notifyManager.setScheduler(queueMicrotask);

export const stationLost = createStore(false);
/** Where to land when the station next reloads the window. Null stays on the same screen. */
export const pathAfterReload = createStore<string | null>(null);

function keyOf(name: CallName, input: unknown): unknown[] {
  return [...name.split('.'), input];
}

async function askAgain(queryKey: string[]): Promise<void> {
  // Invalidating alone would let a first read that is under way stand, though it may be out of date.
  await queryClient.cancelQueries({ queryKey });
  await queryClient.invalidateQueries({ queryKey });
}

/** A hidden window paints nothing, and a call can be waiting for a manager. */
const MAX_HOLD_MS = 100;
let heldTopics: Set<string> | null = null;

/** For a call whose answer is drawn at once: what else it changed is read only after that paint. */
export function drawnFirst<Answer>(answer: Promise<Answer>): Promise<Answer> {
  const topics = (heldTopics ??= new Set());
  function release(): void {
    if (heldTopics !== topics) return;
    heldTopics = null;
    for (const topic of topics) void askAgain([topic]);
  }
  setTimeout(release, MAX_HOLD_MS);
  return answer.finally(() => requestAnimationFrame(() => setTimeout(release)));
}

function onChanged(topic: string): void {
  if (heldTopics) heldTopics.add(topic);
  else void askAgain([topic]);
}

export function followStation(): void {
  bridge.subscribe(({ channel, message }) => {
    if (channel === 'changed') (message as string[]).forEach(onChanged);
    if (channel === 'reload') {
      const path = pathAfterReload.get();
      if (path) history.replaceState(null, '', hrefOf(path));
      location.reload();
    }
    if (channel === 'lost') stationLost.set(true);
    if (channel === 'reopened') {
      stationLost.set(false);
      void askAgain([]);
    }
  });
}

/** Reads a call, and again whenever the station announces the topic that its name starts with. */
export function useStation<Name extends CallName>(
  name: Name,
  ...input: InputArgument<Name>
): UseQueryResult<OutputOf<Name>> {
  return useQuery({ queryKey: keyOf(name, input), queryFn: () => call(name, ...input) });
}

/** Each of these would otherwise be asked for only once the one before it had been drawn. */
export function readAheadOfSell(): void {
  for (const name of ['shop.get', 'hub.summary', 'staff.session', 'cart.get'] as const)
    void queryClient.prefetchQuery({ queryKey: keyOf(name, []), queryFn: () => call(name) });
}

/** Gives `useStation` an answer that came by another call, so that it draws without waiting. */
export function prime<Name extends CallName>(
  name: Name,
  input: InputOf<Name>,
  answer: OutputOf<Name>,
): void {
  queryClient.setQueryData<unknown>(keyOf(name, [input]), answer);
}

/** Call it before a change to the cart. The answer's cart is drawn, unless a read crossed it. */
export function expectCart(): (cart: OutputOf<'cart.get'>) => void {
  const queryKey = keyOf('cart.get', []);
  const reads = (): number | undefined => queryClient.getQueryState(queryKey)?.dataUpdateCount;
  const before = reads();
  return (cart) => {
    if (reads() === before && !queryClient.isFetching({ queryKey }))
      queryClient.setQueryData(queryKey, cart);
  };
}

interface Page<Row> {
  readonly rows: readonly Row[];
  readonly nextOffset: number | null;
}
type PagedName = {
  [Name in CallName]: OutputOf<Name> extends Page<unknown> ? Name : never;
}[CallName];
type RowOf<Name extends PagedName> = OutputOf<Name> extends Page<infer Row> ? Row : never;

export interface Pages<Row> {
  readonly data: readonly Row[] | undefined;
  readonly error: Error | null;
  readonly refetch: () => unknown;
  readonly loadMore: () => void;
}

/** Reads a call that takes `offset` and answers `{ rows, nextOffset }`, as one growing list. */
export function usePages<Name extends PagedName>(
  name: Name,
  input: InputOf<Name>,
): Pages<RowOf<Name>> {
  const query = useInfiniteQuery({
    queryKey: keyOf(name, input),
    queryFn: async ({ pageParam: offset }) => {
      const paged = [Object.assign({ offset }, input)] as InputArgument<Name>;
      return (await call(name, ...paged)) as Page<RowOf<Name>>;
    },
    initialPageParam: 0,
    getNextPageParam: (page) => page.nextOffset,
    placeholderData: keepPreviousData,
    gcTime: 30_000,
  });
  return {
    data: query.data?.pages.flatMap((page) => page.rows),
    error: query.error,
    refetch: query.refetch,
    loadMore() {
      if (query.hasNextPage && !query.isFetching && !query.isError) void query.fetchNextPage();
    },
  };
}
