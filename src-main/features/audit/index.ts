import { z } from 'zod';
import { recordId } from '../../base/text.ts';
import { latestEvents } from '../../ledger/index.ts';
import { formatMoney } from '../../pricing/index.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import { PAGE_SIZE, pageOf, pageOffset } from '../paging.ts';
import { findOrder } from '../sales/index.ts';
import { requireShop } from '../shop/index.ts';
import { everyone, staffName } from '../staff/index.ts';
import { KIND_WORDS, type Kind, kindOf } from './kinds.ts';
import { inWords } from './wording.ts';

const KINDS = Object.keys(KIND_WORDS) as Kind[];
/** Between them, these follow every event that the audit lists. */
const AUDITED_TOPICS = ['attention', 'frontDesk', 'hub', 'scanning', 'shifts', 'staff', 'tags'];

export const auditFeature = defineFeature({
  start(context: Context) {
    const { db, ledger } = context;
    for (const topic of AUDITED_TOPICS) context.onChanged(topic, () => context.changed('audit'));

    return {
      handlers: {
        'audit.filters': handler('view_reports', {}, () => ({
          people: everyone(db),
          kinds: KINDS.map((kind) => [kind, KIND_WORDS[kind]] as const),
        })),
        'audit.list': handler(
          'view_reports',
          {
            staffId: recordId.optional(),
            kind: z.enum(KINDS).optional(),
            offset: pageOffset,
          },
          ({ staffId, kind, offset }) => {
            const shop = requireShop(db);
            const money = (amount: number): string => formatMoney(amount, shop);
            const types = ledger.schema.types.filter((type) =>
              kind ? kindOf(type) === kind : kindOf(type) !== null,
            );
            const page = { staff: staffId, offset, limit: PAGE_SIZE };
            const rows = latestEvents(db, types, page).map(({ type, event }) => {
              const order = findOrder(db, event.subject);
              return {
                id: event.id,
                at: event.at,
                /** Null when nobody was signed in, or Holdfast did it by itself. */
                who: staffName(db, event.staff),
                text: inWords(type, event, db, money),
                order: order ? { id: order.id, number: order.number } : null,
              };
            });
            return pageOf(rows, offset);
          },
        ),
      },
    };
  },
});
