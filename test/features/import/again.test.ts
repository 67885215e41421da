import { expect, test } from 'vitest';
import { schema } from '../../../src-main/station/features.ts';
import { importLines, itemsOf, shelfOf } from '../../support/importing.ts';
import { eventsOf, openLedger, rowsOf } from '../../support/ledger.ts';
import { openOffline, openTill } from '../../support/open-till.ts';
import { asEdit } from '../../support/selling.ts';
import { sell, shelve } from '../../support/stock.ts';

const HEADER = 'Name,SKU,Barcode,Price,Stock';
const FIRST = [HEADER, 'Chalk,C,,4.00,10', 'Tape,,,2.00,5'];
const variantOf = (till, name) => itemsOf(till).find((item) => item.name === name).variants[0].id;

test('the same file again writes nothing, though things were sold and renamed in between', async () => {
  const till = await openOffline();
  await importLines(till, 'items', FIRST);
  await sell(till, variantOf(till, 'Chalk'), '3');
  await till.call('catalog.saveItem', asEdit(itemsOf(till)[1], { name: 'Finger tape' }));
  const before = eventsOf(till.db).length;

  const { counts } = await importLines(till, 'items', FIRST);

  expect(counts).toMatchObject({ added: 0, changed: 0, unchanged: 2 });
  expect(eventsOf(till.db)).toHaveLength(before);
  expect(shelfOf(till, 'Name', 'Stock')).toEqual(['Chalk|7', 'Finger tape|5']);
});

test('a newer file updates the same items, and sets only the stock that it counts anew', async () => {
  const till = await openOffline();
  await importLines(till, 'items', FIRST);
  const [chalk, tape] = [variantOf(till, 'Chalk'), variantOf(till, 'Tape')];
  await sell(till, chalk, '3');
  await sell(till, tape, '1');

  const { rows } = await importLines(till, 'items', [
    HEADER,
    'Tape,,,2.00,20',
    'Dry chalk,C,,4.50,10',
  ]);

  expect(rows.map(({ detail }) => detail)).toEqual(['stock 4 to 20', 'price 4.00 to 4.50, name']);
  expect(shelfOf(till, 'Name', 'Price', 'Stock', 'Variant ID')).toEqual([
    `Dry chalk|4.50|7|${chalk}`,
    `Tape|2.00|20|${tape}`,
  ]);
  expect((await till.call('catalog.items', { search: 'dry' })).rows).toHaveLength(1);
  expect(till.verify().ok).toBe(true);
});

test('Square’s token follows an item through a new name, and a new variation joins its item', async () => {
  const till = await openOffline();
  const header = 'Token,Item Name,Variation Name,Price,Archived';
  await importLines(till, 'items', [
    header,
    'A,Shake,Regular,6,N',
    'B,Shake,Regular,7,N',
    'C,Bar,Regular,2,N',
  ]);

  await importLines(till, 'items', [
    header,
    'B,Big shake,Regular,7,N',
    'D,Big shake,Vegan,8,N',
    'A,Shake,Regular,6,Y',
    'E,Bar,Regular,3,N',
  ]);

  expect(shelfOf(till, 'Name', 'Variant', 'Price', 'Active')).toEqual([
    'Bar||2.00|yes',
    'Bar||3.00|yes',
    'Big shake|Regular|7.00|yes',
    'Big shake|Vegan|8.00|yes',
    'Shake||6.00|no',
  ]);
  expect(itemsOf(till)).toHaveLength(4);
});

test('different items that share a SKU, a barcode or a name all survive, each time', async () => {
  const till = await openOffline();
  await shelve(till, 'Brush', {}, { sku: 'OLD' });
  const file = (price) => [
    HEADER,
    `Nut,X,,${price},`,
    'Cam,X,,2,',
    'Hex,H,77,3,',
    'Peg,P,77,4,',
    'Brush,NEW,,5,',
  ];

  const first = await importLines(till, 'items', file(1));
  const second = await importLines(till, 'items', file(9));

  expect(first.counts).toMatchObject({ added: 5, warnings: 5 });
  expect(second.counts).toMatchObject({ added: 0, changed: 1, unchanged: 4 });
  expect(shelfOf(till, 'Name', 'Price').join()).toBe(
    'Brush|4.00,Brush|5.00,Cam|2.00,Hex|3.00,Nut|9.00,Peg|4.00',
  );
});

test('a list of SKUs and prices changes one variant, and leaves its item alone', async () => {
  const till = await openOffline();
  await importLines(till, 'items', ['Name,Size,SKU,Price', 'Tee,S,T-S,20', 'Tee,L,T-L,20']);

  const { counts } = await importLines(till, 'items', ['SKU,Price', 't-l,25', 'GONE,1']);
  await importLines(till, 'items', ['Name,SKU,Price,Active', 'Small tee,T-S,21,yes']);

  expect(counts).toMatchObject({ changed: 1, skipped: 1 });
  expect(shelfOf(till, 'Name', 'Variant', 'Price')).toEqual(['Tee|L|25.00', 'Tee|S|21.00']);
});

test('two registers that import one file while apart have each item once, in any order of arrival', async () => {
  const a = await openOffline();
  const b = await openTill({ shop: null, clock: a.clock });
  const founding = eventsOf(a.db);
  b.station.context.ledger.receive(founding);
  await importLines(a, 'items', FIRST);
  await a.clock.advance(1000);
  await importLines(b, 'items', FIRST);
  await a.clock.advance(1000);
  await sell(a, variantOf(a, 'Chalk'), '2');
  await importLines(b, 'items', [HEADER, 'Dry chalk,C,,4.50,12']);
  const [ofA, ofB] = [a, b].map((till) => eventsOf(till.db).slice(founding.length));
  a.station.context.ledger.receive(ofB);

  expect(shelfOf(a, 'Name', 'Price', 'Stock')).toEqual(['Dry chalk|4.50|10', 'Tape|2.00|5']);
  for (const cut of [0, 1, ofB.length]) {
    const ledger = openLedger(schema);
    ledger.receive([...founding, ...ofB.slice(0, cut), ...ofA, ...ofB.slice(cut)]);
    expect(rowsOf(ledger.db, schema.projections)).toEqual(rowsOf(a.db, schema.projections));
  }
});
