import { Package } from 'lucide-react';
import type { ReactNode } from 'react';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import { Empty, Loaded } from '../ui/index.ts';
import type { Report } from './series.ts';
import { StatementTable } from './statement.tsx';

export function ItemsSold(props: { report: Report; register: string | undefined }): ReactNode {
  const { from, to, items } = props.report;
  const { money, number } = useShop();
  const margin = useStation('reports.margin', { range: { from, to }, register: props.register });
  if (items.length === 0) return <Empty icon={Package} title="Nothing was sold in this period" />;
  return (
    <div className="items-sold">
      <div className="panel">
        <table className="statement">
          <caption>Sales by item, less returns</caption>
          <thead>
            <tr>
              <th scope="col">Item</th>
              <th scope="col">Quantity</th>
              <th scope="col">Returned</th>
              <th scope="col">Net</th>
            </tr>
          </thead>
          <tbody>
            {items.map(({ id, name, quantity, returned, amount }) => (
              <tr key={id}>
                <th scope="row">{name}</th>
                <td className="figure">
                  {quantity && number(quantity.decimal)}
                  {quantity && quantity.unit !== 'each' && ` ${quantity.unit}`}
                </td>
                <td className="figure">{returned > 0 && money(returned)}</td>
                <td className="figure">{money(amount)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div className="panel">
        <Loaded query={margin}>{(statement) => <StatementTable {...statement} />}</Loaded>
      </div>
    </div>
  );
}
