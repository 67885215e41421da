import Sqlite from 'better-sqlite3';

const NETWORK_FAULTS = [
  { kind: 'drop_request' },
  { kind: 'drop_reply' },
  { kind: 'drop_reply' },
  { kind: 'late' },
  { kind: 'late' },
  { kind: 'status', status: 409, when: 'before' },
  { kind: 'status', status: 429, when: 'before' },
  { kind: 'status', status: 500, when: 'before' },
  { kind: 'status', status: 500, when: 'after' },
  { kind: 'status', status: 503, when: 'after' },
];

const HANGS = ['before', 'after'].map((when) => ({ kind: 'hang', when }));

/** Stands between the station and its disk and network, and makes them fail. */
export class Hazards {
  /** The chance of each, per request or per transaction. */
  odds = { network: 0, kill: 0, write: 0 };
  isDiskFull = false;
  isDead = false;
  /** Somebody must know whether a call took effect, so no kill comes before its answer. */
  isAnswerOwed = false;
  #day;

  constructor(day) {
    this.#day = day;
  }

  networkFault = ({ path }) => {
    const { dice, simulator, spells } = this.#day;
    // The worst moment, so it gets odds of its own: the bank has answered and the line goes dead.
    if (/processPayment$|confirm_payment_intent$/.test(path) && dice.chance(this.odds.network)) {
      spells.set('an outage', () => simulator.setOffline(false));
      queueMicrotask(() => simulator.setOffline(true));
      this.#day.count('outages during approval');
      return { kind: 'drop_reply' };
    }
    if (!dice.chance(this.odds.network)) return undefined;
    this.#day.count('network faults');
    // Terminal JS keeps its own time, which its stand-in does not model.
    return dice.pick(path.startsWith('/v1/') ? [...NETWORK_FAULTS, ...HANGS] : NETWORK_FAULTS);
  };

  kill() {
    this.isDead = true;
    this.#day.count('kills');
    this.#day.note('killed');
    this.#day.till.close();
  }

  #maybeKill() {
    if (!this.isDead && !this.isAnswerOwed && this.#day.dice.chance(this.odds.kill)) this.kill();
  }

  /** The process can die just before a request leaves, or just before its answer is read. */
  fetch(send) {
    return async (url, init) => {
      const assertAlive = () => {
        if (init.signal.aborted) throw new Error('The process is gone');
      };
      assertAlive();
      this.#maybeKill();
      assertAlive();
      const response = await send(url, init);
      assertAlive();
      this.#maybeKill();
      assertAlive();
      return response;
    };
  }

  /** The process can die on either side of a commit, and a commit can fail after its work is done. */
  openSqlite = (path, options) => {
    const sqlite = new Sqlite(path, options);
    const transaction = sqlite.transaction.bind(sqlite);
    const failing =
      (work) =>
      (...args) => {
        const result = work(...args);
        if (!this.isDiskFull && !this.#day.dice.chance(this.odds.write)) return result;
        this.#day.count('failed writes');
        throw new Sqlite.SqliteError(
          'disk I/O error',
          this.isDiskFull ? 'SQLITE_FULL' : 'SQLITE_IOERR_WRITE',
        );
      };
    sqlite.transaction = (work) => ({
      immediate: (...args) => {
        if (this.isDead) return transaction(work).immediate(...args);
        this.#maybeKill();
        const result = transaction(failing(work)).immediate(...args);
        this.#maybeKill();
        return result;
      },
    });
    return sqlite;
  };
}
