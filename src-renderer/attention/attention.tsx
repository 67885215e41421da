import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { type OutputOf, call } from '../station/client.ts';
import { useStation } from '../station/queries.ts';
import { ActionButton, Empty, LinkButton, Loaded, Page, Section } from '../ui/index.ts';

type Problem = OutputOf<'attention.list'>[number];

const PLACES: Readonly<Record<NonNullable<Problem['actions'][number]['opens']>, string>> = {
  order: 'orders',
  sell: 'sell',
  deposits: 'orders/deposits',
  'stock-below-zero': 'stock/negative',
  'stripe-settings': 'settings/stripe',
  'payee-settings': 'settings/payees',
  'register-settings': 'settings/registers',
  'backup-settings': 'settings/backups',
};

function ProblemCard({ problem }: { problem: Problem }): ReactNode {
  const { key, title, detail, orderId, actions } = problem;
  const orderPath = `${PLACES.order}/${orderId}`;
  const leadsToOrder = actions.some(({ opens }) => opens === 'order');
  return (
    <Section title={title} about={detail}>
      <div className="cluster">
        {actions.map(({ label, opens }, index) => {
          const look = index === 0 ? 'primary' : 'plain';
          return opens ? (
            <LinkButton key={label} look={look} to={opens === 'order' ? orderPath : PLACES[opens]}>
              {label}
            </LinkButton>
          ) : (
            <ActionButton
              key={label}
              look={look}
              action={() => call('attention.resolve', { key, action: label })}
            >
              {label}
            </ActionButton>
          );
        })}
        {orderId && !leadsToOrder && <LinkButton to={orderPath}>See the order</LinkButton>}
      </div>
    </Section>
  );
}

export function Attention(): ReactNode {
  const query = useStation('attention.list');
  return (
    <Page title="Attention">
      <Loaded query={query}>
        {(problems) =>
          problems.length === 0 ? (
            <Empty icon={CircleCheck} title="Nothing needs you">
              Whatever Holdfast cannot finish by itself shows here, with the button that settles it.
            </Empty>
          ) : (
            <div className="stack readable">
              {problems.map((problem) => (
                <ProblemCard key={problem.key} problem={problem} />
              ))}
            </div>
          )
        }
      </Loaded>
    </Page>
  );
}

export function AttentionCount(): ReactNode {
  const count = useStation('attention.list').data?.length ?? 0;
  return count > 0 && <span className="rail-count">{count}</span>;
}
