import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { createServer } from 'node:net';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { Link } from './link.ts';

const STILL_TURNS = 4;
/** Just over the longest that a register waits, in real time, before it asks for a claim again. */
const CLAIM_RETRY_MS = 320;

/** One register's way to the hub: `up`, `cut` (connections fail at once) or `stalled` (nobody is told). */
class Wire {
  state = 'up';
  #links = [];
  /** Each connection's end at the relay, by the port of its end at the register. */
  ends = new Map();

  constructor(hubPort) {
    this.server = createServer((socket) => {
      const link = new Link(socket, hubPort);
      this.ends.set(socket.remotePort, socket);
      this.#links = [...this.links, link];
      if (this.state === 'cut') link.close();
    });
  }

  get links() {
    return this.#links.filter(({ isOpen }) => isOpen);
  }

  /** The same address, by way of this wire. */
  through(url) {
    return Object.assign(new URL(url), { port: this.port }).href;
  }

  hangUp() {
    for (const link of this.links) link.close();
  }
}

/**
 * Everything between the registers and PostgreSQL. It carries one call at a time, in an order that
 * the dice choose, so that a seed plays the same over real sockets however busy the machine is.
 */
export class Network {
  /** The chance that a call or its reply is lost. */
  odds = 0;
  #fleet;
  #wires = [];
  #sockets = new Set();
  #ticks = 0;
  #track = ({ socket }) => this.#sockets.add(socket);

  constructor(fleet) {
    this.#fleet = fleet;
    subscribe('net.client.socket', this.#track);
    // A register takes events in by slices of this time, and the dice are thrown for each.
    performance.now = () => ++this.#ticks;
  }

  async newWire() {
    const wire = new Wire(this.#fleet.hub.port);
    await new Promise((resolve) => wire.server.listen(0, '127.0.0.1', resolve));
    wire.port = wire.server.address().port;
    this.#wires.push(wire);
    return wire;
  }

  hangUp() {
    for (const wire of this.#wires) wire.hangUp();
  }

  /** Waits until every register has read all that it was sent, and has said all that it will. */
  async stillness() {
    for (let still = 0; still < STILL_TURNS;) {
      const ticks = this.#ticks;
      await nextTurn();
      still = ticks === this.#ticks && !this.#isInTransit() ? still + 1 : 0;
    }
  }

  /** Carries one call. Answers false if none was waiting. */
  async step() {
    const { dice, hub } = this.#fleet;
    await this.stillness();
    const link = this.#waiting().length > 0 && dice.pick(this.#waiting());
    if (!link) return false;
    const call = link.waiting;
    const lost = dice.chance(this.odds) ? dice.pick(['calls', 'replies', 'replies']) : null;
    if (call === 'claim') await hub.ageClaims(this.#fleet.clock.elapsedMs);
    const reply = lost === 'calls' ? null : await link.carry();
    if (lost) {
      this.#fleet.count(`lost ${lost}`);
      this.#fleet.note(`${call} is among the lost ${lost}`);
      link.close();
    } else link.answer(reply);
    if (call === 'push') await this.#announce();
    if (call === 'claim' && !lost && /"holder" : "/.test(reply)) await this.#awaitRetry(link);
    return true;
  }

  close() {
    delete performance.now;
    unsubscribe('net.client.socket', this.#track);
    this.hangUp();
    for (const { server } of this.#wires) server.close();
  }

  #working() {
    return this.#wires.flatMap(({ state, links }) => (state === 'up' ? links : []));
  }

  #waiting() {
    return this.#working().filter(({ waiting }) => waiting);
  }

  async #announce() {
    const links = this.#working();
    const notices = await Promise.all(links.map((link) => link.notices()));
    for (const [at, link] of links.entries()) {
      if (notices[at].length === 0 || this.#fleet.dice.chance(this.odds)) continue;
      link.answer(notices[at]);
      await this.stillness();
    }
  }

  async #awaitRetry(link) {
    this.#fleet.count('contested claims');
    await this.stillness();
    for (let waited = 0; waited < CLAIM_RETRY_MS && !link.waiting; waited += 20) await sleep(20);
  }

  #isInTransit() {
    for (const socket of this.#sockets) {
      if (socket.connecting) return true;
      const wire = this.#wires.find(({ port }) => port === socket.remotePort);
      if (socket.destroyed || !wire) {
        this.#sockets.delete(socket);
        continue;
      }
      const end = wire.ends.get(socket.localPort);
      if (!end?.writable) return true;
      if (end.bytesRead < socket.bytesWritten || socket.bytesRead < end.bytesWritten) return true;
    }
    return false;
  }
}
