import gym from '../../resources/practice-shop.json' with { type: 'json' };
import { DAY_MS, HOUR_MS } from '../../src-main/base/clock.ts';
import { addDays } from '../../src-main/base/days.ts';
import {
  findItem,
  itemInput,
  saveCategory,
  saveItem,
} from '../../src-main/features/catalog/index.ts';
import { createCustomer } from '../../src-main/features/customers/index.ts';
import { checkIn } from '../../src-main/features/front-desk/index.ts';
import { carryOver } from '../../src-main/features/memberships/index.ts';
import * as payment from '../../src-main/features/payments/events.ts';
import { planInput, requirePlan, savePlan } from '../../src-main/features/plans/index.ts';
import { NO_NOTES } from '../../src-main/features/sales/draft.ts';
import { figuresOf } from '../../src-main/features/sales/index.ts';
import { nextReceiptNumber } from '../../src-main/features/sales/receipt-numbers.ts';
import { findShop, foundShop, saveTax, shopDay } from '../../src-main/features/shop/index.ts';
import { editStock } from '../../src-main/features/stock/index.ts';
import { linkTag } from '../../src-main/features/tags/index.ts';
import { decimalText } from '../../src-main/pricing/index.ts';
import { PRACTICE_STAFF_IDS, hirePracticeStaff } from '../../src-main/station/practice/staff.ts';
import { openStation } from '../../src-main/station/station.ts';
import { systemPorts } from '../../src-main/station/system-ports.ts';
import { TestClock } from '../support/clock.ts';
import { CATEGORIES, CUSTOMERS_A_MEMBER, Dice, customerAt, itemAt, tagAt } from './names.ts';

export interface Size {
  readonly items: number;
  readonly customers: number;
  readonly sales: number;
  readonly days: number;
}

const YEAR_DAYS = 365;
/** The daily comparison with Stripe reaches back less far than this, and would miss these cards. */
const CARDLESS_DAYS = 40;
const DAYS_A_TRANSACTION = 30;
const TAX = { ...gym.tax, kind: 'added' } as const;
const CARD = {
  brand: 'visa',
  last4: '4242',
  isInterac: false,
  readMethod: 'contactless_emv',
  applicationName: 'Visa Credit',
  applicationId: 'A0000000031010',
  accountType: 'credit',
  authorizationCode: '123456',
  verification: null,
};

/** Years of trade through the production ledger, events and tables, with the clock set back. */
class History {
  /** Kept apart from the ledger, for its reports to be checked against. */
  year = { sales: 0, netSales: 0 };
  #station;
  #context;
  #size: Size;
  #firstNumber: number;
  #dice = new Dice(1);
  #shelf = [];
  #customerIds = [];
  #taxId = '';

  constructor(station, size: Size, firstNumber: number) {
    this.#firstNumber = firstNumber;
    this.#station = station;
    this.#context = station.context;
    this.#size = size;
  }

  found(tx) {
    if (!findShop(tx.db)) {
      foundShop(tx, 'practice', 'USD', { ...gym.shop, timeZone: 'UTC', taxRounding: 'order' });
      hirePracticeStaff(tx);
      saveTax(tx, { ...TAX, isDefault: true });
    }
    this.#taxId = tx.db.get('SELECT id FROM taxes').id;
    this.#stock(tx);
    this.#enrol(tx);
  }

