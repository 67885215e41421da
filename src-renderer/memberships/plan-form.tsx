import { Archive, ArchiveRestore } from 'lucide-react';
import type { ReactNode } from 'react';
import { TaxChecks } from '../items/tax-checks.tsx';
import { call } from '../station/client.ts';
import { useStation } from '../station/queries.ts';
import type { Tax } from '../station/shapes.ts';
import { useShop } from '../station/shop.tsx';
import {
  ActionButton,
  Check,
  Chips,
  Form,
  Select,
  TextField,
  useCloseDialog,
  useFields,
} from '../ui/index.ts';
import type { Plan } from './shapes.ts';
import { TermsFields, termsInput, typedTerms } from './terms-fields.tsx';

const KINDS = [
  ['recurring', 'Recurring'],
  ['term', 'Prepaid term'],
  ['pack', 'Class pack'],
  ['pass', 'Day pass'],
] as const;

export function PlanForm({ plan, taxes }: { plan: Plan | null; taxes: readonly Tax[] }): ReactNode {
  const item = plan?.item;
  const format = useShop();
  const close = useCloseDialog();
  const categories = useStation('catalog.categories').data ?? [];
  const price = item?.variants[0]?.price ?? null;
  const { values, bind } = useFields({
    name: item?.name ?? '',
    price: price === null ? '' : format.typed(price),
    categoryId: item?.categoryId ?? '',
    taxIds: item?.taxIds ?? taxes.filter(({ isDefault }) => isDefault).map(({ id }) => id),
    favourite: item?.favourite ?? true,
  });
  const terms = useFields(typedTerms(plan?.terms, format));
  const isOnSale = item?.active ?? true;

  const save = (active: boolean): Promise<string> =>
    call('plans.save', {
      ...values,
      id: item?.id,
      active,
      categoryId: values.categoryId || null,
      terms: termsInput(terms.values),
    });
  const withdraw = item && (
    <ActionButton
      icon={isOnSale ? Archive : ArchiveRestore}
      action={() => save(!isOnSale).then(close)}
    >
      {isOnSale ? 'Stop selling it' : 'Sell it again'}
    </ActionButton>
  );
  return (
    <Form submit="Save plan" done="Plan saved" action={() => save(isOnSale)} aside={withdraw}>
      <div className="item-basics">
        <TextField label="Name" {...bind('name')} />
        <TextField label="Price" inputMode="decimal" {...bind('price')} />
        <Select
          label="Category"
          options={[['', 'None'], ...categories.map(({ id, name }) => [id, name] as const)]}
          {...bind('categoryId')}
        />
      </div>
      <Chips label="Kind of plan" options={KINDS} {...terms.bind('kind')} />
      <TermsFields fields={terms} />
      <div className="checks">
        <Check label="Favourite, on the first shelf" {...bind('favourite')} />
        <TaxChecks taxes={taxes} {...bind('taxIds')} />
      </div>
      {plan && <p className="muted">Those who have it keep the price and terms they were sold.</p>}
    </Form>
  );
}
