import { ScrollText } from 'lucide-react';
import type { ReactNode } from 'react';
import { ShiftReport, VarianceBadge } from '../shifts/shift-report.tsx';
import { usePages } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import { Empty, Page, PagedList, hrefOf } from '../ui/index.ts';
import { RegisterChoice, type RegisterChosen } from './register-choice.tsx';

export function ZReports(
  props: { tabs: ReactNode; openId: string | undefined } & RegisterChosen,
): ReactNode {
  const { register, onRegister } = props;
  const { money, moment } = useShop();
  const closed = usePages('shifts.closed', { register });
  const openId = props.openId ?? closed.data?.[0]?.id;
  const empty = (
    <Empty icon={ScrollText} title="No Z reports yet">
      Closing a shift makes one.
    </Empty>
  );
  return (
    <Page title="Reports" actions={props.tabs}>
      <div className="report-filters">
        <RegisterChoice register={register} onRegister={onRegister} />
      </div>
      <div className="split z-reports">
        <PagedList label="Z reports" pages={closed} rowPx={64} empty={empty}>
          {({ id, number, closedAt, variance, netSales }) => (
            <a className="list-entry" href={hrefOf(`reports/z/${id}`)} aria-current={id === openId}>
              <span className="row-text">
                <strong>{number}</strong>
                <small className="clipped">Closed {moment(closedAt)}</small>
              </span>
              <VarianceBadge variance={variance} />
              <span className="figure z-sales">
                {money(netSales)} <small>net sales</small>
              </span>
            </a>
          )}
        </PagedList>
        {openId && <ShiftReport key={openId} id={openId} />}
      </div>
    </Page>
  );
}
