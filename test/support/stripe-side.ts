import Stripe from 'stripe';

/** The merchant's own hands on the Stripe account, past the station. */
export function dashboardOf({ simulator }) {
  return new Stripe('sk_test_dashboard', {
    httpClient: Stripe.createFetchHttpClient(simulator.fetch),
    maxNetworkRetries: 0,
  }).v1;
}

/** Lists the requests from now on as "POST /v1/…". Those that match `pattern` meet `fault`. */
export function watchRequests({ simulator }, fault, pattern = /./) {
  const seen = [];
  simulator.setFaultSource(({ method, path }) => {
    seen.push(`${method} ${path}`);
    return pattern.test(seen.at(-1)) ? fault : undefined;
  });
  return seen;
}

/** Each intent's status and what it took, oldest first. */
export function intentsAt({ simulator }) {
  return simulator.records().intents.map((intent) => [intent.status, intent.amount_received]);
}

/** Sells one amount by card, and answers the ids that the sale has on both sides. */
export async function sellByCard(till, amount, card) {
  const { orderId } = await till.startCard(amount);
  await till.tap(card);
  const { id: intentId, latest_charge: chargeId } = till.simulator.records().intents.at(-1);
  return { orderId, intentId, chargeId };
}

/** The next card reaches the bank, and from then on nothing is heard until `watchRequests` is called. */
export function goSilentAfterApproval({ simulator }) {
  let isSilent = false;
  simulator.setFaultSource(({ path }) => {
    if (isSilent) return { kind: 'drop_request' };
    isSilent = /processPayment|confirm_payment_intent/.test(path);
    return isSilent ? { kind: 'drop_reply' } : undefined;
  });
}

/** Reads Stripe's events now, as the next poll would. */
export async function hearFromStripe(till) {
  await till.call('feed.check');
  await till.clock.advance();
}

/** Lets the station find out, as it does when the system reports that the network came or went. */
export async function setOffline(till, offline) {
  till.simulator.setOffline(offline);
  await hearFromStripe(till);
}

export async function payByCard(till, { amount, ...card } = {}) {
  await till.call('payments.start', { ...(await till.bill()), amount });
  await till.clock.advance();
  await till.tap(card);
}
