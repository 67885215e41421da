import { execFile, execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { appendFileSync, chownSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';
import { IS_ROOT, findPostgres } from './find-postgres.ts';
import { scratchFolder } from './scratch.ts';

const FAST = { fsync: 'off', full_page_writes: 'off' };

/** PostgreSQL refuses to run as root. */
function serverUser() {
  const idOf = (flag) => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  return IS_ROOT ? { uid: idOf('-u'), gid: idOf('-g') } : {};
}

async function freePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Runs statements one by one, and answers the last one's rows. */
export async function sql(url, ...statements) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    let rows = [];
    for (const statement of statements) ({ rows } = await client.query(statement));
    return rows;
  } finally {
    await client.end();
  }
}

/**
 * An empty database, and the address of its owner. As with a hosted one, the owner is no superuser.
 * The server is the test run's own, unless another's address is given.
 */
export async function newDatabase(serverUrl = process.env.HOLDFAST_TEST_POSTGRES) {
  const name = `shop_${randomBytes(6).toString('hex')}`;
  const password = randomBytes(12).toString('hex');
  await sql(
    serverUrl,
    `CREATE ROLE ${name} LOGIN CREATEROLE PASSWORD '${password}'`,
    `CREATE DATABASE ${name} OWNER ${name}`,
  );
  const url = Object.assign(new URL(serverUrl), { username: name, password, pathname: name }).href;
  return { url, drop: () => sql(serverUrl, `DROP DATABASE IF EXISTS ${name} WITH (FORCE)`) };
}

/** Dumps a database as its owner would, and answers how to put it back as it was. */
export function dumpDatabase(url) {
  const bin = findPostgres();
  const dump = execFileSync(
    join(bin, 'pg_dump'),
    ['--clean', '--if-exists', '-n', 'holdfast', url],
    { maxBuffer: 2 ** 28 },
  );
  const restore = () =>
    execFileSync(join(bin, 'psql'), ['-qX1', '-v', 'ON_ERROR_STOP=1', url], { input: dump });
  return { text: dump.toString(), restore };
}

/** A real server on loopback, in a folder of its own. `url` is its superuser's address. */
export class Postgres {
  #bin = findPostgres();
  #user = serverUser();

  /** Unless `durable`, it never waits for the disk. `files` are put in its data folder. */
  static async start({ durable = false, folder, settings = {}, files = {} } = {}) {
    const server = new Postgres(folder ?? scratchFolder('postgres'), await freePort());
    await server.#create({ ...(durable ? {} : FAST), ...settings }, files);
    await server.start();
    return server;
  }

  constructor(folder, port) {
    this.folder = folder;
    this.port = port;
    this.data = join(folder, 'data');
    this.password = randomBytes(12).toString('hex');
    this.url = `postgres://postgres:${this.password}@127.0.0.1:${port}/postgres`;
  }

  async start() {
    await this.#run('pg_ctl', 'start', '-w', '-t', '120', '-D', this.data, '-l', this.log);
  }

  /** Stops with no checkpoint, so that the next start has to recover. */
  async crash() {
    await this.#run('pg_ctl', 'stop', '-m', 'immediate', '-D', this.data);
  }

  async remove() {
    await this.crash().catch(() => null);
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  get log() {
    return join(this.folder, 'log');
  }

  async #create(settings, files) {
    this.#own(this.folder);
    const passwordFile = this.#write(join(this.folder, 'password'), this.password);
    const options = ['--no-sync', '--no-locale', '-E', 'UTF8', '-A', 'scram-sha-256'];
    await this.#run('initdb', ...options, '-U', 'postgres', '--pwfile', passwordFile, this.data);
    for (const [name, text] of Object.entries(files)) this.#write(join(this.data, name), text);
    const all = {
      listen_addresses: '127.0.0.1',
      port: this.port,
      unix_socket_directories: '',
      max_connections: 200,
      max_wal_size: '128MB',
      ...settings,
    };
    const lines = Object.entries(all).map(([name, value]) => `${name} = '${String(value)}'\n`);
    appendFileSync(join(this.data, 'postgresql.conf'), lines.join(''));
  }

  #write(path, text) {
    writeFileSync(path, text, { mode: 0o600 });
    this.#own(path);
    return path;
  }

  #own(path) {
    if (IS_ROOT) chownSync(path, this.#user.uid, this.#user.gid);
  }

  #run(program, ...args) {
    const env = { ...process.env, LC_ALL: 'C' };
    const options = { ...this.#user, cwd: this.folder, env };
    const running = promisify(execFile)(join(this.#bin, program), args, options);
    // On Windows the server inherits the pipes, and would hold them open.
    const { child } = running;
    child.once(
      'exit',
      (code) => code === 0 && [child.stdout, child.stderr].map((s) => s.destroy()),
    );
    return running;
  }
}
