import { expect, test } from 'vitest';
import { openOffline } from '../../support/open-till.ts';
import { asEdit, stockItem } from '../../support/selling.ts';

async function shopWith(names) {
  const till = await openOffline();
  for (const name of names) await stockItem(till, name);
  const find = async (search, shelf) =>
    (await till.call('catalog.items', { search, shelf })).rows.map((item) => item.name);
  return { till, find };
}

test.each([
  ['a prefix', 'cha', 'Loose chalk 300 g'],
  ['words in any order', '30 chalk LOO', 'Loose chalk 300 g'],
  ['accents left out', 'creme brul', 'Crème brûlée'],
  ['accents added', 'lóose', 'Loose chalk 300 g'],
  ['letters spelt plainly', 'grosse smorre', 'Große Smørrebrød'],
  ['no apostrophe', 'mens', 'Men’s T-shirt'],
  ['a word after an emoji', 'tea', '❤️Tea'],
  ['the middle of Japanese', 'ラテ', '抹茶ラテ大'],
  ['half-width kana', 'ﾗﾃ', '抹茶ラテ大'],
  ['the middle of Chinese', '奶茶', '珍珠奶茶'],
  ['the middle of Thai', 'เย็น', 'กาแฟเย็น'],
  ['the middle of Korean', '라떼', '녹차라떼'],
  ['Cyrillic in lower case', 'мага', 'Магазин'],
])('search finds by %s', async (_how, typed, name) => {
  const { find } = await shopWith([name, 'Rope', '茶奶']);
  expect(await find(typed)).toEqual([name]);
});

test('every word must match, and query syntax is only text', async () => {
  const { find } = await shopWith(['Chalk bag', 'Rope']);
  for (const typed of ['chalk rope', 'chalk OR rope', 'halk', '"', '*', "'; DROP TABLE items"])
    expect(await find(typed)).toEqual([]);
  expect(await find('"chalk* (bag')).toEqual(['Chalk bag']);
});

test('the name itself comes first, then its start, its words, and codes', async () => {
  const { till, find } = await shopWith(['Block chalk', 'Chalk bag', 'Chalk']);
  await stockItem(till, 'A brush', { sku: 'CHALK-9' });
  expect(await find('chalk')).toEqual(['Chalk', 'Chalk bag', 'Block chalk', 'A brush']);
});

test('search follows a new name, and an archived item is found only in the archive', async () => {
  const { till, find } = await shopWith([]);
  const item = await stockItem(till, 'Old rope');

  await till.call('catalog.saveItem', asEdit(item, { name: 'Static line', active: false }));

  expect(await find('static')).toEqual([]);
  expect(await find('line', 'archived')).toEqual(['Static line']);
  expect(await find('rope', 'archived')).toEqual([]);
});
