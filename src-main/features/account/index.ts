import { z } from 'zod';
import { DAY_MS } from '../../base/clock.ts';
import { Cache } from '../../cache/index.ts';
import {
  type StripeAccount,
  type StripeConnection,
  connectedAccountsSince,
  retrieveAccount,
} from '../../stripe/index.ts';
import type { WithAttention } from '../attention/index.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import type { WithHub } from '../hub/index.ts';
import { findShop } from '../shop/index.ts';
import { storage } from './events.ts';
import { AccountLink } from './link.ts';
import { accountProblems } from './problems.ts';

export { accountSwitched } from './events.ts';
export type { StripeState } from './link.ts';

export interface WithAccount {
  readonly account: AccountLink;
  readonly stripe: StripeConnection;
  readonly cache: Cache;
}

const ACCOUNT = { name: 'account', lifetimeMs: DAY_MS };
const accountShape = z.object({ id: z.string(), name: z.string(), country: z.string() });
const isAccount = (value: unknown): value is StripeAccount => accountShape.safeParse(value).success;

/** A larger platform's accounts are reached by id. */
const MAX_LISTED = 100;
const idMessage = 'A Stripe account’s id starts with acct_.';

async function accountsToActFor({ platform }: AccountLink): Promise<StripeAccount[]> {
  const found: StripeAccount[] = [];
  let seen = 0;
  for await (const { id, name, country, takesCards } of connectedAccountsSince(platform, 0)) {
    if (takesCards) found.push({ id, name, country });
    if (++seen === MAX_LISTED) break;
  }
  return found;
}

export const accountFeature = defineFeature({
  storage,
  async start(context: Context & WithAttention & WithHub) {
    const { db, ports } = context;
    const link = new AccountLink(context);
    const cache = new Cache(db, ports.clock, () => `${link.account?.id}/${findShop(db)?.mode}`);
    await link.start();
    context.attention.watch(['account'], () => accountProblems(link));
    context.onChanged('account', () => {
      if (link.state === 'online') context.outbox.hurry();
    });

    return {
      provides: { account: link, stripe: link.stripe, cache },
      handlers: {
        'account.get': handler('view', {}, async () => {
          const held = cache.peek(ACCOUNT, isAccount);
          if (link.state === 'online') {
            void cache
              .getOrAdd(ACCOUNT, () => retrieveAccount(link.stripe), isAccount)
              .then((latest) => {
                if (latest.fetchedAt !== held.fetchedAt) context.changed('account');
              });
          }
          return {
            state: link.state,
            keyProblem: link.keyProblem,
            needsOwnKey: link.needsOwnKey,
            name: held.value?.name ?? null,
            country: link.account?.country ?? null,
            actingFor: link.isActing ? (link.account?.id ?? null) : null,
            protection: await ports.secrets.protection(),
          };
        }),
        'account.connected': handler('change_settings', {}, () => accountsToActFor(link)),
        'account.actFor': handler(
          'change_settings',
          {
            id: z
              .string()
              .max(80, idMessage)
              .trim()
              .regex(/^acct_\w+$/, idMessage)
              .nullable(),
          },
          ({ id }) => link.actFor(id),
        ),
        'account.setKey': handler(
          'change_settings',
          { key: z.string().max(500, 'That is too long to be a Stripe key.').trim() },
          ({ key }) => link.replaceKey(key),
        ),
      },
    };
  },
});
