import { decimalText } from '../../../src-main/pricing/index.ts';
import { shelve } from '../../support/stock.ts';
import { billOf, click, isFree } from '../counter-moves.ts';

// Work on what the registers share. There are few items and people, so that registers collide.

const OPENING_STOCK = 40;

export async function stockTheShop({ till, world, taxIds }) {
  for (const name of ['Chalk', 'Tape', 'Rope']) {
    const stock = { tracked: true, level: String(OPENING_STOCK) };
    const variantId = await shelve(till, name, stock, { price: '12.50', taxIds });
    world.goods.push({ name, variantId });
    world.model.shelve(variantId, OPENING_STOCK);
  }
  const terms = { kind: 'pack', classes: '3', lasts: { count: '30', unit: 'day' } };
  await till.call('plans.save', { name: 'Three classes', price: '30', terms });
  const { item } = (await till.call('plans.list')).find((plan) => plan.item.name.includes('Three'));
  world.classPack = item.variants[0].id;
}

/** Text that occurs nowhere else, so that its traces can be looked for. */
const freshText = ({ dice }, kind) => `${kind}${dice.bytes(6).toString('hex')}`;

const someGoods = (day) => day.dice.pick(day.world.goods).variantId;
const someGuest = (day) => day.dice.pick([...day.world.model.personal.keys()].slice(-4));

async function succeeds(day, name, input) {
  return (await day.press(name, input)) !== undefined;
}

export async function itemOf(day, { name, variantId }) {
  const found = await day.press('catalog.items', { search: name });
  return found?.rows.find(({ variants }) => variants[0].id === variantId);
}

function withGuest(name, weight, run) {
  return {
    name,
    weight: (screen, day) => (day.world.model.personal.size > 0 ? weight(screen) : 0),
    run: (day, screen) => run(day, someGuest(day), screen),
  };
}

/** These can move cash or goods in ways that the model cannot see, so they wait for closing time. */
function waitsForClosing({ key }, { label, opens }) {
  const kinds = /^(over-refunded|finished-twice|overspent|renewed-anyway|stray):|^owed:pi_/;
  return opens || /cash|sale|^Back up now/.test(label) || kinds.test(key);
}

