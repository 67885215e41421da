import { nameKey } from '../../base/search-text.ts';
import { MAX_VARIANTS } from '../catalog/index.ts';
import type { ItemLine } from './item-lines.ts';
import { digestOf } from './pairing.ts';
import { isSkipped, leaveOut, reject } from './report.ts';
import type { Source } from './shapes.ts';
import { type Work, each, sorted } from './slices.ts';
import { isSquaresOnlyVariation } from './square.ts';

/** A line that will be imported, with the forms by which it is compared. */
export interface Entry {
  readonly line: ItemLine;
  /** Its source's id, or else its codes and name, as a digest. No two entries have the same. */
  readonly key: string;
  /** The item's name and the variant's, folded. */
  name: string;
}

/** The variants of one item, as the file has it. */
export interface Group {
  readonly sortKey: string;
  readonly entries: Entry[];
  /** The first line, which speaks for the item. */
  readonly head: ItemLine;
}

export function foldedName(item: string, variant: string | undefined): string {
  return nameKey(variant ? `${item} ${variant}` : item);
}

function shorten(
  line: ItemLine,
  field: 'name' | 'variant' | 'category',
  what: string,
  most: number,
): void {
  const text = line[field];
  if (text === undefined || text.length <= most) return;
  line[field] = text.slice(0, most).toWellFormed().trim();
  line.warnings.push(`The ${what} is cut to ${most} characters.`);
}

function isRepeat(line: ItemLine, earlier: ItemLine): boolean {
  return line.key
    ? line.name === earlier.name && line.sku === earlier.sku
    : printOf(line) === printOf(earlier) && line.stock === earlier.stock;
}

/** All that a line says but its stock. */
export function printOf(line: ItemLine): string {
  const {
    name,
    variant,
    sku,
    barcodes,
    price,
    cost,
    lowAt,
    category,
    unit,
    favourite,
    active,
    taxes,
  } = line;
  const taxed = typeof taxes === 'object' ? taxes.map((tax) => [tax.name, tax.rate]) : taxes;
  return JSON.stringify([
    name,
    variant,
    sku,
    barcodes,
    price === null ? 'open' : price,
    cost,
    lowAt,
    category,
    unit,
    favourite,
    active,
    taxed,
  ]);
}

/** Taxes, the unit and the category belong to the item here, so variants cannot differ in them. */
function canJoin({ head, entries }: Group, line: ItemLine): boolean {
  const agree = (field: 'category' | 'unit' | 'taxes'): boolean =>
    line[field] === undefined ||
    line[field] === head[field] ||
    JSON.stringify(line[field]) === JSON.stringify(head[field]);
  const variant = line.variant?.toLowerCase();
  return (
    entries.length < MAX_VARIANTS &&
    line.name === head.name &&
    agree('category') &&
    agree('unit') &&
    agree('taxes') &&
    entries.every((entry) => entry.line.variant?.toLowerCase() !== variant)
  );
}

function nameVariants({ entries, head, sortKey }: Group, source: Source): void {
  if (entries.length === 1 && source === 'square' && isSquaresOnlyVariation(head.variant ?? ''))
    head.variant = '';
  for (const entry of entries) {
    const { line } = entry;
    if (entries.length > 1) line.variant ||= 'Regular';
    if (line.variant) line.label = `${line.name}, ${line.variant}`;
    entry.name = line.variant ? foldedName(line.name, line.variant) : sortKey;
  }
}

/** Drops repeats, and gathers the rest into items. By name, so that the indexes are written in order. */
export function* groupLines(lines: readonly ItemLine[], source: Source): Work<Group[]> {
  const groups: Group[] = [];
  const open = new Map<string, Group[]>();
  const seen = new Map<string, { first: ItemLine; last: ItemLine; count: number }>();
  yield* each(lines, (line) => {
    if (!line.name && !line.sku && !line.barcodes?.length && !line.key)
      reject(line, 'It has no name.');
    line.label ||= line.sku ?? line.barcodes?.[0] ?? '';
    if (isSkipped(line)) return;
    shorten(line, 'name', 'name', 200);
    shorten(line, 'variant', 'variant’s name', 100);
    shorten(line, 'category', 'category', 60);

    const identity =
      line.key ||
      `\n${line.sku ?? ''}\n${line.barcodes?.[0] ?? ''}\n${line.name}\n${line.variant ?? ''}`;
    const same = seen.get(identity);
    const repeated =
      source !== 'holdfast' &&
      same &&
      [same.first, same.last].find((earlier) => isRepeat(line, earlier));
    if (repeated) return leaveOut(line, `Repeats row ${repeated.row}.`);
    if (same) Object.assign(same, { last: line, count: same.count + 1 });
    else seen.set(identity, { first: line, last: line, count: 1 });
    const entry = { line, key: digestOf(`${identity}\n${same?.count ?? 1}`), name: '' };

    const siblings = open.get(line.group);
    const group = siblings?.slice(-4).findLast((candidate) => canJoin(candidate, line));
    if (group) return void group.entries.push(entry);
    const fresh = { sortKey: foldedName(line.name, ''), head: line, entries: [entry] };
    groups.push(fresh);
    if (siblings) siblings.push(fresh);
    else if (line.group) open.set(line.group, [fresh]);
  });
  yield* each(groups, (group) => nameVariants(group, source));
  return yield* sorted(groups);
}
