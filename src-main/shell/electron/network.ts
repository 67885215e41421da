import { session } from 'electron';

/**
 * Requests from main, sent by Chromium. Node's own `fetch` knows neither the system's proxy nor its
 * certificates, so on such a network the page would reach Stripe and the station would not.
 *
 * Chromium may resend a request whose kept-open connection turns out to be closed. That is safe:
 * every POST to Stripe has an idempotency key, and every message to a booking system an id.
 */
export const systemFetch: typeof fetch = (input, init) => {
  const request = new Request(input, init);
  // Stripe's client sets it, and Chromium fails any request that does.
  request.headers.delete('content-length');
  // Kept in memory and apart from the page's, so they share no cookies, cache or connections.
  return session
    .fromPartition('station', { cache: false })
    .fetch(request, { credentials: 'omit', signal: init?.signal ?? request.signal });
};