  /** A shift, with its share of the sales, half as many check-ins, and now and then a return. */
  trade(day: number, midnightMs: number, setTime: (timeMs: number) => void) {
    const { ledger, session } = this.#context;
    const { sales, days, customers } = this.#size;
    const count = Math.floor((sales * (day + 1)) / days) - Math.floor((sales * day) / days);
    const daysAgo = days - day;
    session.seat(PRACTICE_STAFF_IDS[day % 2]);
    setTime(midnightMs + 8 * HOUR_MS);
    this.#call('shifts.open', { float: { total: '200.00' } });
    ledger.db.batch(() => {
      for (let sale = 0; sale < count; sale++) {
        setTime(
          Math.floor(midnightMs + (9 + (12 * (sale + this.#dice.fraction())) / count) * HOUR_MS),
        );
        const { orderId, figures, method } = ledger.write((tx) => {
          if (sale % 2 === 0) {
            const member = this.#dice.below(customers / CUSTOMERS_A_MEMBER);
            checkIn(tx, { customerId: this.#customerIds[member * CUSTOMERS_A_MEMBER] });
          }
          return this.#sell(tx, daysAgo > CARDLESS_DAYS);
        });
        const [line] = figures.lines;
        const isReturned = method === 'cash' && this.#dice.oneIn(40);
        if (isReturned) this.#takeBack(orderId, line);
        if (daysAgo > YEAR_DAYS) continue;
        this.year.sales++;
        this.year.netSales += figures.subtotal - (isReturned ? line.gross : 0);
      }
    });
    setTime(midnightMs + 21.5 * HOUR_MS);
    const { expected } = this.#call('shifts.report', {});
    this.#call('shifts.close', { count: { total: decimalText(expected, 2) } });
  }

  openToday() {
    this.#call('shifts.open', { float: { total: '200.00' } });
  }

  #call(name: string, input: unknown) {
    const handler = this.#station.handlers[name];
    return handler.run(handler.input.parse(input));
  }

  #stock(tx) {
    const categoryIds = new Map(
      CATEGORIES.map((name) => [name, saveCategory(tx, { name, colour: 'green' })]),
    );
    for (let index = 0; index < this.#size.items; index++) {
      const { category, cost, ...described } = itemAt(this.#firstNumber + index);
      const filed = { categoryId: categoryIds.get(category), taxIds: [this.#taxId] };
      const id = saveItem(tx, itemInput.parse({ ...described, ...filed, favourite: index < 24 }));
      const item = findItem(tx.db, id);
      this.#shelf.push(item);
      // Enough that the best sellers never run out.
      const level = String(100 + Math.ceil(this.#size.sales / Math.sqrt(index + 1) / 2));
      for (const variant of item.variants)
        editStock(tx, { item, variant }, { tracked: true, cost, level, lowAt: '5' });
    }
  }

  #enrol(tx) {
    const terms = { kind: 'term', lasts: { count: '1', unit: 'year' } };
    const planId = savePlan(tx, planInput.parse({ name: 'Annual', price: '790.00', terms }));
    const plan = requirePlan(tx.db, findItem(tx.db, planId).variants[0].id);
    const startsOn = shopDay(tx.db, tx.now);
    const paidUntil = addDays(startsOn, this.#size.days + YEAR_DAYS);
    for (let index = 0; index < this.#size.customers; index++) {
      const id = createCustomer(tx, customerAt(this.#firstNumber + index));
      this.#customerIds.push(id);
      // As many again have left.
      if (index % CUSTOMERS_A_MEMBER === 1) {
        const leftOn = addDays(startsOn, 30 + this.#dice.below(this.#size.days - 30));
        carryOver(tx, id, { id: tx.newId(), plan, startsOn, paidUntil: leftOn });
      }
      if (index % CUSTOMERS_A_MEMBER !== 0) continue;
      linkTag(tx, id, tagAt(this.#firstNumber + index / CUSTOMERS_A_MEMBER));
      carryOver(tx, id, { id: tx.newId(), plan, startsOn, paidUntil });
    }
  }

  #line(tx) {
    const item = this.#shelf[this.#dice.popular(this.#shelf.length)];
    const variant = this.#dice.pick<typeof item>(item.variants);
    return {
      id: tx.newId(),
      source: { itemId: item.id, variantId: variant.id, categoryId: item.categoryId },
      name: item.name,
      variantName: variant.name,
      sku: variant.sku,
      unit: item.unit,
      unitPrice: variant.price,
      quantity: this.#dice.oneIn(8) ? '2' : '1',
      taxes: item.taxIds,
      discount: null,
    };
  }

  #sell(tx, takesCards: boolean) {
    const { checkout } = this.#context;
    const dice = this.#dice;
    const orderId = tx.newId();
    const figures = figuresOf({
      lines: Array.from({ length: 1 + dice.popular(5) }, () => this.#line(tx)),
      discount: null,
      taxes: [{ id: this.#taxId, ...TAX }],
      taxRounding: 'order',
    });
    const amount = figures.total;
    const method = dice.pick(['cash', 'cash', 'other', 'other', takesCards ? 'card' : 'other']);
    const label = { cash: 'Cash', other: 'Other', card: 'Visa 4242' }[method];
    const paymentId = method === 'card' ? this.#charge(tx, orderId, amount) : null;
    checkout.takeTender(tx, orderId, { method, label, amount, paymentId });
    checkout.recordFigures(tx, orderId, figures, {
      number: nextReceiptNumber(tx),
      customerId: dice.oneIn(3) ? this.#customerIds[dice.popular(this.#size.customers)] : null,
      notes: NO_NOTES,
    });
    return { orderId, figures, method };
  }

  /** The events that a tap on the reader leaves behind, without a Stripe to ask. */
  #charge(tx, orderId: string, amount: number) {
    const paymentId = tx.newId();
    const serial = paymentId.replaceAll('-', '').slice(0, 24);
    const approved = { paymentId, chargeId: `ch_${serial}`, authorized: amount };
    tx.append(payment.paymentStarted, orderId, {
      paymentId,
      amount,
      register: tx.identity.register,
      accountId: 'acct_past',
      currency: 'USD',
      channel: 'reader',
      purpose: 'counter',
      isDeposit: false,
    });
    const intent = { paymentId, intentId: `pi_${serial}`, createdAt: tx.now };
    tx.append(payment.intentCreated, orderId, intent);
    tx.append(payment.paymentSubmitted, orderId, { paymentId });
    const details = { tip: 0, card: CARD, captureBefore: tx.now + 2 * DAY_MS };
    tx.append(payment.paymentAuthorized, orderId, { ...approved, ...details });
    tx.append(payment.paymentApplied, orderId, { paymentId, applied: amount });
    tx.append(payment.paymentCaptured, orderId, { ...approved, captured: amount });
    return paymentId;
  }

  #takeBack(orderId: string, { id: lineId, quantity }) {
    const wanted = { lines: [{ lineId, quantity, restock: true }] };
    const why = { reason: 'wrong_item', to: 'original' };
    this.#call('returns.make', { orderId, returnsSeen: 0, wanted, ...why });
  }
}

/** Stocks the shelves, and trades up to yesterday. */
function tradeUntil(nowMs: number, station, size: Size, firstNumber: number) {
  const { ledger } = station.context;
  const firstMs = (Math.floor(nowMs / DAY_MS) - size.days) * DAY_MS;
  const history = new History(station, size, firstNumber);
  ledger.backdate((setTime) => {
    setTime(firstMs);
    ledger.write((tx) => tx.db.batch(() => history.found(tx)));
  });
  for (let from = 0; from < size.days; from += DAYS_A_TRANSACTION) {
    ledger.backdate((setTime) => {
      for (let day = from; day < Math.min(from + DAYS_A_TRANSACTION, size.days); day++)
        history.trade(day, firstMs + day * DAY_MS, setTime);
    });
  }
  return history;
}

/** Another register's past, with items and customers of its own that are numbered from here. */
export function tradeBeside(station, size: Size, firstNumber: number) {
  tradeUntil(Date.now(), station, size, firstNumber);
}

/** Makes a shop that has traded up to yesterday and has today's shift open. Answers its last year. */
export async function buildShop(folder: string, size: Size) {
  const nowMs = Date.now();
  const ports = systemPorts({ clock: new TestClock(nowMs) });
  const station = await openStation({ folder, ports, schedulesBackups: false, onPush() {} });
  const { db } = station.context;
  try {
    // For this connection alone, which is never measured.
    db.sqlite.pragma('cache_size = -1000000');
    db.sqlite.pragma('temp_store = MEMORY');
    const history = tradeUntil(nowMs, station, size, 0);
    history.openToday();
    const today = shopDay(db, nowMs);
    const range = { from: addDays(today, -YEAR_DAYS), to: addDays(today, -1) };
    return { year: { ...history.year, range } };
  } finally {
    station.close();
  }
}
