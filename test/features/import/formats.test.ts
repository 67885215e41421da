import { expect, test } from 'vitest';
import { importLines, itemsOf, previewOf, shelfOf } from '../../support/importing.ts';
import { openOffline, openTill } from '../../support/open-till.ts';

const VAT = { name: 'VAT', rate: '21', kind: 'included', isDefault: true };

const SQUARE = [
  'Token,Item Name,Variation Name,Unit and Precision,SKU,Categories,GTIN,Price,Archived,Shipping Enabled,Default Unit Cost,Enabled Pier,Current Quantity Pier,New Quantity Pier,Price Pier,Enabled Pier 2,Current Quantity Pier 2,New Quantity Pier 2,Stock Alert Enabled Pier 2,Stock Alert Count Pier 2,Price Pier 2,Tax - State (6.25%),Tax - Meals (0.75%)',
  'T1,Tee,Small,,,"Wear > Tops, Sale",012345678905,20.00,N,N,8.00,Y,1,,,Y,7,,Y,2,22.00,Y,N',
  'T2,Tee,Large,,,,,20.00,N,,,Y,1,,,Y,-2,9,,,,,',
  'T3,Shake,Regular,,,Cafe (ABCDEFGHIJKLMNOPQRSTUVWX),,6.00,N,,,Y,,,,Y,,,,,,Y,Y',
  'T4,Shake,Regular,,,Cafe,,7.00,N,,,Y,,,,Y,,,,,,Y,Y',
  'T5,Nuts,Regular,lb (.01),,,,variable,N,,,Y,,,,Y,2.500,,,,,N,N',
  'T6,Kayak,Regular,,,,,900.00,N,,,Y,1,,,N,,,,,,Y,N',
];

test('Square: asks for the location, and takes its prices, stock and taxes', async () => {
  const till = await openOffline();
  const { question } = await previewOf(till, 'items', SQUARE);
  expect(question.options.map(({ value }) => value)).toEqual(['Pier', 'Pier 2']);

  const { source, counts } = await importLines(till, 'items', SQUARE, { location: 'pier 2' });

  expect([source, counts]).toMatchObject(['square', { added: 5, archived: 1, warnings: 2 }]);
  expect(
    shelfOf(
      till,
      'Name',
      'Variant',
      'Price',
      'Stock',
      'Low at',
      'Cost',
      'Unit',
      'Category',
      'Active',
      'Taxes',
    ),
  ).toEqual([
    'Kayak||900.00||||each||no|State (6.25% added)',
    'Nuts|||2.5|||lb||yes|',
    'Shake||6.00||||each|Cafe|yes|Meals (0.75% added); State (6.25% added)',
    'Shake||7.00||||each|Cafe|yes|Meals (0.75% added); State (6.25% added)',
    'Tee|Large|20.00|9|||each|Tops|yes|State (6.25% added)',
    'Tee|Small|22.00|7|2|8.00|each|Tops|yes|State (6.25% added)',
  ]);
  expect(itemsOf(till)).toHaveLength(5);
  expect(till.verify().ok).toBe(true);
});

test.each([
  'Handle,Title,Type,Status,Option1 Name,Option1 Value,Option2 Value,Variant SKU,Variant Inventory Tracker,Variant Inventory Qty,Variant Price,Variant Taxable,Variant Barcode,Cost per item,Image Src',
  'URL handle,Title,Type,Status,Option1 name,Option1 value,Option2 value,SKU,Inventory tracker,Inventory quantity,Price,Charge tax,Barcode,Cost per item,Product image URL',
])('Shopify, with the headers %s', async (header) => {
  const till = await openOffline({ taxes: [VAT] });
  const { source, counts } = await importLines(till, 'items', [
    header,
    "cap,Cap,Hats,active,Colour,Red,S,C1,shopify,4,15.00,TRUE,'12345678905,6.00,a.jpg",
    'cap,,,,,Blue,S,C2,,9,16.00,TRUE,,,',
    'cap,,,,,,,,,,,,,,b.jpg',
    'map,Map,,active,Title,Default Title,,,shopify,0,9.00,FALSE,,,',
    'map,Map,,active,Title,Default Title,,,shopify,0,9.00,FALSE,,,',
    'new,Next year,,draft,Title,Default Title,,,,,1.00,FALSE,,,',
  ]);

  expect([source, counts]).toMatchObject(['shopify', { added: 3, archived: 1, skipped: 2 }]);
  expect(
    shelfOf(till, 'Name', 'Variant', 'Barcode', 'Price', 'Stock', 'Category', 'Taxes'),
  ).toEqual([
    'Cap|Blue / S||16.00||Hats|VAT (21% included)',
    'Cap|Red / S|12345678905|15.00|4|Hats|VAT (21% included)',
    'Map|||9.00|0||',
    'Next year|||1.00|||',
  ]);
  await till.call('cart.scan', { code: '012345678905' });
  expect((await till.bill()).due).toBe(1500);
});

