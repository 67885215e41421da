import { z } from 'zod';
import { recordId } from '../../base/text.ts';
import { requireCustomer } from '../customers/index.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import { memberDetailsOf } from '../member-details/index.ts';
import { shopDay } from '../shop/index.ts';
import { storage } from './events.ts';
import { signWaiver, signedCopy, typedSigning } from './signing.ts';
import { signedBy, waiverStanding } from './standing.ts';
import {
  adultAge,
  everyWaiver,
  publishWaiver,
  requireVersion,
  setAdultAge,
  switchWaiver,
  typedAge,
  typedWording,
  versionsOf,
} from './wording.ts';

export { signWaiver } from './signing.ts';
export { type WaiverStanding, waiverStanding } from './standing.ts';
export { publishWaiver } from './wording.ts';

export const waiversFeature = defineFeature({
  storage,
  start(context: Context) {
    const { db, ledger, ports } = context;
    // Birth dates, merges and erasures all announce this.
    for (const topic of ['memberDetails', 'customers'])
      context.onChanged(topic, () => context.changed('waivers'));

    /** Whoever was born after this day is a minor today. It is only compared, so 29 February will do. */
    function adultsBornBy(): string {
      const today = shopDay(db, ports.clock.now());
      return `${Number(today.slice(0, 4)) - adultAge(db)}${today.slice(4)}`;
    }

    return {
      handlers: {
        'waivers.settings': handler('change_settings', {}, () => ({
          adultAge: adultAge(db),
          waivers: everyWaiver(db).map(({ id, isRequired }) => ({
            id,
            isRequired,
            versions: versionsOf(db, id),
          })),
        })),
        'waivers.publish': handler('change_settings', typedWording.shape, (typed) =>
          ledger.write((tx) => publishWaiver(tx, typed)),
        ),
        'waivers.require': handler(
          'change_settings',
          { waiverId: recordId, isRequired: z.boolean() },
          ({ waiverId, isRequired }) =>
            ledger.write((tx) => switchWaiver(tx, waiverId, isRequired)),
        ),
        'waivers.setAdultAge': handler('change_settings', { age: typedAge }, ({ age }) =>
          ledger.write((tx) => setAdultAge(tx, age)),
        ),
        'waivers.ofCustomer': handler('view', { customerId: recordId }, ({ customerId }) => ({
          standing: waiverStanding(db, customerId, ports.clock.now()),
          signed: signedBy(db, customerId).map(({ id, title, number, at, byGuardian }) => ({
            id,
            title,
            number,
            at,
            byGuardian: byGuardian === 1,
          })),
        })),
        'waivers.toSign': handler('sell', { customerId: recordId }, ({ customerId }) => ({
          memberName: requireCustomer(db, customerId).label,
          birthDate: memberDetailsOf(db, customerId).birthDate,
          adultsBornBy: adultsBornBy(),
          versions: waiverStanding(db, customerId, ports.clock.now()).unsigned.map(
            ({ versionId }) => requireVersion(db, versionId),
          ),
        })),
        'waivers.sign': handler('sell', typedSigning.shape, (typed) =>
          ledger.write((tx) => signWaiver(tx, typed)),
        ),
        'waivers.signedCopy': handler('view', { id: recordId }, ({ id }) => signedCopy(db, id)),
      },
    };
  },
});
