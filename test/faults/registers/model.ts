// What the people in the shop saw and did, added up with none of the product's code.

function add(tally, key, amount) {
  tally.set(key, (tally.get(key) ?? 0) + amount);
}

const cents = (typed) => Math.round(Number(typed) * 100);

export class Model {
  /** Each unfinished sale as it last stood on each counter. */
  #carts = new Map();
  /** The receipts that customers were given, by order. */
  receipts = new Map();
  /** In all the drawers. */
  cash = 0;
  /** On all gift cards and store credit. */
  stored = 0;
  returned = 0;
  visits = 0;
  /** By variant. */
  shelves = new Map();
  /** For each edited field, the values that nobody has typed over. */
  edits = new Map();
  /** Text that was typed about each customer. */
  personal = new Map();
  erased = new Set();
  /** The letter that two computers have used. */
  copiedLetter = null;

  sawSale(counter, sale) {
    if (!sale.order) this.#carts.set(`${counter} ${sale.orderId}`, sale);
  }

  /** A register and its copy can both finish a sale that was parked before they parted. */
  gaveReceipt(orderId, number, total) {
    this.receipts.set(orderId, [...(this.receipts.get(orderId) ?? []), { number, total }]);
  }

  sawReceipt(counter, orderId, number) {
    const sale = this.#carts.get(`${counter} ${orderId}`);
    if (!this.#carts.delete(`${counter} ${orderId}`)) return;
    this.gaveReceipt(orderId, number, sale.total);
    for (const { source, quantity, loads, total } of sale.lines) {
      if (source) this.shelve(source.variantId, -quantity);
      if (loads) this.stored += total;
    }
  }

  shelve(variantId, quantity) {
    add(this.shelves, variantId, quantity);
  }

  /** An edit made after seeing another must win over it, whatever the clocks say. */
  edited(field, from, to) {
    const standing = this.edits.get(field) ?? new Set();
    standing.delete(from);
    this.edits.set(field, standing.add(to));
  }

  paid({ method, amount, rounding = 0, cardId }, sign) {
    if (method === 'cash') this.cash += sign * (amount + rounding);
    if (cardId) this.stored -= sign * amount;
  }
}

function cameIn(model, { value: { view, isRepeat } }) {
  if (view.is === 'in' && !isRepeat) model.visits++;
}

/** What each call that succeeds does in the shop. `before` is the sale that was on the counter. */
export const WITNESSED = {
  'cart.payCash'(model, { before: { cashDue }, input: { tendered } }) {
    model.cash += tendered === undefined ? cashDue : Math.min(cashDue, cents(tendered));
  },
  'giftCards.pay'(model, { register, before }) {
    const after = register.look();
    model.stored -= before.due - (after?.orderId === before.orderId ? after.due : 0);
  },
  'cart.takeBack'(model, { before, input }) {
    model.paid(
      before.tenders.find(({ id }) => id === input.tenderId),
      -1,
    );
  },
  'returns.make'(model, { register, value }) {
    const slip = register.slip(value.id);
    model.returned += slip.total;
    for (const payout of slip.payouts) if (!payout.isExchange) model.paid(payout, -1);
    for (const { source, quantity, restock, loads, total } of slip.lines) {
      if (source && restock) model.shelve(source.variantId, Number(quantity));
      if (loads) model.stored -= total;
    }
  },
  'billing.changePlan'(model, { register, input, value: isBilled }) {
    const bill = isBilled && register.look();
    if (bill) model.gaveReceipt(bill.orderId, bill.order.number, input.cost);
  },
  'frontDesk.checkIn': cameIn,
  'frontDesk.letIn': cameIn,
  'stock.waste': (model, { input }) => model.shelve(input.variantId, -input.quantity),
  'customers.erase': (model, { input }) => model.erased.add(input.id),
};
