export async function problemsAt(till) {
  return (await till.call('attention.list')).map(({ title }) => title);
}

/** Presses the Attention button with this label. */
export async function pressInAttention(till, action) {
  const items = await till.call('attention.list');
  const item = items.find(({ actions }) => actions.some(({ label }) => label === action));
  if (!item) throw new Error(`Attention offers no "${action}" in ${JSON.stringify(items)}`);
  await till.call('attention.resolve', { key: item.key, action });
  await till.clock.advance();
}

/** Each order's total and status, newest first. */
export async function ordersAt(till) {
  const { rows } = await till.call('orders.list');
  return rows.map(({ total, statusText }) => [total, statusText]);
}

export const attentionOf = (till) => till.call('attention.list');

/** Presses the first button of the item with such a title, and answers its label. */
export async function resolve(till, title) {
  const { key, actions } = (await attentionOf(till)).find((item) => title.test(item.title));
  await till.call('attention.resolve', { key, action: actions[0].label });
  await till.clock.advance();
  return actions[0].label;
}
