import { join } from 'node:path';
import { CardTill } from '../support/card-till.ts';
import { Hazards } from './hazards.ts';
import { BookingSystem } from './hold-moves.ts';
import { offerDebits } from './link-moves.ts';
import { offerPlans } from './membership-moves.ts';
import { meetCardholders } from './saved-card-moves.ts';

/** One register's day: the production station, and everything that can go wrong around it. */
export class Day {
  backup = null;
  /** Trouble under way, by name, with how to end it. */
  spells = new Map();
  bookings = new BookingSystem(this);

  constructor(world, { name = 'shop', clock = world.clock } = {}) {
    const { simulator, dice, country, sabotage, dashboard, counts, foreignIntents } = world;
    const { codes, pages, taxIds, plans, cardholders } = world;
    Object.assign(this, { world, name, clock, simulator, dice, dashboard, counts, foreignIntents });
    Object.assign(this, { codes, pages, taxIds, plans, cardholders });
    this.hazards = new Hazards(this);
    const send = sabotage.fetch?.(simulator.fetch) ?? simulator.fetch;
    this.till = new CardTill({
      folder: join(world.root, name),
      country,
      clock,
      simulator,
      ports: {
        fetch: this.hazards.fetch(this.bookings.beside(send)),
        openSqlite: this.hazards.openSqlite,
        randomBytes: dice.bytes,
      },
    });
  }

  get wasRestored() {
    return this.world.wasRestored;
  }

  /** Founds the shop. */
  async open() {
    const { till, dice } = this;
    this.world.days.push(this);
    await till.start();
    await till.setUp({ taxes: [{ name: 'Tax', rate: '6.25', kind: 'added', isDefault: true }] });
    await till.addReader(dice.pick(['terminal_js', 'server_driven']));
    if (dice.chance(0.5)) await till.call('readers.offerTips', { percents: [10, 15, 20] });
    await till.call('shop.editRules', { cashStep: dice.pick(['0', '0.05']), discountLimit: '20' });
    this.taxIds.push(...(await till.call('shop.taxes')).map(({ id }) => id));
    await offerDebits(this);
    await meetCardholders(this);
    await offerPlans(this);
    await this.#takeForeignPayment();
    this.world.useFaults(this.hazards.networkFault);
  }

  async #takeForeignPayment() {
    const { v1 } = this.dashboard;
    const [{ location }] = this.simulator.records().readers;
    const reader = await v1.terminal.readers.create({
      registration_code: 'simulated-s700',
      location,
    });
    const { id } = await v1.paymentIntents.create({
      amount: 7700,
      currency: this.till.country === 'CA' ? 'cad' : 'usd',
      allowed_payment_method_types: ['card_present'],
      capture_method: 'manual',
    });
    await v1.terminal.readers.processPaymentIntent(reader.id, { payment_intent: id });
    this.simulator.presentCard({ readerId: reader.id });
    this.foreignIntents.push(id);
  }

  count(what) {
    this.world.count(what);
  }

  note(what) {
    this.world.note(what);
  }

  ask(name, input) {
    return this.till.station.call(name, input);
  }

  /** What a cashier does. A refusal, or a station that dies meanwhile, answers undefined. */
  async press(name, input = {}) {
    const { station } = this.till;
    const answer = await this.ask(name, input);
    if ('value' in answer) return answer.value;
    this.note(`${name} refused: ${answer.error.code}`);
    const isBug = ['internal', 'bad_input', 'unknown_call'].includes(answer.error.code);
    if (isBug && !station.context.closing.aborted)
      throw new Error(`${name} failed: ${answer.error.message}`);
    return undefined;
  }

  inBackground(work) {
    work.catch((error) => (this.world.backgroundFailure ??= error));
  }

  /** Starts the station again if it was killed. */
  async revive() {
    if (!this.hazards.isDead) return;
    this.world.sabotage.beforeStart?.(this.till.folder);
    await this.till.start();
    this.hazards.isDead = false;
  }

  /** Hours or days go by. No request stays in flight that long. */
  async skip(ms) {
    this.simulator.deliverLate();
    this.clock.skip(ms);
    await this.clock.advance();
  }
}
