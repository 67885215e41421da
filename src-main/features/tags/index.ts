import { recordId, typedLine } from '../../base/text.ts';
import type { WithAttention } from '../attention/index.ts';
import { findCustomer } from '../customers/index.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import type { WithHub } from '../hub/index.ts';
import type { Printout, WithPrinter } from '../printing/index.ts';
import { isPrintable, memberCard, newCardCode } from './card.ts';
import { linkTag, removeTag } from './edits.ts';
import { storage } from './events.ts';
import { doubledTagProblems } from './problems.ts';
import { holderOf, tagsOf } from './queries.ts';

export { linkTag, whyNotATag } from './edits.ts';
export { tagLinked, tagRemoved } from './events.ts';
export { formerHolderOf, holderOf, storedForm, tagsOf } from './queries.ts';

export const tagsFeature = defineFeature({
  storage,
  start(context: Context & WithAttention & WithHub & WithPrinter) {
    const { db, ledger, printer, ports } = context;
    context.onChanged('customers', () => context.changed('tags'));
    const doubledTags = doubledTagProblems(context);
    context.attention.watch(['tags'], () => (context.hub.isShared ? doubledTags() : []));

    /** Answers what the window must print itself, for want of a receipt printer. */
    function print(tagId: string): Printout | null {
      const card = memberCard(db, tagId);
      // Composed afresh at each try, so that a tag removed or erased meanwhile is not printed.
      return printer.print({ name: card.name, compose: () => memberCard(db, tagId) }) ? null : card;
    }

    return {
      handlers: {
        'tags.of': handler('view', { customerId: recordId }, ({ customerId }) =>
          tagsOf(db, customerId).map(({ id, code, at }) => {
            const holder = holderOf(db, code);
            const isTheirs = holder?.id === findCustomer(db, customerId)?.id;
            return {
              id,
              code,
              at,
              isPrintable: isTheirs && isPrintable(code),
              /** Another register gave it to this person first. */
              takenBy: isTheirs ? null : (holder?.label ?? null),
            };
          }),
        ),
        'tags.link': handler(
          'sell',
          { customerId: recordId, code: typedLine('The tag', 200) },
          ({ customerId, code }) => ledger.write((tx) => linkTag(tx, customerId, code)),
        ),
        'tags.remove': handler('sell', { id: recordId }, ({ id }) =>
          ledger.write((tx) => removeTag(tx, id)),
        ),
        'tags.print': handler('sell', { id: recordId }, ({ id }) => print(id)),
        'tags.printNew': handler('sell', { customerId: recordId }, ({ customerId }) =>
          print(ledger.write((tx) => linkTag(tx, customerId, newCardCode(ports.randomBytes)))),
        ),
      },
    };
  },
});
