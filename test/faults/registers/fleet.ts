import { MINUTE_MS, SECOND_MS } from '../../../src-main/base/clock.ts';
import { World } from '../world.ts';
import { Model } from './model.ts';
import { Network } from './network.ts';

/** Less than a register waits for the hub to answer. */
const STRIDE_MS = 5 * SECOND_MS;
const LONGEST_WAIT_MS = 5 * MINUTE_MS;
const PAUSE_MS = 500;
const MOST_CALLS = 2000;

/** A world with a hub in it. Time passes and calls reach the hub only through here. */
export class Fleet extends World {
  model = new Model();
  /** The chance, at each call, that the network stops for now and leaves exchanges half done. */
  lag = 0;
  trouble = 0;
  /** How much likelier than usual what is due is. It rises half way through the run. */
  haste = 1;
  shopId = null;
  goods = [];
  /** Every register that was made. Those that trade are also in `days`. */
  registers = [];
  newcomers = [];
  #last = Promise.resolve();

  /** `due` is what must have happened, and how often, before the run may end. */
  constructor(seed, sabotage, hub, { registers, due }) {
    super(seed, sabotage);
    this.hub = hub;
    this.network = new Network(this);
    const { dice } = this;
    this.size = registers ?? dice.between(3, 5);
    this.due = due ??
      sabotage?.due ?? {
        'hub crashes': dice.between(1, 2),
        'hubs put back': dice.between(0, 1),
        'late joiners': dice.between(0, 1),
        'copied registers': dice.between(0, 1),
      };
  }

  /** The registers that are there from the start. */
  get founders() {
    return this.size - (this.due['late joiners'] ?? 0) - (this.due['copied registers'] ?? 0);
  }

  isDue(what) {
    return (this.counts[what] ?? 0) < (this.due[what] ?? 0);
  }

  get isStripeInReach() {
    return !this.days.some(({ spells }) => spells.has('an outage'));
  }

  /** How often things fail by themselves, from 0 on a quiet day. */
  setOdds(trouble) {
    this.trouble = trouble;
    this.network.odds = trouble * 0.03;
    this.lag = trouble * 0.1;
    for (const register of this.registers) register.beginTrouble();
  }

  /** Nothing fails by itself during the work. Lines that are down stay down. */
  async inALull(work) {
    const { trouble } = this;
    this.setOdds(0);
    await this.pass();
    await work();
    this.setOdds(trouble);
  }

  /** Answers whether each could, and has nothing more to learn or tell. */
  async sync(registers) {
    for (const register of [...registers, ...registers])
      if (!(await register.press('hub.sync'))) return false;
    return (await Promise.all(registers.map((one) => one.press('hub.status')))).every(
      (status) => status?.lacking === 0,
    );
  }

  figures() {
    const { receipts } = this.model;
    return { registers: this.days.length, sales: receipts.size, ...super.figures() };
  }

  /** A clock that can be wrong by itself. */
  newClock() {
    const { after, trueNow } = this.clock;
    const clock = {
      wrongByMs: 0,
      after,
      trueNow,
      now: () => trueNow() + clock.wrongByMs,
      jump: (ms) => void (clock.wrongByMs += ms),
      skip: (ms) => this.clock.skip(ms),
      advance: (ms) => this.pass(ms),
    };
    return clock;
  }

  /** Work that takes real time, during which the run's own stands still. One runs at a time. */
  aside(work) {
    const working = this.#last.then(work);
    this.#last = working.catch(() => null);
    return working;
  }

  pass(ms = 0) {
    return this.aside(async () => {
      let left = ms;
      do {
        await this.clock.advance(Math.min(left, STRIDE_MS));
        left -= STRIDE_MS;
        for (let calls = 0; !this.dice.chance(this.lag) && (await this.#step()); calls++)
          if (calls > MOST_CALLS) throw new Error('The registers never stop calling the hub');
      } while (left > 0);
    });
  }

  /** Keeps the network and the clock going for as long as the work waits on them. */
  async drive(work) {
    const state = { isOver: false, waitedMs: 0 };
    const working = work().finally(() => (state.isOver = true));
    working.catch(() => null);
    for (;;) {
      const last = this.#last;
      await last;
      await this.network.stillness();
      if (state.isOver) return working;
      if (last !== this.#last) continue;
      await this.aside(async () => {
        if (await this.#step()) return;
        state.waitedMs += PAUSE_MS;
        if (state.waitedMs > LONGEST_WAIT_MS) throw new Error('A call was never answered');
        await this.clock.advance(PAUSE_MS);
      });
    }
  }

  async close() {
    for (const { till } of this.registers) till.close();
    this.network.close();
    await super.close();
    await this.hub.remove();
  }

  /** A register that is woken syncs on a timer of no delay. */
  async #step() {
    await this.network.stillness();
    await this.clock.advance();
    return this.network.step();
  }
}
