import './staff.css';
import { History } from 'lucide-react';
import type { ReactNode } from 'react';
import type { InputOf } from '../station/client.ts';
import { dotted } from '../station/format.ts';
import { usePages, useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import { Empty, LinkButton, PagedList, Section, Select, useFields } from '../ui/index.ts';

type Kind = NonNullable<InputOf<'audit.list'>['kind']>;

export function Audit(): ReactNode {
  const { moment } = useShop();
  const { values, bind } = useFields<{ staffId: string; kind: Kind | '' }>({
    staffId: '',
    kind: '',
  });
  const { people = [], kinds = [] } = useStation('audit.filters').data ?? {};
  const pages = usePages('audit.list', {
    staffId: values.staffId || undefined,
    kind: values.kind || undefined,
  });
  const empty = (
    <Empty icon={History} title="Nothing of that kind">
      Try another person or kind.
    </Empty>
  );
  return (
    <Section title="Audit" about="Who did what, newest first. Nothing here can be changed.">
      <div className="columns">
        <Select
          label="Person"
          options={[['', 'Everyone'], ...people.map(({ id, name }) => [id, name] as const)]}
          {...bind('staffId')}
        />
        <Select label="Kind" options={[['', 'Everything'], ...kinds]} {...bind('kind')} />
      </div>
      <div className="audit">
        <PagedList
          key={JSON.stringify(values)}
          label="Audit"
          pages={pages}
          rowPx={60}
          isPlain
          empty={empty}
        >
          {({ at, who, text, order }) => (
            <div className="list-entry">
              <span className="row-text">
                <span className="clipped" title={text}>
                  {text}
                </span>
                <small className="clipped">{dotted(who, moment(at))}</small>
              </span>
              {order && (
                <LinkButton to={`orders/${order.id}`} look="quiet">
                  {order.number}
                </LinkButton>
              )}
            </div>
          )}
        </PagedList>
      </div>
    </Section>
  );
}
