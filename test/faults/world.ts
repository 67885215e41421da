import { rmSync } from 'node:fs';
import { Stripe } from 'stripe';
import { createSimulator } from '../../src-main/simulator/index.ts';
import { TestClock } from '../support/clock.ts';
import { scratchFolder } from '../support/scratch.ts';
import { Dice } from './dice.ts';

/** What one seed's registers have in common: chance, time, Stripe, and what customers hold. */
export class World {
  counts = {};
  story = [];
  /** Each register's `Day`. */
  days = [];
  /** Payments of another system on the same account, which must be left alone. */
  foreignIntents = [];
  /** Gift cards and store credit in customers' hands. */
  codes = [];
  /** The addresses of Stripe's pages that customers were given. */
  pages = [];
  taxIds = [];
  plans = [];
  cardholders = [];
  /** Whether a restore has made the shop forget things. */
  wasRestored = false;
  backgroundFailure = null;
  networkFault = null;
  clock = new TestClock();
  root = scratchFolder('day');

  constructor(seed, sabotage) {
    this.dice = new Dice(seed);
    this.sabotage = sabotage ?? {};
    this.isSabotaged = Boolean(sabotage);
    this.country = this.dice.pick(['US', 'CA']);
    this.simulator = createSimulator({ seed, country: this.country, now: this.clock.trueNow });
    this.dashboard = new Stripe('sk_test_dashboard', {
      httpClient: Stripe.createFetchHttpClient((url, init) => this.#fromDashboard(url, init)),
      maxNetworkRetries: 0,
    });
  }

  /** The shop's bad line is not the dashboard's, and a move that waited on a hang would never end. */
  async #fromDashboard(url, init) {
    this.simulator.setFaultSource(null);
    try {
      return await this.simulator.fetch(url, init);
    } finally {
      this.simulator.setFaultSource(this.networkFault);
    }
  }

  useFaults(source) {
    this.networkFault = source;
    this.simulator.setFaultSource(source);
  }

  count(what) {
    this.counts[what] = (this.counts[what] ?? 0) + 1;
  }

  note(what) {
    this.story.push(`${(this.clock.elapsedMs / 1000).toFixed(1)} s: ${what}`);
  }

  /** What every register answers to one call, as one list. */
  async askAll(name, pick = (answer) => answer) {
    const answers = await Promise.all(this.days.map(({ till }) => till.call(name)));
    return answers.flatMap(pick);
  }

  async problemKeys() {
    return new Set((await this.askAll('attention.list')).map(({ key }) => key));
  }

  /** The problems that may excuse what one register alone must never do. */
  async collisionKeys() {
    return this.days.length > 1 ? this.problemKeys() : new Set();
  }

  /** Those on a counter, and those that are parked. */
  openSales() {
    return this.askAll('cart.get', ({ sale, aside }) => [...(sale ? [sale] : []), ...aside]);
  }

  figures() {
    const { intents, charges, refunds, disputes, invoices } = this.simulator.records();
    return {
      payments: intents.length - this.foreignIntents.length,
      captured: intents.filter(({ status }) => status === 'succeeded').length,
      declines: charges.filter(({ status }) => status === 'failed').length,
      refunds: refunds.length,
      disputes: disputes.length,
      renewals: invoices.filter(({ total }) => total > 0).length,
      ...this.counts,
    };
  }

  async close() {
    for (const { till } of this.days) till.close();
    await this.simulator.close();
    rmSync(this.root, { recursive: true, force: true });
  }
}
