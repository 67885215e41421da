/** Sells a custom amount for exact cash, and answers the order's id and receipt number. */
export async function sellForCash(till, amount, note) {
  await till.call('cart.addCustom', { amount, note });
  const bill = await till.bill();
  await till.call('cart.payCash', bill);
  return till.db.get('SELECT id, number FROM orders WHERE id = ?', bill.orderId);
}

/** Saves an item with one variant, and answers it as the catalogue lists it. */
export async function stockItem(till, name, { price = '1', sku, barcodes, ...fields } = {}) {
  const variants = [{ price, sku, barcodes }];
  const id = await till.call('catalog.saveItem', { name, variants, ...fields });
  const { rows } = await till.call('catalog.items', { search: name });
  return rows.find((item) => item.id === id);
}

/** What an edit screen sends back for an item that it was given. */
export function asEdit(item, changes = {}) {
  const variants = item.variants.map(({ id, name, sku, barcodes, price }) => ({
    id,
    name,
    sku,
    barcodes,
    price: (price / 100).toFixed(2),
  }));
  return { ...item, variants, ...changes };
}

/** Pays the sale on the counter in cash, or brings the given order there first. */
export async function payCash(till, orderId, tendered) {
  if (orderId) await till.call('cart.collect', { orderId });
  await till.call('cart.payCash', { ...(await till.bill()), tendered });
  await till.clock.advance();
}
