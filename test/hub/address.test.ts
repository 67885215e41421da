import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { redactSecrets } from '../../src-main/base/redact.ts';
import { HubConnection, readAddress } from '../../src-main/hub/index.ts';
import { TestClock } from '../support/clock.ts';
import { tempFolder } from '../support/folders.ts';
import { emptyHub } from '../support/hub.ts';
import { Line } from '../support/line.ts';
import { Postgres } from '../support/postgres.ts';

const changed = (url, parts) => Object.assign(new URL(url), parts).href;

async function reach(url, clock = new TestClock()) {
  const hub = await HubConnection.open(url, clock);
  onTestFinished(() => hub.close());
  return hub.query('SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()');
}

test.each([
  ['hub.example/shop', 'verified', { rejectUnauthorized: true }],
  ['192.168.1.20/shop?sslmode=prefer', 'verified', { rejectUnauthorized: true }],
  ['hub.example/shop?sslmode=require', 'verified', { rejectUnauthorized: true }],
  ['hub.example/shop?ssl=0', 'verified', { rejectUnauthorized: true }],
  ['localhost/shop?host=hub.example', 'verified', { rejectUnauthorized: true }],
  ['127.0.0.1.example/shop', 'verified', { rejectUnauthorized: true }],
  ['hub.example/shop?sslmode=no-verify', 'unverified', { rejectUnauthorized: false }],
  ['hub.example/shop?sslmode=disable', 'none', false],
  ['127.0.0.1:5433/shop', 'local', false],
  ['[::1]/shop', 'local', false],
])('%s is %s', (rest, protection, ssl) => {
  expect(readAddress(`postgres://till:p%40ss@${rest}`)).toMatchObject({
    protection,
    config: { ssl, password: 'p@ss' },
  });
});

test.each([
  ['hub.example', 'must look like'],
  ['https://till:hunter2@hub.example/shop', 'must look like'],
  ['postgres://till:hunter2#@hub.example/shop', 'must look like'],
  [`postgres://till:hunter2@hub.example/${'a'.repeat(2000)}`, 'must look like'],
  ['postgres://hub.example/shop', 'a user and a host'],
  ['postgres://till:hunter2@hub.example/shop?sslmode=maybe', 'sslmode'],
  ['postgres://till:hunter2@hub.example/shop?sslrootcert=/no/such.pem', 'certificate file'],
])('a bad address is refused without being repeated (%#)', (text, words) => {
  expect(() => readAddress(text)).toThrow(words);
  expect(() => readAddress(text)).not.toThrow('hunter2');
});

test('an address never reaches the log', () => {
  expect(redactSecrets('at postgresql://till:hunter2@hub.example/shop now')).toBe(
    'at [secret] now',
  );
});

test('a wrong password, database or port is named', async () => {
  const url = await emptyHub();
  const line = await Line.to(url);
  const nobodyListening = line.through();
  line.close();

  await expect(reach(changed(url, { password: 'wrong' }))).rejects.toThrow('user name or password');
  await expect(reach(changed(url, { password: '' }))).rejects.toThrow('user name or password');
  await expect(reach(changed(url, { pathname: 'shoop' }))).rejects.toThrow('no database “shoop”');
  await expect(reach(nobodyListening)).rejects.toThrow('Nothing answers at 127.0.0.1');
  await expect(reach(`${url}?sslmode=verify-full`)).rejects.toThrow('does not offer TLS');
});

test('a hub that never answers is given up on', async () => {
  const line = await Line.to(await emptyHub());
  onTestFinished(() => line.close());
  line.stall();
  const clock = new TestClock();
  const outcome = reach(line.through(), clock).catch((error) => error);
  while (clock.pendingTimers === 0) await clock.advance();
  await clock.advance(10_000);
  expect(await outcome).toMatchObject({ code: 'hub_silent', passing: true });
});

test('a certificate must be trusted and made for the host, unless the owner opts out', async () => {
  const [key, certificate] = ['server.key', 'server.crt'].map((name) => join(tempFolder(), name));
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=localhost';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', certificate], {
    stdio: 'ignore',
  });
  const server = await Postgres.start({
    settings: { ssl: 'on' },
    files: { 'server.key': readFileSync(key), 'server.crt': readFileSync(certificate) },
  });
  onTestFinished(() => server.remove());
  const byName = changed(server.url, { hostname: 'localhost' });
  const trusting = `?sslmode=verify-full&sslrootcert=${encodeURIComponent(certificate)}`;

  await expect(reach(`${byName}?sslmode=require`)).rejects.toThrow(
    'certificate of localhost is not trusted',
  );
  await expect(reach(server.url + trusting)).rejects.toThrow('a different host name');
  expect(await reach(byName + trusting)).toEqual([{ ssl: true }]);
  expect(await reach(`${server.url}?sslmode=no-verify`)).toEqual([{ ssl: true }]);
});