test.each([
  'Handle,SKU,Name,Category,Description,Sold by weight,Option 1 name,Option 1 value,Option 2 name,Option 2 value,Option 3 name,Option 3 value,Cost,Barcode,SKU of included item,Quantity of included item,Track stock,Available for sale [Kiosk],Price [Kiosk],In stock [Kiosk],Low stock [Kiosk],"Tax - ""IVA"" (10%)"',
  'Handle,REF,Nombre,Categoria,Descripción,Vendido por peso,Opción 1 nombre,Opción 1 valor,Opción 2 nombre,Opción 2 valor,Opción 3 nombre,Opción 3 valor,Coste,Codigo de barras,REF del componente,Cantidad del componente,Seguir el Inventario,Disponibles para la venta [Kiosk],Precio [Kiosk],En inventario [Kiosk],Existencias bajas [Kiosk],"impuesto - ""IVA"" (10%)"',
  'Handle,Артикул,Название,Категория,Описание,На вес,Опция 1 имя,Опция 1 значение,Опция 2 имя,Опция 2 значение,Опция 3 имя,Опция 3 значение,Себестоимость,Штрихкод,Артикул части,Количество части,Учёт,В продаже [Kiosk],Цена [Kiosk],Остаток [Kiosk],Мало [Kiosk],"Налог - ""IVA"" (10%)"',
])('Loyverse, with the headers %s', async (header) => {
  const till = await openTill({ country: 'NL', shop: { key: null } });
  const { source } = await importLines(till, 'items', [
    header,
    'tea,1,Tea,Hot,,N,Cup,Small,,,,,0.30,4006381333931,,,Y,Y,2.00,12.000,3.000,Y',
    'tea,2,,,,,,Large,,,,,0.40,,,,,Y,2.80,1.000,,',
    'figs,3,Figs,,,Y,,,,,,,5.00,,,,Y,Y,11.00,1.250,,N',
    'box,4,Gift box,,,N,,,,,,,0.00,,1,2.000,N,Y,variable,0.000,,Y',
    ',,,,,,,,,,,,,,3,0.500,,,,,,',
  ]);

  expect(source).toBe('loyverse');
  expect(
    shelfOf(till, 'Name', 'Variant', 'SKU', 'Barcode', 'Price', 'Cost', 'Stock', 'Unit', 'Taxes'),
  ).toEqual([
    'Figs||3||11.00|5.00|1.25|kg|',
    'Gift box||4|||0.00||each|IVA (10% included)',
    'Tea|Large|2||2.80|0.40|1|each|IVA (10% included)',
    'Tea|Small|1|4006381333931|2.00|0.30|12|each|IVA (10% included)',
  ]);
});

test('WooCommerce: variations find their parents, and a sale price counts only while it runs', async () => {
  const till = await openOffline();
  const { source, counts } = await importLines(till, 'items', [
    'ID,Type,SKU,"GTIN, UPC, EAN, or ISBN",Name,Published,Date sale price starts,Date sale price ends,Stock,Sale price,Regular price,Categories,Parent,Attribute 1 value(s)',
    '8,variation,,,Sock - Grey,1,,,3,4,5,,id:7,Grey',
    '7,variable,SOCK,,Sock,1,,,,,,"Wear > Feet, New",,"Grey, Red, Tan"',
    '9,"simple, virtual",,4006381333931,Lesson,1,2026-01-01 0:00:00,2026-01-31 23:59:59,,30,40,Uncategorized,,',
    '10,variation,,,Sock - Red,1,2026-12-01 0:00:00,,parent,4.5,5,,SOCK,Red',
    '11,variation,,,Sock - Tan,0,,,1,,5,,SOCK,Tan',
    '12,grouped,,,Set,1,,,,,,,,',
    '13,simple,,,Idea,-1,,,,,1,,,',
  ]);

  expect([source, counts]).toMatchObject(['woocommerce', { added: 3, archived: 1, skipped: 3 }]);
  expect(
    shelfOf(till, 'Name', 'Variant', 'Barcode', 'Price', 'Stock', 'Category', 'Active'),
  ).toEqual([
    'Idea|||1.00|||no',
    'Lesson||4006381333931|40.00|||yes',
    'Sock|Grey||4.00|3|Feet|yes',
    'Sock|Red||4.50||Feet|yes',
  ]);
});

test('a sheet’s bad rows are skipped with their reasons, and a ruined barcode is reported', async () => {
  const till = await openOffline();
  const { rows } = await importLines(till, 'items', [
    'Price list',
    'Product,EAN,Retail price (USD),Qty',
    'Brush,4.00638E+12,$3.50,2',
    'Tape,,call us,1',
    ',,2.00,1',
    'Rope, 60 m,,99.00,1',
    'Sling,,-4.00,1',
  ]);

  expect(rows).toMatchObject([
    {
      row: 3,
      outcome: 'added',
      warnings: [expect.stringMatching(/4.00638E\+12.*lost its digits/)],
    },
    { row: 4, outcome: 'skipped', detail: expect.stringContaining('“call us” is not a number') },
    { row: 5, outcome: 'skipped', detail: 'It has no name.' },
    { row: 6, outcome: 'skipped', detail: expect.stringContaining('more cells than the header') },
    { row: 7, outcome: 'skipped', detail: expect.stringContaining('below zero') },
  ]);
  expect(shelfOf(till, 'Name', 'Barcode', 'Price', 'Stock')).toEqual(['Brush||3.50|2']);
});

test('unknown columns and a doubtful number are asked about, and the answers are used', async () => {
  const till = await openOffline();
  const file = ['Thing;Ask', 'Bike;1,250'];
  const columns = { name: 0, price: 1 };

  expect((await previewOf(till, 'items', file)).question.choice).toBe('columns');
  expect((await previewOf(till, 'items', file, { columns })).question.choice).toBe('decimal');
  await importLines(till, 'items', file, { columns, decimal: 'point' });

  expect(shelfOf(till, 'Name', 'Price')).toEqual(['Bike|1250.00']);
});
