import type { ReactNode } from 'react';
import { SHORT_UNITS } from '../../src-shared/sale-wording.ts';
import type { Format } from '../station/format.ts';
import type { Category, Item } from '../station/shapes.ts';
import { useShop } from '../station/shop.tsx';
import { StockLeft } from '../stock/levels.tsx';
import { Button } from '../ui/index.ts';

const letters = new Intl.Segmenter();

export function priceText({ variants }: Pick<Item, 'variants'>, { money }: Format): string {
  const prices = variants.flatMap(({ price }) => price ?? []);
  if (prices.length === 0) return 'Any amount';
  const lowest = Math.min(...prices);
  return variants.every(({ price }) => price === lowest) ? money(lowest) : `from ${money(lowest)}`;
}

export function Monogram(props: { item: Item; category: Category | undefined }): ReactNode {
  const [first, second] = letters.segment(props.item.name);
  return (
    <span className="monogram" data-colour={props.category?.colour ?? 'grey'} aria-hidden>
      {first?.segment}
      {second?.segment}
    </span>
  );
}

export function Tile(props: {
  item: Item;
  category: Category | undefined;
  isHighlighted: boolean;
  onPress: () => void;
}): ReactNode {
  const { item, category, isHighlighted, onPress } = props;
  const format = useShop();
  const short = SHORT_UNITS[item.unit];
  const { length } = item.variants;
  return (
    <Button
      look="bare"
      className="tile"
      repeats
      data-highlighted={isHighlighted}
      // The search field keeps the focus, ready for the next scan.
      onMouseDown={(event) => event.preventDefault()}
      onPress={onPress}
    >
      <span className="tile-top">
        <Monogram item={item} category={category} />
        {isHighlighted && <kbd aria-hidden>Enter</kbd>}
      </span>
      <strong>{item.name}</strong>
      <span className="tile-price">
        <span className="figure">{priceText(item, format)}</span>
        <StockLeft item={item} />
      </span>
      {!isHighlighted && (
        <small className="tile-hint">
          {length > 1 ? `${length} options` : short && `per ${short}`}
        </small>
      )}
    </Button>
  );
}
