import { expect, onTestFinished } from 'vitest';
import { ledgerPath } from '../../src-main/ledger/index.ts';
import { schema } from '../../src-main/station/features.ts';
import { rejoinFolder } from '../../src-main/station/index.ts';
import { CardTill } from './card-till.ts';
import { tempFolder } from './folders.ts';
import { rowsOf } from './ledger.ts';
import { Line } from './line.ts';
import { newDatabase } from './postgres.ts';

/** An empty database on the test run's server, which is dropped when the test ends. */
export async function emptyHub(serverUrl?) {
  const { url, drop } = await newDatabase(serverUrl);
  if (!serverUrl) onTestFinished(drop);
  return url;
}

/** A card till with a line of its own to the hub. It syncs when told to, and to make a claim. */
export class Register extends CardTill {
  /** A till with no shop, which closes when the test ends. */
  static async open(hubUrl, options = {}) {
    const register = new Register({ folder: tempFolder(), ...options });
    register.hubUrl = hubUrl;
    register.line = await Line.to(hubUrl);
    onTestFinished(() => {
      register.close();
      register.line.close();
    });
    await register.start();
    return register;
  }

  get letter() {
    return this.station.context.ledger.identity.register;
  }

  /** Founds or joins the hub, as its owner unless given another address. */
  async connect(url = this.hubUrl) {
    await this.call('hub.connect', { address: this.line.through(url) });
    return this.sync();
  }

  /** Works while the register is locked too. */
  async sync() {
    const exchanged = await this.station.context.hub.syncNow();
    await this.clock.advance();
    return exchanged;
  }

  /** Another till on the same clock, Stripe account and hub. It has not joined. */
  another(options = {}) {
    const { hubUrl, clock, simulator, country } = this;
    return Register.open(hubUrl, { clock, simulator, country, ...options });
  }

  /** A new register of this one's shop, with the key, and with a reader if this one has. */
  async join({ key = 'sk_test_till', hasReader = this.readerId !== null, ...options } = {}) {
    const other = await this.another(options);
    await other.connect();
    if (key) await other.call('account.setKey', { key });
    await this.clock.advance();
    if (hasReader) await other.addReader();
    return other;
  }

  /** A second computer that runs from a copy of this one's folder. */
  async clone() {
    const folder = tempFolder();
    await this.db.sqlite.backup(ledgerPath(folder));
    const copy = await this.another({ folder });
    await copy.call('hub.connect', {
      address: copy.line.through(this.station.context.hub.sync.address),
    });
    return copy;
  }

  /** Takes the way back for a copied or restored station, and syncs. */
  async rejoin(as, url = this.station.context.hub.sync.address) {
    const { folder, ports } = this;
    const address = this.line.through(url);
    this.station.close();
    try {
      await rejoinFolder({ folder, address, as, ports });
    } finally {
      await this.start();
    }
    return this.connect(url);
  }
}

export function ordersOf({ db }) {
  return db.all('SELECT number, total FROM orders ORDER BY number, total');
}

export function totalsOf({ db }) {
  return db.all('SELECT total FROM orders ORDER BY total').map(({ total }) => total);
}

/** For `openRegisters`: no Stripe key and no readers. */
export const CASH_ONLY = { readers: false, shop: { key: null } };

/** Registers A, B… of one test shop, in step, on one clock and one simulator. */
export async function openRegisters(count, { shop = {}, readers = true, ...options } = {}) {
  const first = await Register.open(await emptyHub(), options);
  await first.setUp(shop);
  if (readers) await first.addReader();
  await first.connect();
  const all = [first];
  while (all.length < count) all.push(await first.join({ key: shop.key }));
  await syncAll(...all);
  return all;
}

/** Syncs until nobody has anything more to say. */
export async function syncAll(...registers) {
  for (let round = 0; round < 10; round++) {
    let moved = 0;
    for (const register of registers) {
      const { sent, received } = await register.sync();
      moved += sent + received;
    }
    // The exchange that ends a claim may have sent events during the first round, uncounted.
    if (moved === 0 && round > 0) return;
  }
  throw new Error('The registers go on writing events');
}

/** Every table that follows from the events is the same on all, and each passes `verify`. */
export function expectSameTables(first, ...others) {
  const expected = rowsOf(first.db, schema.projections);
  for (const other of others) expect(rowsOf(other.db, schema.projections)).toEqual(expected);
  for (const register of [first, ...others]) expect(register.verify()).toMatchObject({ ok: true });
}