export const SHOP_MOVES = [
  {
    name: 'scan an item',
    weight: ({ sale }) => (sale ? 8 : 150),
    run: (day) =>
      day.press('cart.add', {
        variantId: someGoods(day),
        quantity: String(day.dice.between(1, 3)),
      }),
  },
  {
    name: 'take cash',
    weight: (screen) => (isFree(screen) ? 60 : 0),
    run: (day, { sale }) => click(day, 'cart.payCash', billOf(sale)),
  },
  {
    name: 'park the sale',
    weight: (screen) => (isFree(screen) ? 20 : 0),
    run: (day) => day.press('cart.setAside'),
  },
  {
    name: 'sell a gift card for cash',
    weight: ({ sale }, day) => (sale ? 0 : day.codes.length < 2 ? 100 : 5),
    async run(day) {
      await day.press('giftCards.sell', { amount: '60' });
      const sale = (await day.press('cart.get'))?.sale;
      if (!sale || !(await succeeds(day, 'cart.payCash', billOf(sale)))) return;
      day.codes.push(...((await day.press('giftCards.justSold')) ?? []).map(({ code }) => code));
    },
  },
  {
    name: 'take goods back onto the shelf',
    weight: ({ payment }) => (payment ? 0 : 15),
    async run(day) {
      const orderId = day.dice.pick([...day.world.model.receipts.keys()].slice(-4));
      const state = orderId && (await day.press('returns.onOrder', { orderId }));
      if (!state) return;
      const { id: lineId, source } = day.dice.pick(state.lines);
      const restock = day.world.model.shelves.has(source?.variantId);
      await click(day, 'returns.make', {
        orderId,
        returnsSeen: state.returns.length,
        wanted: { lines: [{ lineId, quantity: '1', restock }] },
        reason: 'wrong_item',
      });
    },
  },
  {
    name: 'book a delivery',
    weight: () => 5,
    async run(day) {
      const [variantId, quantity] = [someGoods(day), day.dice.between(1, 20)];
      if (!(await succeeds(day, 'stock.clearSheet', { sheet: 'delivery' }))) return;
      await day.press('stock.deliveryLine', { variantId, quantity: String(quantity), cost: '5' });
      const id = (await day.press('stock.delivery'))?.id;
      if (id && (await day.surely(() => succeeds(day, 'stock.bookDelivery', { id }))))
        day.world.model.shelve(variantId, quantity);
    },
  },
  {
    name: 'write off damaged goods',
    weight: () => 3,
    run: (day) =>
      day.press('stock.waste', {
        id: day.till.station.context.ledger.newId(),
        variantId: someGoods(day),
        quantity: '1',
        cause: 'damaged',
      }),
  },
  {
    name: 'count a shelf',
    weight: () => 3,
    async run(day) {
      const variantId = someGoods(day);
      const shown = (await day.press('stock.get', { variantId }))?.level;
      const level = String(day.dice.between(10, 60));
      if (shown && (await day.surely(() => succeeds(day, 'stock.edit', { variantId, level }))))
        day.world.model.shelve(variantId, Number(level) - Number(shown.quantity));
    },
  },
  {
    name: 'change a price',
    weight: () => 8,
    async run(day) {
      const item = await itemOf(day, day.dice.pick(day.world.goods));
      if (!item) return;
      const { id, name, taxIds, variants } = item;
      const price = day.dice.between(500, 4000);
      const edit = { id: variants[0].id, price: decimalText(price, 2) };
      const save = () => succeeds(day, 'catalog.saveItem', { id, name, taxIds, variants: [edit] });
      if (price === variants[0].price || !(await day.surely(save))) return;
      day.world.model.edited(edit.id, variants[0].price, price);
      day.count('price changes');
    },
  },
  {
    name: 'register a guest',
    weight: (_screen, day) => (day.world.model.personal.size < 2 ? 40 : 4),
    async run(day) {
      const name = freshText(day, 'guest');
      const id = await day.surely(() => day.press('customers.add', { name }));
      if (id) day.world.model.personal.set(id, [name]);
    },
  },
  withGuest(
    'note something about a guest',
    () => 10,
    async (day, id) => {
      const shown = await day.press('customers.get', { id });
      const notes = freshText(day, 'note');
      if (!shown || !(await day.surely(() => succeeds(day, 'customers.edit', { id, notes }))))
        return;
      day.world.model.personal.get(id).push(notes);
      day.world.model.edited(id, shown.notes, notes);
    },
  ),
  withGuest(
    'erase a guest',
    () => 2,
    async (day, id) => (await succeeds(day, 'customers.erase', { id })) && day.count('erasures'),
  ),
  withGuest(
    'ring up a class pack',
    ({ sale }) => (sale ? 0 : 15),
    async (day, id) => {
      await day.press('cart.add', { variantId: day.world.classPack });
      const lineId = (await day.press('cart.get'))?.sale?.lastLineId;
      if (lineId) await day.press('cart.setMembers', { lineId, memberIds: [id] });
    },
  ),
  withGuest(
    'a guest comes in',
    () => 15,
    async (day, customerId) => {
      const answer = await day.press('frontDesk.checkIn', { customerId });
      if (answer && answer.view.is !== 'in' && day.dice.chance(0.5))
        await day.press('frontDesk.letIn', { customerId, reason: 'Known to the staff' });
    },
  ),
  {
    name: 'deal with Attention',
    weight: () => 8,
    async run(day) {
      const item = day.dice.pick((await day.press('attention.list')) ?? []);
      const action = item && day.dice.pick(item.actions.filter((it) => !waitsForClosing(item, it)));
      if (action)
        day.inBackground(click(day, 'attention.resolve', { key: item.key, action: action.label }));
    },
  },
];
