import type { ReactNode } from 'react';
import { useStation } from '../station/queries.ts';
import { Select } from '../ui/index.ts';

export interface RegisterChosen {
  /** Undefined for the whole shop. */
  register: string | undefined;
  onRegister: (register: string | undefined) => void;
}

/** Nothing, in a shop with one register. */
export function RegisterChoice({ register, onRegister }: RegisterChosen): ReactNode {
  const { data: letters = [] } = useStation('reports.registers');
  if (letters.length < 2) return null;
  return (
    <Select
      label="Register"
      options={[['', 'Whole shop'], ...letters.map((one) => [one, `Register ${one}`] as const)]}
      value={register ?? ''}
      onChange={(letter) => onRegister(letter || undefined)}
    />
  );
}
