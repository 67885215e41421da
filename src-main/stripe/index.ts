export {
  type StripeAccount,
  checkKey,
  checkKeyForPayees,
  modeOfKey,
  retrieveAccount,
} from './account.ts';
export {
  type ConnectedAccount,
  STANDINGS,
  type Standing,
  connectedAccountsSince,
  createExpressAccount,
  createOnboardingLink,
  retrieveConnectedAccount,
} from './accounts.ts';
export { toStripeAmount, whyNotChargeable } from './amounts.ts';
export {
  type BalanceLine,
  type Funds,
  type LineKind,
  type LinePage,
  type Payout,
  linePage,
  payoutsSince,
  retrieveFunds,
} from './balance.ts';
export {
  createCustomer,
  customerExists,
  customersTagged,
  deleteCustomer,
  updateCustomer,
} from './customers.ts';
export {
  type ObjectReference,
  type PaymentReference,
  type Reversal,
  type Routing,
  actingFor,
  routingToPayees,
} from './connect.ts';
export { type ConnectionOptions, type Reach, StripeConnection } from './connection.ts';
export { type Dispute, disputesSince, retrieveDispute } from './disputes.ts';
export { StripeFailure, isRejection, nullIfMissing } from './failure.ts';
export {
  type CardDetails,
  type Intent,
  type PaymentTag,
  metadataOf,
  tagOf,
} from './intent-shape.ts';
export {
  cancelIntent,
  captureIntent,
  createIntent,
  detachCard,
  intentsSince,
  retrieveIntent,
} from './intents.ts';
export {
  type Address,
  type Location,
  createLocation,
  listLocations,
  offerTips,
} from './locations.ts';
export {
  type Notice,
  type ObjectNotice,
  BILLING_EVENTS,
  PAYMENT_EVENTS,
  WATCHED_EVENTS,
  noticesSince,
  readWebhook,
} from './notices.ts';
export {
  activePaymentLinks,
  createPaymentLink,
  deactivatePaymentLink,
  retrievePaymentLink,
} from './payment-links.ts';
export {
  type ReaderActions,
  type ReaderActivity,
  type ReaderCart,
  type ReaderRefundOptions,
  readerActions,
  readerRefundOptions,
} from './reader-actions.ts';
export {
  type Reader,
  createConnectionToken,
  listReaders,
  presentTestCard,
  TEST_CARD_NUMBERS,
  registerReader,
  removeReader,
  renameReader,
} from './readers.ts';
export { type Refund, createRefund, refundsOf, refundsSince } from './refunds.ts';
export { confirmWithSavedCard, createSavedCardIntent } from './saved-card-intents.ts';
export {
  type KeptCard,
  cancelSetup,
  cardGeneratedBy,
  createSetup,
  forgetCard,
  retrieveCard,
  retrieveSetup,
} from './saved-cards.ts';
export { type BilledTax, digestOf, priceFor, taxOfRate, taxRatesFor } from './recurring-prices.ts';
export { type Bill, type BillEnding, billsOf, takeOverBill } from './renewal-bills.ts';
export {
  type MembershipTag,
  type NewSubscription,
  type Subscription,
  cancelSubscription,
  createSubscription,
  membershipTagOf,
  subscriptionsOf,
  updateSubscription,
} from './subscriptions.ts';
export {
  type HostedSession,
  type PageTerms,
  createPaymentSession,
  createSetupSession,
  expireSession,
  openSessions,
  retrieveSession,
  sessionsOfLink,
} from './sessions.ts';
export {
  type ConnectMovement,
  MOVEMENT_KINDS,
  type Routed,
  movementsOf,
  routeOfIntent,
  sentToPayeesSince,
} from './transfers.ts';
