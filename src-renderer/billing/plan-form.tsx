import { type ReactNode, useState } from 'react';
import type { Membership } from '../memberships/shapes.ts';
import { type OutputOf, call } from '../station/client.ts';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import { Form, Loaded, Notice, Select, goTo } from '../ui/index.ts';

interface Choice {
  readonly variantId: string;
  readonly label: string;
}

function Cost({ quote }: { quote: OutputOf<'billing.quoteChange'> }): ReactNode {
  const { money, day } = useShop();
  const { cost, daysLeft, renewsOn, renewalTotal, plan } = quote;
  const days = daysLeft === 1 ? 'the day' : `the ${daysLeft} days`;
  return (
    <div className="row-text" role="status">
      <strong>{cost > 0 ? `${money(cost)} to pay today` : 'Nothing to pay today'}</strong>
      <span>
        The plan changes now.{' '}
        {cost > 0
          ? `That is the difference for ${days} already paid for.`
          : 'What is already paid is not refunded, or charged again.'}
      </span>
      {plan.terms.kind === 'recurring' && (
        <span>
          Then {money(renewalTotal)} every {plan.terms.interval}, from {day(renewsOn)}.
        </span>
      )}
    </div>
  );
}

function ChoiceForm({ id, choices }: { id: string; choices: readonly Choice[] }): ReactNode {
  const [variantId, setVariantId] = useState(choices[0]?.variantId ?? '');
  const { data: quote, error } = useStation('billing.quoteChange', { id, variantId });

  async function change(): Promise<void> {
    // Without a quote on screen, only a change that costs nothing goes through.
    if (await call('billing.changePlan', { id, variantId, cost: quote?.cost ?? 0 })) goTo('sell');
  }

  return (
    <Form
      submit={quote?.cost ? 'Change and take payment' : 'Change plan'}
      done="Plan changed"
      action={change}
    >
      <Select
        label="New plan"
        options={choices.map((choice) => [choice.variantId, choice.label] as const)}
        value={variantId}
        onChange={setVariantId}
      />
      {error ? <Notice tone="bad">{error.message}</Notice> : quote && <Cost quote={quote} />}
    </Form>
  );
}

export function PlanChangeForm({ membership }: { membership: Membership }): ReactNode {
  const { money } = useShop();
  const { id, plan } = membership;
  return (
    <Loaded query={useStation('plans.list')}>
      {(plans) => {
        const choices = plans.flatMap(({ item, terms }) =>
          item.variants.flatMap(({ id: variantId, price }) => {
            const isPresent = variantId === plan.variantId && price === plan.price;
            if (!item.active || terms.kind !== 'recurring' || price === null || isPresent)
              return [];
            return { variantId, label: `${item.name}, ${money(price)} a ${terms.interval}` };
          }),
        );
        if (choices.length === 0) return <p>No other plan that renews is on sale.</p>;
        return <ChoiceForm id={id} choices={choices} />;
      }}
    </Loaded>
  );
}
