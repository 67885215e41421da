// Loaded ahead, so that the station's own lazy import settles within a turn of the test clock.
import 'stripe';
import { openSqlite, verifyLedger } from '../../src-main/ledger/index.ts';
import { createSimulator } from '../../src-main/simulator/index.ts';
import { schema } from '../../src-main/station/features.ts';
import { openStation } from '../../src-main/station/station.ts';
import { memorySecrets, systemPorts } from '../../src-main/station/system-ports.ts';
import { TestClock } from './clock.ts';
import { readyTables } from './empty-ledger.ts';

const PLACES = {
  US: { currency: 'USD', city: 'Boston', region: 'MA', postalCode: '02110' },
  CA: { currency: 'CAD', city: 'Toronto', region: 'ON', postalCode: 'M5V 2T6' },
  NL: { currency: 'EUR', city: 'Utrecht', region: '', postalCode: '3511 AA' },
  JP: { currency: 'JPY', city: 'Tokyo', region: 'Tokyo', postalCode: '100-0001' },
};

/** A ledger is copied by the built program where a run has one: it loads in half the source's time. */
const startProcess = (script, args) =>
  systemPorts().startProcess(process.env.HOLDFAST_TEST_COPY_PROGRAM ?? script, args);

/** The production station on a real SQLite file, with the real Stripe client and the simulator. */
export class Till {
  station = null;
  pushes = new Set();
  freeBytes = 10 ** 12;

  constructor({
    folder,
    country = 'US',
    seed = 1,
    clock = new TestClock(),
    simulator,
    ports = {},
    // A backup takes real time, which the test clock would not wait for.
    schedulesBackups = false,
    syncsByItself = false,
  }) {
    this.syncsByItself = syncsByItself;
    this.schedulesBackups = schedulesBackups;
    this.folder = folder;
    readyTables(folder);
    this.country = country;
    this.clock = clock;
    this.simulator = simulator ?? createSimulator({ seed, country, now: clock.trueNow });
    this.ports = systemPorts({
      clock,
      fetch: this.simulator.fetch,
      secrets: memorySecrets(),
      disk: { reserveBytes: 64 * 1024, freeBytes: () => this.freeBytes },
      openSqlite,
      pinCost: 2,
      startProcess,
      ...ports,
    });
  }

  get db() {
    return this.station.context.db;
  }

  get address() {
    const { city, region, postalCode } = PLACES[this.country];
    return { line1: '1 Quay Street', city, region, postalCode, country: this.country };
  }

  async start() {
    this.station = await openStation({
      folder: this.folder,
      ports: this.ports,
      schedulesBackups: this.schedulesBackups,
      syncsByItself: this.syncsByItself,
      onPush: (push) => this.pushes.forEach((listener) => listener(push)),
    });
  }

  async restart() {
    this.station.close();
    await this.start();
    await this.clock.advance();
  }

  /** Founds a test-mode shop with no taxes, and gives it a key. */
  async setUp({ key = 'sk_test_till', ...shop } = {}) {
    await this.call('shop.setUp', {
      mode: 'test',
      name: 'Quay Street Store',
      address: this.address,
      currency: PLACES[this.country].currency,
      timeZone: 'America/Chicago',
      locale: 'en-US',
      taxes: [],
      ...shop,
    });
    if (key) await this.call('account.setKey', { key });
    await this.clock.advance();
  }

  /** Answers the value, or throws an error with the refusal's code and message. */
  async call(name, input = {}) {
    const answer = await this.station.call(name, input);
    if ('error' in answer) throw Object.assign(new Error(answer.error.message), answer.error);
    return answer.value;
  }

  /** The sale on the counter, as a tender names it. */
  async bill() {
    const { sale } = await this.call('cart.get');
    return { orderId: sale.orderId, due: sale.due };
  }

  async ringUp(amount) {
    await this.call('cart.addCustom', { amount });
    return this.bill();
  }

  verify() {
    return verifyLedger(this.db, schema);
  }

  close() {
    this.station?.close();
  }
}
