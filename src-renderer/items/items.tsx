import './items.css';
import { Package, Plus, SearchX, Tags } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { SHORT_UNITS } from '../../src-shared/sale-wording.ts';
import { Plans } from '../memberships/plans.tsx';
import { useItemScan } from '../scanner/item-scan.ts';
import { Monogram, priceText } from '../sell/tile.tsx';
import { dotted } from '../station/format.ts';
import { usePages, useStation } from '../station/queries.ts';
import type { Item } from '../station/shapes.ts';
import { useShop } from '../station/shop.tsx';
import {
  Badge,
  Button,
  Chips,
  Dialog,
  DialogButton,
  Empty,
  LinkButton,
  Loaded,
  Page,
  PagedList,
  SearchField,
  useRoute,
} from '../ui/index.ts';
import { Categories } from './categories.tsx';
import { ItemForm } from './item-form.tsx';

const SHELVES = [
  ['all', 'For sale'],
  ['archived', 'Archived'],
] as const;

function NoItems({ search, isArchive }: { search: string; isArchive: boolean }): ReactNode {
  if (search) return <Empty icon={SearchX} title={`No item matches “${search}”`} />;
  return isArchive ? (
    <Empty icon={Package} title="Nothing is archived">
      An archived item cannot be sold, and stays in past orders.
    </Empty>
  ) : (
    <Empty icon={Package} title="No items yet">
      Add what you sell with New item, or import it from another till or a spreadsheet.
    </Empty>
  );
}

function ItemList(): ReactNode {
  const format = useShop();
  const [text, setText] = useState('');
  const [shelf, setShelf] = useState<'all' | 'archived'>('all');
  const [editing, setEditing] = useState<{ item: Item | null } | null>(null);
  const searchField = useItemScan(setText);
  const search = text.trim();
  const items = usePages('catalog.items', { search, shelf });
  const categories = useStation('catalog.categories').data ?? [];
  const taxes = useStation('shop.taxes');
  const actions = (
    <>
      <LinkButton to="settings/import/items">Import</LinkButton>
      <LinkButton to="items/plans">Plans</LinkButton>
      <DialogButton icon={Tags} title="Categories" dialog={<Categories />}>
        Categories
      </DialogButton>
      <Button look="primary" icon={Plus} onPress={() => setEditing({ item: null })}>
        New item
      </Button>
    </>
  );
  return (
    <Page title="Items" actions={actions}>
      <div className="item-filters">
        <SearchField
          ref={searchField}
          autoFocus
          label="Search items"
          placeholder="Name, SKU or barcode"
          maxLength={200}
          value={text}
          onChange={setText}
        />
        <Chips label="Show" options={SHELVES} value={shelf} onChange={setShelf} />
      </div>
      <PagedList
        key={shelf + search}
        label="Items"
        pages={items}
        rowPx={60}
        empty={<NoItems search={search} isArchive={shelf === 'archived'} />}
      >
        {(item) => {
          const category = categories.find(({ id }) => id === item.categoryId);
          const { variants, unit } = item;
          const details = dotted(
            category?.name,
            variants.length > 1 ? variants.map(({ name }) => name).join(', ') : variants[0]?.sku,
            unit !== 'each' && `per ${SHORT_UNITS[unit]}`,
          );
          return (
            <Button look="bare" className="list-entry" onPress={() => setEditing({ item })}>
              <Monogram item={item} category={category} />
              <span className="row-text">
                <strong className="clipped">{item.name}</strong>
                <small className="clipped">{details}</small>
              </span>
              {item.favourite && <Badge>Favourite</Badge>}
              <span className="item-price figure">{priceText(item, format)}</span>
            </Button>
          );
        }}
      </PagedList>
      {editing && (
        <Dialog
          wide
          title={editing.item ? 'Edit item' : 'New item'}
          onClose={() => setEditing(null)}
        >
          <Loaded query={taxes}>
            {(all) => <ItemForm item={editing.item} categories={categories} taxes={all} />}
          </Loaded>
        </Dialog>
      )}
    </Page>
  );
}

export function Items(): ReactNode {
  return useRoute()[1] === 'plans' ? <Plans /> : <ItemList />;
}
