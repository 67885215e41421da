import { returnView } from '../../../src-main/features/returns/index.ts';
import { findOrder, justPaidOrder, openSale } from '../../../src-main/features/sales/index.ts';
import { Day } from '../day.ts';
import { WITNESSED } from './model.ts';

/** One register of several. It syncs by itself, and the model sees what its cashier sees. */
export class Register extends Day {
  /** The address that it was given, before its wire. */
  address = null;
  isTrading = false;
  #answersOwed = 0;

  static async make(fleet) {
    const name = `till ${fleet.registers.length + 1}`;
    const register = new Register(fleet, { name, clock: fleet.newClock() });
    fleet.registers.push(register);
    register.beginTrouble();
    register.wire = await fleet.aside(() => fleet.network.newWire());
    register.till.syncsByItself = true;
    register.till.pushes.add(({ channel, message }) => {
      if (channel === 'changed' && message.includes('cart')) register.look();
    });
    return register;
  }

  get letter() {
    return this.till.station.context.ledger.identity.register;
  }

  get trouble() {
    return this.world.trouble;
  }

  beginTrouble() {
    const { trouble } = this;
    this.hazards.odds = { network: trouble * 0.04, kill: trouble * 0.003, write: trouble * 0.004 };
  }

  /** The slip of a return, as it is printed. */
  slip(id) {
    return returnView(this.till.db, id);
  }

  note(what) {
    super.note(`${this.name}: ${what}`);
  }

  /** Answers whether the hub took it. */
  async connect(address) {
    const answer = await this.ask('hub.connect', { address: this.wire.through(address) });
    if ('error' in answer) this.note(`hub.connect refused: ${answer.error.code}`);
    else this.address = address;
    return 'value' in answer;
  }

  /** For its next start. */
  async keepAddress(address) {
    this.address = address;
    await this.till.ports.secrets.set(this.world.shopId, 'hub-url', this.wire.through(address));
  }

  /** Gives it the key and a reader of its own. */
  async beginTrading() {
    await this.revive();
    await this.till.call('account.setKey', { key: 'sk_test_till' });
    await this.clock.advance();
    await this.till.addReader(this.dice.pick(['terminal_js', 'server_driven']));
    this.world.days.push(this);
    this.isTrading = true;
    this.note(`trades as ${this.letter}`);
  }

  /** “a cut line” or “a stalled line”. Connections outlive neither. */
  beginSpell(name) {
    const { wire, spells } = this;
    wire.state = name === 'a cut line' ? 'cut' : 'stalled';
    if (wire.state === 'cut') wire.hangUp();
    this.count(`${wire.state} lines`);
    spells.set(name, () => {
      spells.delete(name);
      wire.hangUp();
      wire.state = 'up';
    });
  }

  /** Shows the model the counter, and answers the sale on it. */
  look() {
    if (!this.isTrading || this.till.station.context.closing.aborted) return null;
    const { db } = this.till;
    const [sale, justPaid] = [openSale(db), justPaidOrder(db)];
    if (sale) this.world.model.sawSale(this.name, sale);
    if (justPaid) this.world.model.sawReceipt(this.name, justPaid, findOrder(db, justPaid).number);
    return sale;
  }

  async ask(name, input) {
    const before = this.look();
    const witness = WITNESSED[name];
    if (!witness) return super.ask(name, input);
    return this.surely(async () => {
      const answer = await super.ask(name, input);
      if ('value' in answer)
        witness(this.world.model, { register: this, before, input, value: answer.value });
      return answer;
    });
  }

  /** Presses whose answers say for certain whether they took effect. */
  async surely(work) {
    this.hazards.isAnswerOwed = ++this.#answersOwed > 0;
    try {
      return await work();
    } finally {
      this.hazards.isAnswerOwed = --this.#answersOwed > 0;
    }
  }
}
