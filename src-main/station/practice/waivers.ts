import { addDays } from '../../base/days.ts';
import { requireCustomer } from '../../features/customers/index.ts';
import { saveMemberDetails } from '../../features/member-details/index.ts';
import { shopDay } from '../../features/shop/index.ts';
import { publishWaiver, signWaiver } from '../../features/waivers/index.ts';
import type { Tx } from '../../ledger/index.ts';
import { practiceCustomerId } from './customers.ts';

const TEXT = `This text is for practice. Have your own written for the place where you trade.

Climbing can cause serious injury, even with mats, ropes and care. I take part by my own choice, and I accept that risk.

I will follow the posted rules and what the staff tell me. I will not belay until I have passed the belay check, and I will report loose holds or worn gear at the desk.

I know of no medical reason why I should not climb. If I am hurt, the staff may give first aid and call my emergency contact.`;

/** By their place among the practice customers. The first sixteen take in every member. */
const PEOPLE = 16;
const FAMILY = { parent: 13, signedChild: 11, unsignedChild: 12 };

/** Every member has signed but for one child, whose parent can be asked to. */
export function addPracticeWaivers(tx: Tx): void {
  const version = publishWaiver(tx, { title: 'Climbing waiver', text: TEXT, mustSignAgain: false });
  const nameAt = (place: number): string => requireCustomer(tx.db, practiceCustomerId(place)).name;
  for (let place = 0; place < PEOPLE; place++) {
    const customerId = practiceCustomerId(place);
    const isChild = place === FAMILY.signedChild || place === FAMILY.unsignedChild;
    const birthDate = addDays(
      shopDay(tx.db, tx.now),
      isChild ? -380 * place : -10_700 - 433 * place,
    );
    const contactName = nameAt(isChild ? FAMILY.parent : PEOPLE + (place % 8));
    saveMemberDetails(tx, customerId, {
      birthDate,
      contactName,
      contactRelation: isChild ? 'Parent' : 'Friend',
      contactPhone: `617 555 01${isChild ? 69 : 70 + (place % 8)}`,
    });
    if (place === FAMILY.unsignedChild) continue;
    signWaiver(tx, {
      customerId,
      versionId: version.id,
      birthDate,
      signerName: isChild ? contactName : nameAt(place),
      guardian: isChild ? 'Parent' : null,
      strokes: [],
      agrees: true,
    });
  }
}
