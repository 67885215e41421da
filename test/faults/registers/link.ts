import { connect } from 'node:net';

const READY = 'Z'.charCodeAt(0);
const NOTIFICATION = 'A'.charCodeAt(0);
/** Asks nothing, and is answered after any notification that is due. */
const SYNC = Buffer.from('S\0\0\0\x04', 'latin1');

function isWhole(message) {
  return message.length > 4 && message.length > message.readUInt32BE(1);
}

/** One connection from a register to PostgreSQL, on which nothing moves until it is carried. */
export class Link {
  isOpen = true;
  #near;
  #far = null;
  #hubPort;
  #isSigningIn = true;
  #request = Buffer.alloc(0);
  #unread = Buffer.alloc(0);
  #reply = [];
  #notices = [];
  #onReady = () => {};

  constructor(near, hubPort) {
    this.#near = near.setNoDelay();
    this.#hubPort = hubPort;
    near.on('error', () => {});
    near.on('close', () => this.close());
    near.on('data', (bytes) => {
      if (this.#far && this.#isSigningIn) this.#far.write(bytes);
      else this.#request = Buffer.concat([this.#request, bytes]);
    });
  }

  /** The name of the call that waits to be carried, if one does. */
  get waiting() {
    if (!this.isOpen || this.#request.length === 0) return null;
    if (this.#isSigningIn) return 'sign in';
    if (!isWhole(this.#request)) return null;
    return /holdfast\.(\w+)\(/.exec(this.#request.toString('latin1', 0, 60))?.[1] ?? 'query';
  }

  /** Lets the hub answer the waiting call. The register hears that only from `answer`. */
  async carry() {
    const request = this.#request;
    this.#request = Buffer.alloc(0);
    this.#far ??= this.#dial();
    await this.#ask(request);
    return Buffer.concat(this.#reply.splice(0));
  }

  answer(reply) {
    if (this.isOpen) this.#near.write(reply);
  }

  /** What the hub has announced on this connection since the last time. */
  async notices() {
    if (!this.isOpen || this.#isSigningIn) return Buffer.alloc(0);
    await this.#ask(SYNC);
    this.#reply = [];
    return Buffer.concat(this.#notices.splice(0));
  }

  close() {
    this.isOpen = false;
    this.#near.end().destroySoon();
    this.#far?.destroy();
    this.#onReady();
  }

  #ask(bytes) {
    return new Promise((resolve) => {
      this.#onReady = resolve;
      this.#far.write(bytes);
    });
  }

  #dial() {
    const far = connect(this.#hubPort, '127.0.0.1').setNoDelay();
    far.on('error', () => {});
    far.on('close', () => this.close());
    far.on('data', (bytes) => {
      this.#unread = Buffer.concat([this.#unread, bytes]);
      while (isWhole(this.#unread)) {
        const end = 1 + this.#unread.readUInt32BE(1);
        this.#hear(this.#unread.subarray(0, end));
        this.#unread = this.#unread.subarray(end);
      }
    });
    return far;
  }

  #hear(message) {
    if (message[0] === NOTIFICATION) this.#notices.push(message);
    else if (this.#isSigningIn && message[0] !== READY) this.answer(message);
    else this.#reply.push(message);
    if (message[0] !== READY) return;
    this.#isSigningIn = false;
    this.#onReady();
  }
}
