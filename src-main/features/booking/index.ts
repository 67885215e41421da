import { z } from 'zod';
import { Refusal } from '../../base/refusal.ts';
import { recordId } from '../../base/text.ts';
import { defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import type { PaymentNeeds } from '../payments/index.ts';
import { requireShop } from '../shop/index.ts';
import { Confirmation } from './confirmation.ts';
import { holdWaitingSale, parkWaitingSale } from './counter.ts';
import { storage } from './events.ts';
import { bookingProblems } from './problems.ts';
import { ask } from './protocol.ts';
import { awaitingAnswer, turnedDown } from './queries.ts';
import { bookingSystem, bookingUrl, typedSecret } from './settings.ts';

export const bookingFeature = defineFeature({
  storage,
  start(needs: PaymentNeeds) {
    const { db, ledger, outbox, ports } = needs;
    needs.payments.confirmer = new Confirmation(needs);
    for (const topic of ['cart', 'payments']) needs.onChanged(topic, () => holdWaitingSale(needs));
    needs.attention.watch(['booking', 'cart'], () => bookingProblems(needs));
    needs.onChanged('payments', () => needs.changed('booking'));
    needs.changed('payments');
    const savedSecret = (): Promise<string | null> =>
      ports.secrets.get(requireShop(db).id, 'booking-secret');

    return {
      handlers: {
        'booking.system': handler('change_settings', {}, async () => ({
          system: bookingSystem.read(db) ?? null,
          hasSecret: (await savedSecret()) !== null,
          protection: await ports.secrets.protection(),
        })),
        'booking.save': handler(
          'change_settings',
          {
            url: bookingUrl,
            secret: typedSecret.default(''),
            categoryIds: z.array(recordId).max(500).default([]),
          },
          async ({ secret, ...system }) => {
            if (secret) await ports.secrets.set(requireShop(db).id, 'booking-secret', secret);
            else if ((await savedSecret()) === null)
              throw new Refusal('bad_input', 'The signing secret is needed.');
            ledger.write((tx) => {
              bookingSystem.write(db, system);
              tx.changed('payments');
            });
            outbox.hurry();
          },
        ),
        'booking.remove': handler('change_settings', {}, async () => {
          if (awaitingAnswer(ledger).length > 0) {
            throw new Refusal(
              'payment_under_way',
              'A payment is waiting for the booking system. Cancel it first, at the counter or in Attention.',
            );
          }
          ledger.write((tx) => {
            bookingSystem.clear(db);
            tx.changed('booking');
          });
          outbox.hurry();
          await ports.secrets.set(requireShop(db).id, 'booking-secret', null);
        }),
        'booking.test': handler('change_settings', {}, async () => {
          await ask(needs, { type: 'test', id: ledger.newId() });
        }),
        'booking.turnedDown': handler('view', { orderId: recordId }, ({ orderId }) =>
          turnedDown(db, orderId),
        ),
        'booking.askNow': handler('sell', {}, () => outbox.hurry()),
        'booking.park': handler('sell', { paymentId: recordId }, ({ paymentId }) =>
          parkWaitingSale(needs, paymentId),
        ),
      },
    };
  },
});
