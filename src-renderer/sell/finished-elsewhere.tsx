import type { ReactNode } from 'react';
import { call } from '../station/client.ts';
import { useStation } from '../station/queries.ts';
import { ActionButton, Notice } from '../ui/index.ts';

/** Two registers that were apart brought back one parked sale, and the other has finished it. */
export function FinishedElsewhere(): ReactNode {
  const sale = useStation('cart.get').data?.sale;
  if (!sale?.finishedAs) return null;
  const clear = <ActionButton action={() => call('cart.clear')}>Clear it</ActionButton>;
  return (
    <Notice tone="bad" action={sale.tenders.length === 0 && !sale.isHeld && clear}>
      Another register has finished this sale, as {sale.finishedAs}.
    </Notice>
  );
}
