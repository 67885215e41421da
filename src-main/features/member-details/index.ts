import { recordId } from '../../base/text.ts';
import type { WithCustomers } from '../customers/index.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import { shopDay } from '../shop/index.ts';
import { ageOn, memberDetailsOf, saveMemberDetails, typedMemberDetails } from './details.ts';
import { storage } from './events.ts';
import { erasePhotos, photoOf, sentPhoto, setPhoto } from './photo.ts';

export { ageOn, memberDetailsOf, saveMemberDetails, typedBirthDate } from './details.ts';
export { isPhoto } from './photo.ts';

export const memberDetailsFeature = defineFeature({
  storage,
  start({ db, ledger, ports, customers }: Context & WithCustomers) {
    customers.onErase(erasePhotos);
    customers.onMerge((tx) => tx.changed('memberDetails'));
    return {
      handlers: {
        'memberDetails.get': handler('view', { customerId: recordId }, ({ customerId }) => {
          const details = memberDetailsOf(db, customerId);
          const today = shopDay(db, ports.clock.now());
          return { ...details, age: details.birthDate ? ageOn(details.birthDate, today) : null };
        }),
        'memberDetails.save': handler(
          'sell',
          { customerId: recordId, ...typedMemberDetails.shape },
          ({ customerId, ...details }) =>
            ledger.write((tx) => saveMemberDetails(tx, customerId, details)),
        ),
        'memberDetails.photo': handler('view', { customerId: recordId }, ({ customerId }) =>
          photoOf(db, customerId),
        ),
        'memberDetails.setPhoto': handler(
          'sell',
          { customerId: recordId, image: sentPhoto.nullable() },
          ({ customerId, image }) => ledger.write((tx) => setPhoto(tx, customerId, image)),
        ),
      },
    };
  },
});
