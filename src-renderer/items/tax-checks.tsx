import type { ReactNode } from 'react';
import { taxText } from '../../src-shared/sale-wording.ts';
import type { Tax } from '../station/shapes.ts';
import { useShop } from '../station/shop.tsx';
import { Check } from '../ui/index.ts';

export function TaxChecks(props: {
  taxes: readonly Tax[];
  value: string[];
  onChange: (taxIds: string[]) => void;
}): ReactNode {
  const { taxes, value, onChange } = props;
  const format = useShop();
  return taxes.map((tax) => (
    <Check
      key={tax.id}
      label={taxText(tax, format)}
      value={value.includes(tax.id)}
      onChange={(isOn) => onChange(isOn ? [...value, tax.id] : value.filter((id) => id !== tax.id))}
    />
  ));
}
