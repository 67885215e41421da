import type { ReactNode } from 'react';
import { type OutputOf, call } from '../station/client.ts';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import { Check, Form, Loaded, Section, TextField, useFields } from '../ui/index.ts';

function LimitsForm({ saved }: { saved: OutputOf<'conflicts.limits'> }): ReactNode {
  const { typed } = useShop();
  const text = (limit: number | null): string => (limit === null ? '' : typed(limit));
  const { values, bind } = useFields({
    cardSpend: text(saved.cardSpend),
    refund: text(saved.refund),
    mayResume: saved.mayResume,
  });
  return (
    <Form submit="Save" done="Limits saved" action={() => call('conflicts.setLimits', values)}>
      <div className="columns">
        <TextField
          label="Most from one gift card or store credit"
          inputMode="decimal"
          hint="Empty is no limit, and 0 allows none."
          {...bind('cardSpend')}
        />
        <TextField
          label="Most refunded on one order"
          inputMode="decimal"
          hint="Exchanges and store credit count too."
          {...bind('refund')}
        />
      </div>
      <Check label="Bring back sales that another register parked" {...bind('mayResume')} />
    </Form>
  );
}

export function OfflineLimits(): ReactNode {
  return (
    <Section
      title="While a register is not syncing"
      about="What each may do when it cannot ask the others. If two do the same thing, both count, and Attention shows how to settle it."
    >
      <Loaded query={useStation('conflicts.limits')}>
        {(saved) => <LimitsForm key={JSON.stringify(saved)} saved={saved} />}
      </Loaded>
    </Section>
  );
}
