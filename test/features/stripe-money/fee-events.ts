import { eventsOf } from '../../support/ledger.ts';

export const feeEvents = ({ db }) =>
  eventsOf(db).filter(({ type }) => type === 'stripe_fee.charged');
