import { execFileSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import pg from 'pg';
import { findPostgres } from '../../support/find-postgres.ts';
import { newDatabase, sql } from '../../support/postgres.ts';

const INITDB = process.platform === 'win32' ? 'initdb.exe' : 'initdb';

/** One run's database, on a server that the run may crash, and what its administrator does to it. */
export class HubServer {
  isDown = false;
  dump = null;
  #postgres;
  #database;
  #client = null;
  #agedAt = null;

  static async on(postgres) {
    return new HubServer(postgres, await newDatabase(postgres.url));
  }

  constructor(postgres, database) {
    this.#postgres = postgres;
    this.#database = database;
    this.url = database.url;
    this.port = postgres.port;
  }

  async query(text, values) {
    if (!this.#client) {
      this.#client = new pg.Client(this.url);
      // An interrupted run stops the server first.
      this.#client.on('error', () => {});
      await this.#client.connect();
    }
    return (await this.#client.query(text, values)).rows;
  }

  /** PostgreSQL keeps real time, so claims are dated afresh to be as old as the run's clock says. */
  async ageClaims(elapsedMs) {
    const now = { realMs: Date.now(), elapsedMs };
    const before = this.#agedAt ?? now;
    this.#agedAt = now;
    await this.query(`UPDATE holdfast.claims SET taken_at = taken_at + $1 * interval '1 ms'`, [
      now.realMs - before.realMs - (elapsedMs - before.elapsedMs),
    ]);
  }

  async crash() {
    await this.#hangUp();
    await this.#postgres.crash();
    this.isDown = true;
  }

  async start() {
    await this.#postgres.start();
    this.isDown = false;
  }

  backUp() {
    this.dump = this.#run('pg_dump', ['--clean', '--schema', 'holdfast']);
  }

  putBack() {
    this.#run('psql', ['-X', '--single-transaction', '-v', 'ON_ERROR_STOP=1', '-f-'], this.dump);
  }

  /** Changes the text of one of the hub's functions. */
  async rewrite(name, from, to) {
    const [{ text }] = await this.query('SELECT pg_get_functiondef($1::regproc) AS text', [
      `holdfast.${name}`,
    ]);
    if (!text.includes(from)) throw new Error(`The hub’s ${name} no longer says “${from}”`);
    await this.query(text.replace(from, to));
  }

  /** Roles outlive a database, and the same seed would ask for the same ones. */
  async remove() {
    await this.#hangUp();
    if (this.isDown) await this.start();
    await this.#database.drop();
    const { url } = this.#postgres;
    const roles = await sql(url, `SELECT rolname FROM pg_roles WHERE rolname ~ '^holdfast_'`);
    await sql(url, ...roles.map(({ rolname }) => `DROP ROLE ${rolname}`));
  }

  async #hangUp() {
    await this.#client?.end();
    this.#client = null;
  }

  #run(program, args, input) {
    // The folder on the path may have links to the server's programs only.
    const bin = dirname(realpathSync(join(findPostgres(), INITDB)));
    return execFileSync(join(bin, program), [...args, '--dbname', this.url], {
      input,
      maxBuffer: 2 ** 28,
    });
  }
}
