import { z } from 'zod';
import { Refusal } from '../../base/refusal.ts';
import { emailAddress, recordId } from '../../base/text.ts';
import { type Ledger, historyOf } from '../../ledger/index.ts';
import type { WithAccount } from '../account/index.ts';
import type { AttentionItem, WithAttention } from '../attention/index.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import type { WithInvoices } from '../invoices/index.ts';
import { simplePrintout } from '../printing/index.ts';
import { findOrder } from '../sales/index.ts';
import { requireShop } from '../shop/index.ts';
import { mailEnded, mailQueued, storage } from './events.ts';
import { aboutMail, mailableShape } from './letters.ts';
import { MailQueue, mailableOf, messageIdOf, unsentMail } from './queue.ts';
import { type MailServer, mailServer, typedServer } from './settings.ts';
import { sendLetter } from './smtp.ts';

const to = emailAddress('The email address');
const password = z
  .string()
  .max(500, 'The password can have at most 500 characters.')
  .refine((text) => !/\p{Cc}/u.test(text), 'The password cannot hold control characters.');

interface MailView {
  readonly id: string;
  readonly address: string;
  readonly state: 'waiting' | 'refused' | 'sent' | 'dropped';
  readonly refusal: string | null;
}

/** The order's emails whose addresses are still known. */
function mailOn({ db, schema }: Ledger, orderId: string): MailView[] {
  const views = new Map<string, MailView>();
  for (const { type, event } of historyOf(db, schema, orderId)) {
    if (type.type === mailQueued.type && event.personal) {
      const id = mailQueued.payload.parse(event.payload).mailId;
      const address = mailQueued.personal?.parse(event.personal).to ?? '';
      views.set(id, { id, address, state: 'waiting', refusal: null });
    } else if (type.type === mailEnded.type) {
      const { mailId, wasSent } = mailEnded.payload.parse(event.payload);
      const view = views.get(mailId);
      if (view) views.set(mailId, { ...view, state: wasSent ? 'sent' : 'dropped' });
    }
  }
  for (const { id, address, refusal, subject: about } of unsentMail(db)) {
    if (about === orderId)
      views.set(id, { id, address, state: refusal ? 'refused' : 'waiting', refusal });
  }
  return [...views.values()];
}

function refusedMail(ledger: Ledger, queue: MailQueue): AttentionItem[] {
  return unsentMail(ledger.db)
    .filter(({ refusal }) => refusal !== null)
    .map((mail) => ({
      key: `email:${mail.id}`,
      title: `${aboutMail(ledger, mailableOf(mail)).name} could not be emailed to ${mail.address}`,
      detail: `${mail.refusal} The address can be corrected on the ${mail.kind === 'statement' || mail.kind === 'saving_link' ? 'customer’s page' : 'order'}.`,
      orderId: findOrder(ledger.db, mail.subject)?.id,
      actions: [
        { label: 'Try again', isHarmless: true, run: () => queue.retry(mail.id) },
        { label: 'Do not send it', run: () => queue.drop(mail.id) },
      ],
    }));
}

export const emailFeature = defineFeature({
  storage,
  start(context: Context & WithAccount & WithAttention & WithInvoices) {
    const { db, ledger, attention, ports } = context;
    const queue = new MailQueue(context);
    attention.watch(['orders'], () => refusedMail(ledger, queue));
    context.onChanged('orders', () => context.changed('email'));
    queue.resume();

    /** A saved password goes only to the server and user that it was typed for. */
    async function keepPassword(server: MailServer | null, typed: string): Promise<void> {
      const shopId = requireShop(db).id;
      if (!server?.user) return ports.secrets.set(shopId, 'smtp-password', null);
      if (typed !== '') return ports.secrets.set(shopId, 'smtp-password', typed);
      const before = mailServer.read(db) ?? server;
      const isSame = (['host', 'port', 'user'] as const).every((at) => before[at] === server[at]);
      if (!isSame || (await ports.secrets.get(shopId, 'smtp-password')) === null)
        throw new Refusal('bad_input', 'Type the password for this server and user.');
    }

    return {
      handlers: {
        'email.server': handler('view', {}, async () => {
          const server = mailServer.read(db) ?? null;
          const saved = server && (await ports.secrets.get(requireShop(db).id, 'smtp-password'));
          return {
            server,
            hasPassword: Boolean(saved),
            protection: await ports.secrets.protection(),
          };
        }),
        'email.saveServer': handler(
          'change_settings',
          { server: typedServer.nullable(), password: password.default('') },
          async ({ server, password: typed }) => {
            await keepPassword(server, typed);
            ledger.write((tx) => {
              if (server) mailServer.write(db, server);
              else mailServer.clear(db);
              tx.changed('email');
            });
            queue.resume();
          },
        ),
        /** Sent at once and not queued, so that the answer says whether the settings work. */
        'email.sendTest': handler('change_settings', { to }, (typed) =>
          sendLetter(context, {
            to: typed.to,
            messageId: messageIdOf(db, ledger.newId()),
            printout: simplePrintout({
              title: 'Test message',
              lines: ['Holdfast can email receipts through this server.'],
              sections: [],
            }),
          }),
        ),
        'email.onOrder': handler('view', { orderId: recordId }, ({ orderId }) =>
          mailOn(ledger, orderId),
        ),
        'email.send': handler('sell', { ...mailableShape, to }, ({ to: address, ...mailable }) =>
          queue.add(mailable, address),
        ),
        'email.correct': handler('sell', { id: recordId, to }, (typed) =>
          queue.correct(typed.id, typed.to),
        ),
        'email.drop': handler('sell', { id: recordId }, ({ id }) => queue.drop(id)),
      },
    };
  },
});
