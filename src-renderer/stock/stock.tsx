import './stock.css';
import { Boxes } from 'lucide-react';
import { type ComponentType, type ReactNode, useState } from 'react';
import { useMay } from '../staff/session.ts';
import { counted, dotted } from '../station/format.ts';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import {
  Empty,
  LinkButton,
  OpenEntry,
  Page,
  goTo,
  useAction,
  useRoute,
  useScan,
} from '../ui/index.ts';
import { Count } from './count.tsx';
import { Delivery } from './delivery.tsx';
import { StockDetail } from './detail.tsx';
import { Labels } from './labels.tsx';
import { rowsByScan } from './scanned.ts';
import { type ListName, StockList } from './stock-list.tsx';

const SHEETS: readonly { path: string; label: string; View: ComponentType }[] = [
  { path: 'delivery', label: 'Delivery', View: Delivery },
  { path: 'count', label: 'Count', View: Count },
  { path: 'labels', label: 'Labels', View: Labels },
];

function StockValue(): ReactNode {
  const { money } = useShop();
  const worth = useStation('stock.value').data;
  if (!worth) return null;
  return (
    <p className="muted">
      {dotted(
        `Stock value ${money(worth.value)} at cost`,
        worth.uncosted > 0 && `${counted(worth.uncosted, 'item')} without a cost left out`,
      )}
    </p>
  );
}

function Levels({ list, openId }: { list: ListName; openId: string | undefined }): ReactNode {
  const manages = useMay()('manage_stock');
  const [text, setText] = useState('');
  const { run } = useAction();
  const searchRef = useScan((scan) =>
    run(async () => {
      const { code, rows } = await rowsByScan(scan);
      setText(code);
      if (rows.length === 1) goTo(`stock/${list}/${rows[0]?.id}`);
    }),
  );
  const links = SHEETS.map(({ path, label }) => (
    <LinkButton key={path} to={`stock/${path}`}>
      {label}
    </LinkButton>
  ));
  return (
    <div className="split">
      <Page title="Stock" actions={manages && links}>
        <StockList
          searchRef={searchRef}
          text={text}
          onText={setText}
          list={list}
          onList={(next) => goTo(`stock/${next}`)}
          currentId={openId}
          onPick={({ id }) => goTo(`stock/${list}/${id}`)}
        />
        {manages && <StockValue />}
      </Page>
      <OpenEntry
        label="Item’s stock"
        id={openId}
        prompt={
          <Empty icon={Boxes} title="Choose an item">
            Its level and every movement show here.
          </Empty>
        }
      >
        {(id) => <StockDetail variantId={id} />}
      </OpenEntry>
    </div>
  );
}

export function Stock(): ReactNode {
  const [, part, openId] = useRoute();
  const manages = useMay()('manage_stock');
  const sheet = SHEETS.find(({ path }) => path === part);
  if (sheet && manages) return <sheet.View />;
  return <Levels list={part === 'low' || part === 'negative' ? part : 'all'} openId={openId} />;
}
