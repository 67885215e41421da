import type { ReactNode } from 'react';
import { useMay } from '../staff/session.ts';
import { type OutputOf, call } from '../station/client.ts';
import { dotted } from '../station/format.ts';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import { Form, LinkButton, Loaded, Page, Row, Section, useRoute } from '../ui/index.ts';
import { CloseShift } from './close-shift.tsx';
import { useCount } from './count.tsx';
import { DrawerButtons } from './drawer.tsx';
import { ShiftReport } from './shift-report.tsx';

type State = OutputOf<'shifts.get'>;

function Float({ open, last, denominations }: State): ReactNode {
  const { typed, moment } = useShop();
  const { count, fields } = useCount(denominations, {
    way: 'total',
    total: last ? typed(last.float) : '',
  });
  const about = open
    ? `This shift opened by itself on ${moment(open.openedAt)}. Give the cash that the drawer held before that.`
    : 'Count the float that goes in the drawer. You can also sell first, and enter it afterwards.';
  return (
    <Section title={open ? 'Enter the float' : 'Open a shift'} about={about}>
      <Form
        submit={open ? 'Save the float' : 'Open the shift'}
        action={() => call('shifts.open', { float: count })}
      >
        {fields}
      </Form>
    </Section>
  );
}

function Drawer({ open }: { open: NonNullable<State['open']> }): ReactNode {
  const { money, moment, time } = useShop();
  return (
    <Section title="The drawer" about={`Open since ${moment(open.openedAt)}`}>
      <div className="cluster">
        <DrawerButtons />
      </div>
      <ul aria-label="Cash movements">
        {open.movements.toReversed().map(({ id, kind, label, reason, at, staff, change }) => (
          <Row key={id} title={label} detail={dotted(time(at), staff, reason)}>
            <span className="figure">{kind !== 'no_sale' && money(change)}</span>
          </Row>
        ))}
      </ul>
    </Section>
  );
}

function ShiftState(state: State): ReactNode {
  const { open, last, denominations } = state;
  const may = useMay();
  const [, path] = useRoute();
  const hasFloat = open !== null && open.float !== null;
  const isCounting = hasFloat && path === 'close';
  const mayPeek = open !== null && may('view_reports');
  const actions = !isCounting && (
    <>
      {mayPeek && <LinkButton to="shift/x">X report</LinkButton>}
      {hasFloat && (
        <LinkButton to="shift/close" look="primary">
          Close shift
        </LinkButton>
      )}
    </>
  );
  return (
    <div className="split">
      <Page title="Shift" actions={actions}>
        <div className="stack readable">
          {!hasFloat && <Float {...state} />}
          {isCounting ? (
            <CloseShift denominations={denominations} />
          ) : (
            open && <Drawer open={open} />
          )}
        </div>
      </Page>
      {mayPeek && path === 'x' && <ShiftReport />}
      {!open && last && <ShiftReport id={last.id} />}
    </div>
  );
}

export function Shift(): ReactNode {
  return <Loaded query={useStation('shifts.get')}>{(state) => <ShiftState {...state} />}</Loaded>;
}
