import { connect, createServer } from 'node:net';

/** The network between one register and the hub: a relay on loopback that can be made to fail. */
export class Line {
  #state = 'up';
  #doomedCall = null;
  #lastCall = null;
  #sockets = new Set();
  #server = createServer((socket) => this.#relay(socket));
  #hub;

  static async to(hubUrl) {
    const line = new Line(hubUrl);
    await new Promise((resolve) => line.#server.listen(0, '127.0.0.1', resolve));
    return line;
  }

  constructor(hubUrl) {
    this.#hub = new URL(hubUrl);
  }

  /** The same address, by way of this line. */
  through(url = this.#hub.href) {
    return Object.assign(new URL(url), { port: this.#server.address().port }).href;
  }

  /** Connections drop, and new ones fail at once. */
  cut() {
    this.#state = 'cut';
    for (const socket of this.#sockets) socket.destroy();
  }

  /** Nothing more gets through, and nobody is told. */
  stall() {
    this.#state = 'stalled';
  }

  mend() {
    if (this.#state === 'stalled') this.cut();
    this.#state = 'up';
    this.#doomedCall = this.#lastCall = null;
  }

  /** The hub carries out the next such call, and the line is cut before its answer arrives. */
  loseNextReply(call = 'push') {
    this.#doomedCall = `holdfast.${call}(`;
  }

  /** The next such call reaches the hub, and then the line stalls, as if the register had died. */
  stallAfter(call) {
    this.#lastCall = `holdfast.${call}(`;
  }

  close() {
    this.cut();
    this.#server.close();
  }

  #relay(near) {
    if (this.#state === 'cut') return near.destroy();
    const far = connect(Number(this.#hub.port), this.#hub.hostname);
    let isDoomed = false;
    for (const socket of [near, far]) {
      this.#sockets.add(socket.setNoDelay());
      socket.on('error', () => {});
      socket.on('close', () => {
        this.#sockets.delete(socket);
        if (this.#state !== 'stalled') (socket === near ? far : near).end();
      });
    }
    near.on('data', (bytes) => {
      if (this.#state !== 'up') return;
      isDoomed ||= this.#doomedCall !== null && bytes.includes(this.#doomedCall);
      far.write(bytes);
      if (this.#lastCall !== null && bytes.includes(this.#lastCall)) this.stall();
    });
    far.on('data', (bytes) => {
      // A notice of someone else's push is not the reply.
      if (isDoomed && bytes.includes('answer')) this.cut();
      else if (this.#state === 'up') near.write(bytes);
    });
  }
}
