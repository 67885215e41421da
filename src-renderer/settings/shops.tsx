import type { ReactNode } from 'react';
import { call } from '../station/client.ts';
import { pathAfterReload, useStation } from '../station/queries.ts';
import type { Shop } from '../station/shapes.ts';
import { useShop } from '../station/shop.tsx';
import { ActionButton, Badge, Loaded, Row, Section } from '../ui/index.ts';

const SHOPS = [
  {
    mode: 'practice',
    about: 'Stocked and ready, with a reader on screen. For looking round and training.',
  },
  { mode: 'test', about: 'Your own items with Stripe’s test mode. No real money moves.' },
  { mode: 'live', about: 'Your own shop, taking real money.' },
] as const;

export async function openShop(mode: Shop['mode']): Promise<void> {
  pathAfterReload.set('sell');
  await call('host.open', { mode }).catch((error: unknown) => {
    pathAfterReload.set(null);
    throw error;
  });
}

export function Shops(): ReactNode {
  const { shop } = useShop();
  const query = useStation('host.get');
  return (
    <Section
      title="Switch shop"
      about="Each has its own items, sales and key. Nothing passes between them, and you can switch at any time."
    >
      <Loaded query={query}>
        {({ shops, folder }) => (
          <>
            <ul>
              {SHOPS.map(({ mode, about }) => (
                <Row key={mode} title={`The ${mode} shop`} detail={about}>
                  {mode === shop.mode ? (
                    <Badge tone="good">Open now</Badge>
                  ) : (
                    <ActionButton action={() => openShop(mode)}>
                      {shops.includes(mode) || mode === 'practice' ? 'Open' : 'Set up'} the {mode}{' '}
                      shop
                    </ActionButton>
                  )}
                </Row>
              ))}
            </ul>
            <small>
              This shop is kept in <code>{folder}</code>
            </small>
          </>
        )}
      </Loaded>
    </Section>
  );
}
