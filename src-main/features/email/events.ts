import { z } from 'zod';
import { type Storage, defineEvent, follow, personalErased } from '../../ledger/index.ts';
import { MAILABLE_WORDS, mailableShape } from './letters.ts';

// The subject of each is the order, or for a statement, the customer.

export const mailQueued = defineEvent({
  type: 'email.queued',
  version: 1,
  payload: z.object({ mailId: z.string(), ...mailableShape }),
  personal: z.object({ to: z.string() }),
  apply() {},
  describe: ({ kind }) => `${MAILABLE_WORDS[kind]} queued for email`,
});

export const mailEnded = defineEvent({
  type: 'email.ended',
  version: 1,
  payload: z.object({ mailId: z.string(), wasSent: z.boolean() }),
  apply() {},
  describe: ({ wasSent }) => (wasSent ? 'Email accepted by the mail server' : 'Email not sent'),
});

export const storage: Storage = {
  topics: ['orders'],
  events: [mailQueued, mailEnded],
  follows: [
    follow(personalErased, (db, { subject }) => {
      db.run('DELETE FROM unsent_mail WHERE subject = ?', subject);
    }),
  ],
  migrations: [
    {
      version: 1,
      // This station's own work, like the outbox. It holds the address itself because an order
      // that was once erased keeps no personal details, and can still be asked for by email.
      sql: `
        CREATE TABLE unsent_mail (
          id TEXT PRIMARY KEY,
          subject TEXT NOT NULL,
          kind TEXT NOT NULL,
          paper_id TEXT NOT NULL,
          since TEXT,
          address TEXT NOT NULL,
          message_id TEXT NOT NULL,
          queued_at INTEGER NOT NULL,
          refusal TEXT
        ) STRICT;`,
    },
  ],
};
