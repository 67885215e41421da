import type { Item } from '../station/shapes.ts';

/** The label of the field that takes a quantity in each unit. */
export const MEASURES: Readonly<Record<Item['unit'], string>> = {
  each: 'Quantity',
  kg: 'Weight in kg',
  g: 'Weight in g',
  lb: 'Weight in lb',
  oz: 'Weight in oz',
  l: 'Volume in litres',
  m: 'Length in metres',
};
