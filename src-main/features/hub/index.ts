import { MAX_ADDRESS_LENGTH } from '../../hub/index.ts';
import { requiredLine } from '../../base/text.ts';
import type { WithAttention } from '../attention/index.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import { registerLetter } from '../registers/index.ts';
import { shopFounded } from '../shop/index.ts';
import { Hub } from './hub.ts';
import { carryMembershipOver, refuseWhileJoining } from './membership.ts';
import { hubProblems } from './problems.ts';
import { statusOf, summaryOf } from './status.ts';

export type { Standing } from './claims.ts';
export type { Hub } from './hub.ts';
export { changeMembership, membership, refuseWhileJoining } from './membership.ts';
export { type HubStatus, type HubSummary, type RegisterView, statusOf } from './status.ts';
export { type Exchanged, type Progress, Sync } from './sync.ts';
export { type RejoinAs, type WayBack, findWayBack, needsWayBack } from './way-back.ts';

export interface WithHub {
  readonly hub: Hub;
}

export const hubAddressInput = requiredLine('The hub’s address', MAX_ADDRESS_LENGTH);

export const hubFeature = defineFeature({
  afterRestore: carryMembershipOver,
  async start(context: Context & WithAttention) {
    const { ledger, attention } = context;
    const hub = new Hub(context);
    await hub.resume();
    ledger.onAppend(shopFounded, ({ db }) => refuseWhileJoining(db));
    attention.watch(['hub'], () => hubProblems(context, hub));
    return {
      provides: { hub },
      handlers: {
        'hub.summary': handler('unattended', {}, () => summaryOf(ledger, hub.sync)),
        'hub.status': handler('view', {}, () => statusOf(ledger, hub.sync)),
        'hub.sync': handler('view', {}, () => hub.syncNow()),
        'hub.connect': handler('change_settings', { address: hubAddressInput }, ({ address }) =>
          hub.connect(address),
        ),
        'hub.disconnect': handler('change_settings', {}, () => hub.disconnect()),
        /** With a letter, gives that register a new address, and lets it back in if it was revoked. */
        'hub.addRegister': handler(
          'change_settings',
          { letter: registerLetter.optional() },
          ({ letter }) => hub.addRegister(letter ?? null),
        ),
        'hub.revoke': handler('change_settings', { letter: registerLetter }, ({ letter }) =>
          hub.revoke(letter),
        ),
      },
    };
  },
});
