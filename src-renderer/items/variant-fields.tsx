import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { InputOf } from '../station/client.ts';
import type { Format } from '../station/format.ts';
import type { Item, Variant } from '../station/shapes.ts';
import { type StockChanges, VariantStock } from '../stock/stock-fields.tsx';
import { Button, Check, TextField, useScan } from '../ui/index.ts';

export interface TypedVariant {
  readonly key: string;
  readonly id: string | undefined;
  readonly name: string;
  readonly price: string;
  readonly isOpenPrice: boolean;
  readonly sku: string;
  readonly barcodes: string;
  readonly stock: StockChanges;
}

export function typedVariant(variant: Variant | null, { typed }: Format): TypedVariant {
  return {
    key: crypto.randomUUID(),
    id: variant?.id,
    name: variant?.name ?? '',
    price: typeof variant?.price === 'number' ? typed(variant.price) : '',
    isOpenPrice: variant?.price === null,
    sku: variant?.sku ?? '',
    barcodes: variant?.barcodes.join(', ') ?? '',
    stock: {},
  };
}

export function variantInput(typed: TypedVariant): InputOf<'catalog.saveItem'>['variants'][number] {
  const { id, name, sku, price, isOpenPrice } = typed;
  const barcodes = typed.barcodes.split(',').filter((code) => code.trim() !== '');
  return { id, name, sku, barcodes, price: isOpenPrice ? null : price };
}

export function VariantFields(props: {
  position: number;
  isOnly: boolean;
  itemId: string | undefined;
  unit: Item['unit'];
  value: TypedVariant;
  onChange: (value: TypedVariant) => void;
  onRemove: () => void;
}): ReactNode {
  const { position, isOnly, value, onChange, onRemove } = props;
  const change = (changes: Partial<TypedVariant>): void => onChange({ ...value, ...changes });
  const barcodesField = useScan(({ code }) => {
    const codes = value.barcodes.split(',').map((typed) => typed.trim());
    change({ barcodes: `${[...new Set([...codes, code])].filter(Boolean).join(', ')}, ` });
  });
  return (
    <div className="variant" role="group" aria-label={`Variant ${position}`}>
      <div className="columns">
        {(!isOnly || value.name !== '') && (
          <TextField
            label="Variant name"
            value={value.name}
            onChange={(name) => change({ name })}
          />
        )}
        <TextField
          label="Price"
          inputMode="decimal"
          disabled={value.isOpenPrice}
          value={value.isOpenPrice ? '' : value.price}
          onChange={(price) => change({ price })}
        />
        <TextField label="SKU" value={value.sku} onChange={(sku) => change({ sku })} />
        <TextField
          ref={barcodesField}
          label="Barcodes"
          placeholder="Comma-separated"
          value={value.barcodes}
          onChange={(barcodes) => change({ barcodes })}
          onKeyDown={(event) => {
            if (event.key !== 'Enter') return;
            // Here Enter means that another code may follow.
            event.preventDefault();
            change({ barcodes: value.barcodes.replace(/([^\s,])\s*$/, '$1, ') });
          }}
        />
      </div>
      <VariantStock
        itemId={props.itemId}
        variantId={value.id}
        unit={props.unit}
        value={value.stock}
        onChange={(stock) => change({ stock })}
      />
      <div className="heading">
        <Check
          label="Ask for the price at each sale"
          value={value.isOpenPrice}
          onChange={(isOpenPrice) => change({ isOpenPrice })}
        />
        {!isOnly && (
          <Button look="quiet" icon={Trash2} onPress={onRemove}>
            Remove
          </Button>
        )}
      </div>
    </div>
  );
}
