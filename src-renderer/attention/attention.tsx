import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { type OutputOf, call } from '../station/client.ts';
import { useStation } from '../station/queries.ts';
import {
  ActionButton,
  ConfirmButton,
  Empty,
  LinkButton,
  Loaded,
  Page,
  Section,
} from '../ui/index.ts';

type Problem = OutputOf<'attention.list'>[number];
type Action = Problem['actions'][number];

const PLACES: Readonly<Record<NonNullable<Action['opens']>, string>> = {
  order: 'orders',
  sell: 'sell',
  deposits: 'orders/deposits',
  'stock-below-zero': 'stock/negative',
  'stripe-settings': 'settings/stripe',
  'payee-settings': 'settings/payees',
  'register-settings': 'settings/registers',
  'backup-settings': 'settings/backups',
};

function orderPath(orderId: string | undefined): string {
  return `${PLACES.order}/${orderId}`;
}

function Remedy({ problem, action }: { problem: Problem; action: Action }): ReactNode {
  const { key, title, orderId, actions } = problem;
  const { label, opens, isHarmless } = action;
  const look = action === actions[0] ? 'primary' : 'plain';
  const resolve = (): Promise<void> => call('attention.resolve', { key, action: label });
  if (opens) {
    return (
      <LinkButton look={look} to={opens === 'order' ? orderPath(orderId) : PLACES[opens]}>
        {label}
      </LinkButton>
    );
  }
  // A settled problem leaves the list, so a double tap would land on the next one's button.
  return isHarmless ? (
    <ActionButton look={look} action={resolve}>
      {label}
    </ActionButton>
  ) : (
    <ConfirmButton
      look={look}
      question={`${label}?`}
      consequence={`${title}.`}
      confirm={label}
      action={resolve}
    >
      {label}
    </ConfirmButton>
  );
}

function ProblemCard({ problem }: { problem: Problem }): ReactNode {
  const { title, detail, orderId, actions } = problem;
  const leadsToOrder = actions.some(({ opens }) => opens === 'order');
  return (
    <Section title={title} about={detail}>
      <div className="cluster">
        {actions.map((action) => (
          <Remedy key={action.label} problem={problem} action={action} />
        ))}
        {orderId && !leadsToOrder && <LinkButton to={orderPath(orderId)}>See the order</LinkButton>}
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
