import { z } from 'zod';
import { Refusal } from '../../base/refusal.ts';
import { recordId, requiredLine } from '../../base/text.ts';
import { createConnectionToken, presentTestCard } from '../../stripe/index.ts';
import type { WithAccount } from '../account/index.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import { addressInput, findShop } from '../shop/index.ts';
import { READER_FAULTS } from './card-reader.ts';
import { mirrorCart } from './cart-display.ts';
import { accountOfReader, integration } from './choice.ts';
import { adviceFor, isLocalFault } from './faults.ts';
import { Fleet } from './fleet.ts';
import { ReaderLink } from './link.ts';

export type { CardReader, ReaderCommand, ReaderFault, ReaderResult } from './card-reader.ts';
export { adviceFor } from './faults.ts';

export interface WithReaders {
  readonly readerLink: ReaderLink;
  readonly fleet: Fleet;
}

const stripeId = (prefix: string, what: string): z.ZodString =>
  z
    .string()
    .max(80)
    .regex(new RegExp(`^${prefix}_\\w+$`), `Choose a ${what}.`);
const readerId = stripeId('tmr', 'reader');
const label = requiredLine('The reader’s name', 60);
const tipMessage = 'Give three tips, each a whole percentage from 1 to 100.';
const tipPercents = z
  .array(z.int(tipMessage).min(1, tipMessage).max(100, tipMessage))
  .refine(({ length }) => length === 0 || length === 3, tipMessage);
const readerResult = z.union([
  z.strictObject({ ok: z.literal(true) }),
  z.strictObject({ ok: z.literal(false), fault: z.enum(READER_FAULTS) }),
]);

export const readersFeature = defineFeature({
  start(context: Context & WithAccount) {
    const link = new ReaderLink(context);
    const fleet = new Fleet(context, link);
    mirrorCart(context, link);
    context.account.locateWith((it) =>
      'readerId' in it ? accountOfReader(context.db, it.readerId) : undefined,
    );

    function takesTestCards(): boolean {
      const { reader, integration: driver } = link.choice;
      return (
        reader?.isVirtual === true &&
        driver === 'server_driven' &&
        findShop(context.db)?.mode === 'test'
      );
    }

    return {
      provides: { readerLink: link, fleet },
      handlers: {
        'readers.current': handler('view', {}, () => {
          const { state, choice } = link;
          const fault = state.is === 'down' ? state.fault : null;
          return {
            state: state.is,
            readerId: choice.reader?.id ?? null,
            label: choice.reader?.label ?? null,
            integration: choice.integration,
            tipPercents: choice.tipPercents,
            takesTestCards: takesTestCards(),
            problem: fault && adviceFor(fault),
            offerServerDriven:
              fault !== null &&
              choice.integration === 'terminal_js' &&
              isLocalFault(fault, context.account.state === 'online'),
          };
        }),
        'readers.list': handler('view', {}, () => fleet.view()),
        'readers.refresh': handler('view', {}, () => fleet.fetch(true)),
        'readers.reconnect': handler('view', {}, () => link.reconnect()),
        'readers.addLocation': handler(
          'change_settings',
          { name: requiredLine('The location’s name', 100), address: addressInput },
          ({ name, address }) => fleet.addLocation(name, address),
        ),
        'readers.register': handler(
          'change_settings',
          {
            code: requiredLine('The registration code', 100),
            label,
            locationId: stripeId('tml', 'location'),
          },
          (wanted) => fleet.register(wanted),
        ),
        'readers.rename': handler(
          'change_settings',
          { id: readerId, label },
          ({ id, label: name }) => fleet.rename(id, name),
        ),
        'readers.remove': handler('change_settings', { id: readerId }, ({ id }) =>
          fleet.remove(id),
        ),
        'readers.prefer': handler('change_settings', { id: readerId }, ({ id }) =>
          fleet.prefer(id),
        ),
        'readers.offerTips': handler('change_settings', { percents: tipPercents }, ({ percents }) =>
          fleet.offerTips(percents),
        ),
        'readers.tapTestCard': handler(
          'sell',
          { card: z.enum(['approved', 'declined']) },
          ({ card }) => {
            const { reader } = link.choice;
            if (!reader || !takesTestCards())
              throw new Refusal('real_reader', 'This reader needs a card tapped on it.');
            return presentTestCard(context.stripe, reader.id, card);
          },
        ),
        // A cashier may do this: it is the way out when the reader cannot be reached mid-queue.
        'readers.useIntegration': handler('sell', { integration }, (choice) =>
          fleet.change(choice),
        ),

        'readers.attach': handler('unattended', { windowId: recordId }, ({ windowId }) =>
          link.attach(windowId),
        ),
        'readers.lost': handler('unattended', { windowId: recordId }, ({ windowId }) =>
          link.lost(windowId),
        ),
        'readers.answer': handler(
          'unattended',
          { id: recordId, result: readerResult },
          ({ id, result }) => link.relay.answer(id, result),
        ),
        'readers.connectionToken': handler('unattended', {}, () => {
          const { reader } = link.choice;
          if (!reader) throw new Refusal('no_reader', 'Choose a reader first.');
          return createConnectionToken(context.stripe, reader.locationId);
        }),
      },
    };
  },
});
