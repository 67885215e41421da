import { z } from 'zod';
import { Refusal } from '../../base/refusal.ts';
import { recordId, requiredLine, typedLine } from '../../base/text.ts';
import { type Tx, localValue } from '../../ledger/index.ts';
import type { WithAttention } from '../attention/index.ts';
import { findCustomer, requireCustomer, searchCustomers } from '../customers/index.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import type { WithHub } from '../hub/index.ts';
import { membershipsOnOrder, standingOf } from '../memberships/index.ts';
import { PAGE_SIZE, pageOf, pageOffset } from '../paging.ts';
import { identify, scanInput } from '../scanning/index.ts';
import { shopDay } from '../shop/index.ts';
import { formerHolderOf, holderOf } from '../tags/index.ts';
import { type Arrival, admissionOf } from './admission.ts';
import { startSale } from './fixes.ts';
import { sparePassOn, sparePasses } from './passes.ts';
import { overusedPassProblems } from './problems.ts';
import { type Visit, countOn, visitsOf, visitsOn } from './queries.ts';
import { storage } from './tables.ts';
import { type DeskView, type VisitRow, deskView, standingWords, visitRow } from './views.ts';
import { type Attempt, checkIn, letIn, takeClass, undoVisit } from './visits.ts';
import { waiverCheck } from './waiver.ts';

export { visitClassAdded, visitOverridden, visitRecorded, visitUndone } from './events.ts';
export { unpaidRenewal } from './fixes.ts';
export { visitsByHour } from './queries.ts';
export { checkIn } from './visits.ts';
export { OBSTACLE_WORDS } from './wording.ts';

export type Sound = 'in' | 'again' | 'flagged' | 'refused' | 'unknown';

export interface Answer {
  readonly is: 'answer';
  readonly view: DeskView;
  readonly isRepeat: boolean;
  /** Null while this register is muted. */
  readonly sound: Sound | null;
}

type Scanned =
  | Answer
  | { readonly is: 'unknown'; readonly formerHolder: string | null; readonly sound: Sound | null }
  /** What was typed matches more than one person. */
  | { readonly is: 'several' }
  /** Goods, a receipt or a gift card, which are the counter's to deal with. */
  | { readonly is: 'for_the_counter' };

const MAX_MATCHES = 20;

const muted = localValue('front-desk-muted', z.boolean());

const guestOf = { hostId: recordId.optional(), passId: recordId.optional() };
const arrivalShape = { customerId: recordId.nullable(), ...guestOf };

function soundOf(view: DeskView, isRepeat: boolean): Sound {
  if (view.is !== 'in') return 'refused';
  if (isRepeat) return 'again';
  return view.caution ? 'flagged' : 'in';
}

