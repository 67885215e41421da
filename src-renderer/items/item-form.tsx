import { Archive, ArchiveRestore, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { call } from '../station/client.ts';
import type { Category, Item, Tax } from '../station/shapes.ts';
import { useShop } from '../station/shop.tsx';
import {
  ActionButton,
  Button,
  Check,
  Form,
  Select,
  TextField,
  useCloseDialog,
  useFields,
} from '../ui/index.ts';
import { TaxChecks } from './tax-checks.tsx';
import { VariantFields, typedVariant, variantInput } from './variant-fields.tsx';

const SOLD_BY: readonly (readonly [Item['unit'], string])[] = [
  ['each', 'The piece'],
  ['kg', 'The kilogram'],
  ['g', 'The gram'],
  ['lb', 'The pound'],
  ['oz', 'The ounce'],
  ['l', 'The litre'],
  ['m', 'The metre'],
];

export function ItemForm(props: {
  item: Item | null;
  /** What a new item starts with. */
  codes?: { sku: string } | { barcodes: string };
  onSaved?: () => void;
  categories: readonly Category[];
  taxes: readonly Tax[];
}): ReactNode {
  const { item, codes, onSaved, categories, taxes } = props;
  const format = useShop();
  const close = useCloseDialog();
  const { values, bind, change } = useFields({
    name: item?.name ?? '',
    // An item can still name a category or a tax that has since been removed.
    categoryId: categories.find(({ id }) => id === item?.categoryId)?.id ?? '',
    taxIds: taxes
      .filter((tax) => item?.taxIds.includes(tax.id) ?? tax.isDefault)
      .map(({ id }) => id),
    unit: item?.unit ?? 'each',
    favourite: item?.favourite ?? false,
    variants: (item?.variants ?? [null]).map((variant) => ({
      ...typedVariant(variant, format),
      ...codes,
    })),
  });
  const { variants } = values;
  const isActive = item?.active ?? true;

  const save = (active: boolean): Promise<string> =>
    call('stock.saveItem', {
      item: {
        ...values,
        id: item?.id,
        active,
        categoryId: values.categoryId || null,
        variants: variants.map(variantInput),
      },
      stock: variants.map(({ stock }) => stock),
    });

  const archive = item && (
    <ActionButton
      icon={isActive ? Archive : ArchiveRestore}
      action={() => save(!isActive).then(close)}
    >
      {isActive ? 'Archive' : 'Put back on sale'}
    </ActionButton>
  );
  return (
    <Form
      submit="Save item"
      action={() => save(isActive).then(onSaved)}
      done="Item saved"
      aside={archive}
    >
      <div className="item-basics">
        <TextField label="Name" {...bind('name')} />
        <Select
          label="Category"
          options={[['', 'None'], ...categories.map(({ id, name }) => [id, name] as const)]}
          {...bind('categoryId')}
        />
        <Select label="Sold by" options={SOLD_BY} {...bind('unit')} />
      </div>
      <div className="checks">
        <Check label="Favourite, on the first shelf" {...bind('favourite')} />
        <TaxChecks taxes={taxes} {...bind('taxIds')} />
      </div>
      {variants.map((variant, index) => (
        <VariantFields
          key={variant.key}
          position={index + 1}
          isOnly={variants.length === 1}
          itemId={item?.id}
          unit={values.unit}
          value={variant}
          onChange={(changed) => change({ variants: variants.with(index, changed) })}
          onRemove={() => change({ variants: variants.toSpliced(index, 1) })}
        />
      ))}
      <div className="cluster">
        <Button
          icon={Plus}
          onPress={() => change({ variants: [...variants, typedVariant(null, format)] })}
        >
          Add a variant
        </Button>
        <small>For sizes or colours, each with its own price and codes.</small>
      </div>
    </Form>
  );
}
