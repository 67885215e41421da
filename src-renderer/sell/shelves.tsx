import { PackageOpen, SearchX } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useState } from 'react';
import { ExchangeNotices } from '../returns/exchange.tsx';
import { call } from '../station/client.ts';
import { usePages, useStation } from '../station/queries.ts';
import {
  Chips,
  Empty,
  LinkButton,
  PagedList,
  SearchField,
  isTextField,
  useScan,
} from '../ui/index.ts';
import { FinishedElsewhere } from './finished-elsewhere.tsx';
import { Misses } from './misses.tsx';
import { inTurn, ringUp, ringUpItem } from './ring-up.ts';
import { Tile } from './tile.tsx';

const STEPS: Readonly<Record<string, number>> = { ArrowDown: 1, ArrowUp: -1 };

function nextSale(): void {
  inTurn(() => call('cart.next'));
}

function NothingHere({ search }: { search: string }): ReactNode {
  if (search) {
    return (
      <Empty icon={SearchX} title={`Nothing matches “${search}”`}>
        Try fewer letters, a SKU or a barcode.
      </Empty>
    );
  }
  const link = <LinkButton to="items">Add items</LinkButton>;
  return (
    <Empty icon={PackageOpen} title="Nothing on this shelf yet" action={link}>
      Meanwhile, Custom amount rings up anything.
    </Empty>
  );
}

/** The search field and the tiles. `cover` takes the tiles' place until something is typed. */
export function Shelves({ cover }: { cover: ReactNode }): ReactNode {
  const field = useScan(ringUp);
  const [text, setText] = useState('');
  const [highlight, setHighlight] = useState(0);
  const [chosenShelf, setShelf] = useState<string | null>(null);
  const categories = useStation('catalog.categories').data ?? [];
  const hasFavourites =
    useStation('catalog.items', { shelf: 'favourites' }).data?.rows.length !== 0;
  const shelf = chosenShelf ?? (hasFavourites ? 'favourites' : 'all');
  const search = text.trim().slice(0, 200);
  const items = usePages('catalog.items', {
    search,
    shelf: shelf === 'favourites' || shelf === 'all' ? shelf : { categoryId: shelf },
  });

  const isCovered = Boolean(cover);
  useEffect(() => {
    field.current?.focus();
    function catchTyping(event: globalThis.KeyboardEvent): void {
      if (event.key === 'Enter' && event.target === document.body && isCovered) nextSale();
      const isTyping = /^\S$/u.test(event.key) && !event.ctrlKey && !event.metaKey;
      if (!isTyping || isTextField(event.target) || document.querySelector('dialog[open]')) return;
      if (event.key === '/') event.preventDefault();
      field.current?.focus();
    }
    window.addEventListener('keydown', catchTyping);
    return () => window.removeEventListener('keydown', catchTyping);
  }, [field, isCovered]);

  function type(typed: string): void {
    setText(typed);
    setHighlight(0);
  }

  function onKeyDown(event: KeyboardEvent<HTMLInputElement>): void {
    if (event.nativeEvent.isComposing) return;
    const step = STEPS[event.key];
    if (step && search) {
      event.preventDefault();
      setHighlight(Math.max(0, Math.min((items.data?.length ?? 0) - 1, highlight + step)));
    }
    if (event.key === 'Escape') type('');
    if (event.key !== 'Enter' || event.repeat) return;
    const picked = highlight > 0 && items.data?.[highlight];
    if (picked) ringUpItem(picked);
    else if (search) ringUp({ code: search });
    else if (isCovered) nextSale();
    type('');
  }

  return (
    <div className="page">
      <h1 className="unseen">Sell</h1>
      <SearchField
        ref={field}
        label="Search or scan"
        aria-keyshortcuts="F3"
        value={text}
        onChange={type}
        onKeyDown={onKeyDown}
      />
      <p className="unseen" aria-live="polite">
        {search && items.data?.[highlight] && `Enter adds ${items.data[highlight].name}`}
      </p>
      <FinishedElsewhere />
      <ExchangeNotices />
      <Misses />
      {cover && !search ? (
        cover
      ) : (
        <>
          {(hasFavourites || categories.length > 0) && (
            <Chips
              label="Shelves"
              options={[
                ...(hasFavourites ? [['favourites', 'Favourites'] as const] : []),
                ...categories.map(({ id, name }) => [id, name] as const),
                ['all', 'All'],
              ]}
              value={search ? null : shelf}
              onChange={(next) => {
                setShelf(next);
                type('');
              }}
            />
          )}
          <PagedList
            key={shelf}
            label="Items"
            pages={items}
            rowPx={132}
            columnPx={180}
            activeIndex={search ? highlight : undefined}
            empty={<NothingHere search={search} />}
          >
            {(item, index) => (
              <Tile
                item={item}
                category={categories.find(({ id }) => id === item.categoryId)}
                isHighlighted={search !== '' && index === highlight}
                onPress={() => {
                  ringUpItem(item);
                  type('');
                }}
              />
            )}
          </PagedList>
        </>
      )}
    </div>
  );
}
