import assert from 'node:assert/strict';
import { atCounter } from './counter.ts';
import { Dice, customerAt, itemAt } from './names.ts';
import type { Shop } from './shops.ts';
import { mapValues, spread, timed } from './timings.ts';

const WANTED = 60;
const ALPHABET = Array.from('abcdefghijklmnopqrstuvwxyz');

/** What the field holds after each key. */
function keyByKey(text: string) {
  const letters = Array.from(text);
  return letters
    .map((_, at) => letters.slice(0, at + 1).join(''))
    .filter((typed) => /\S$/.test(typed));
}

function waysToAnItem(index: number) {
  const { name, variants } = itemAt(index);
  const [brand, , ...thing] = name.split(',')[0].split(' ');
  const ways = [name, `${thing.join(' ')} ${brand}`, variants[0].sku];
  return { name, ways, surely: variants[0].sku };
}

function waysToACustomer(index: number) {
  const { name, email, phone } = customerAt(index);
  const ways = [name, name.split(' ').toReversed().join(' '), email, phone.slice(-4)];
  return { name, ways, surely: email };
}

async function searchFor(till, call: string, count: number, waysTo: typeof waysToAnItem) {
  const dice = new Dice(4);
  const wanted = Array.from({ length: WANTED }, () => waysTo(dice.below(count)));
  const typed = wanted.flatMap(({ ways }) => ways.flatMap(keyByKey));
  const ms = { all: [], oneLetter: [] };
  for (const search of [...ALPHABET, ...typed, 'zzqx', 'no such thing']) {
    ms.all.push(await timed(() => till.call(call, { search })));
    if (search.length === 1) ms.oneLetter.push(ms.all.at(-1));
  }
  for (const { name, surely } of wanted.filter((each) => each.surely)) {
    const { rows } = await till.call(call, { search: surely });
    assert.ok(
      rows.some((row) => row.name === name),
      `“${surely}” finds ${name}`,
    );
  }
  return mapValues(ms, spread);
}

export function measureSearch({ large }: Record<string, Shop>) {
  return atCounter(large, async (till) => {
    const details = {
      items: await searchFor(till, 'catalog.items', large.items, waysToAnItem),
      customers: await searchFor(till, 'customers.list', large.customers, waysToACustomer),
      frontDesk: await searchFor(till, 'frontDesk.search', large.customers, waysToACustomer),
    };
    const p95s = Object.values(details).flatMap(({ all, oneLetter }) => [all.p95, oneLetter.p95]);
    return { figures: { searchMs: Math.max(...p95s) }, details };
  });
}