export const frontDeskFeature = defineFeature({
  storage,
  start(context: Context & WithAttention & WithHub) {
    const { db, ledger, ports } = context;
    const now = (): number => ports.clock.now();
    const audible = (sound: Sound): Sound | null => (muted.read(db) ? null : sound);
    const rowsOf = (visits: Visit[]): VisitRow[] => visits.map((visit) => visitRow(db, visit));
    for (const topic of ['memberships', 'customers', 'orders', 'waivers'])
      context.onChanged(topic, () => context.changed('frontDesk'));

    function known(arrival: Arrival): Arrival {
      if (!arrival.customerId && !arrival.passId)
        throw new Refusal('needs_name', 'Choose who is coming in.');
      const customerId = arrival.customerId && requireCustomer(db, arrival.customerId).id;
      return { ...arrival, customerId };
    }

    /** One transaction decides, records and words the answer. */
    function answer(arrival: Arrival, attempt: (tx: Tx) => Attempt): Answer {
      return ledger.write((tx) => {
        const { visitId, isRepeat } = attempt(tx);
        const view = deskView(db, { ...arrival, ...(visitId && { visitId }) }, tx.now);
        return { is: 'answer', view, isRepeat, sound: audible(soundOf(view, isRepeat)) };
      });
    }

    function admit(arrival: Arrival): Answer {
      return answer(arrival, (tx) => checkIn(tx, arrival));
    }

    function scan({ isTyped, ...read }: { code: string; isTyped: boolean }): Scanned {
      // Here a tag comes first, should an item have been given the same code since.
      const holder = holderOf(db, read.code);
      if (holder) return admit({ customerId: holder.id });
      // A scanned code is never searched for: it could be part of somebody's phone number.
      const [match, another] = isTyped ? searchCustomers(db, read.code, 2) : [];
      if (match) return another ? { is: 'several' } : admit({ customerId: match.id });
      const meaning = identify(db, read);
      if (meaning.is === 'member') return admit({ customerId: meaning.customerId });
      if (meaning.is !== 'unknown') return { is: 'for_the_counter' };
      const formerHolder = formerHolderOf(db, read.code)?.label ?? null;
      return { is: 'unknown', formerHolder, sound: audible('unknown') };
    }

    // Not on `frontDesk`, which every check-in announces. Attention looks each minute anyway.
    context.attention.watch([], () =>
      context.hub.isShared ? overusedPassProblems(db, now()) : [],
    );

    return {
      handlers: {
        'frontDesk.scan': handler(
          'sell',
          { ...scanInput, isTyped: z.boolean().default(false) },
          scan,
        ),
        /** Tags alone. Anybody may be looking at a locked register, so it gives no name or reason. */
        'frontDesk.scanLocked': handler('unattended', scanInput, (read) => {
          const holder = holderOf(db, read.code) ?? holderOf(db, read.otherReading ?? '');
          if (!holder) return null;
          const { view, sound } = admit({ customerId: holder.id });
          return { customerId: holder.id, isIn: view.is === 'in', sound };
        }),
        'frontDesk.checkIn': handler('sell', arrivalShape, (arrival) => admit(known(arrival))),
        'frontDesk.letIn': handler(
          'let_in',
          { customerId: recordId, ...guestOf, reason: requiredLine('The reason', 200) },
          ({ reason, ...asked }) => {
            const arrival = { ...asked, customerId: requireCustomer(db, asked.customerId).id };
            return answer(arrival, (tx) => letIn(tx, arrival, reason));
          },
        ),
        'frontDesk.useClass': handler('sell', { customerId: recordId }, (arrival) =>
          answer(arrival, (tx) => takeClass(tx, arrival.customerId)),
        ),
        'frontDesk.undo': handler('sell', { visitId: recordId }, ({ visitId }) =>
          ledger.write((tx) => undoVisit(tx, visitId)),
        ),
        /** Answers whether somebody else's sale was parked to make room. */
        'frontDesk.startSale': handler(
          'sell',
          {
            customerId: recordId,
            variantId: recordId.optional(),
            memberIds: z.array(recordId).max(100).readonly().optional(),
          },
          (wanted) =>
            ledger.write((tx) =>
              startSale(tx, { ...wanted, customerId: requireCustomer(db, wanted.customerId).id }),
            ),
        ),
        'frontDesk.setMuted': handler('sell', { isMuted: z.boolean() }, ({ isMuted }) =>
          ledger.write((tx) => {
            muted.write(db, isMuted);
            tx.changed('frontDesk');
          }),
        ),

        'frontDesk.look': handler(
          'view',
          { ...arrivalShape, visitId: recordId.optional() },
          (subject) => deskView(db, subject, now()),
        ),
        /** The best matches, as one page. */
        'frontDesk.search': handler(
          'view',
          { search: typedLine('The search', 200), offset: pageOffset },
          (asked) => ({
            nextOffset: null,
            rows: searchCustomers(db, asked.search, MAX_MATCHES).map((customer) => {
              const standing = standingOf(db, customer.id, now());
              return { ...customer, standing: standingWords(db, standing) };
            }),
          }),
        ),
        'frontDesk.get': handler('view', {}, () => ({
          today: countOn(db, shopDay(db, now())),
          isMuted: muted.read(db) ?? false,
        })),
        'frontDesk.today': handler('view', { offset: pageOffset }, ({ offset }) =>
          pageOf(rowsOf(visitsOn(db, shopDay(db, now()), offset, PAGE_SIZE)), offset),
        ),
        'frontDesk.visitsOf': handler(
          'view',
          { customerId: recordId, offset: pageOffset },
          ({ customerId, offset }) =>
            pageOf(rowsOf(visitsOf(db, customerId, offset, PAGE_SIZE)), offset),
        ),
        'frontDesk.passes': handler('view', {}, () => ({
          spare: sparePasses(db, now()),
          needsName: waiverCheck(db, null, now()) !== null,
        })),
        /** Those whom an order has just paid for, and who are not in yet. */
        'frontDesk.paidFor': handler('view', { orderId: recordId }, ({ orderId }) => {
          const ids = membershipsOnOrder(db, orderId).flatMap(({ memberIds }) => memberIds);
          const members = [...new Set(ids)].flatMap((customerId) => {
            const { by, current } = admissionOf(db, { customerId }, now());
            return (by && !current && findCustomer(db, customerId)) || [];
          });
          return { members, passId: sparePassOn(db, orderId, now()) };
        }),
      },
    };
  },
});
