import { createHash, createHmac, pbkdf2Sync } from 'node:crypto';
import type { RandomBytes } from '../base/backoff.ts';
import { Refusal } from '../base/refusal.ts';
import { addressAs } from './address.ts';
import type { HubDescription } from './calls.ts';
import type { HubConnection } from './connection.ts';
import { EVENT_FUNCTIONS } from './event-functions.ts';
import { REGISTER_FUNCTIONS } from './register-functions.ts';
import { HUB_FORMAT, TABLES } from './tables.ts';

const OLDEST_SERVER = 150_000;
/** "Hold" in ASCII. */
const PREPARING_LOCK = 0x486f6c64;
const SCRAM_ROUNDS = 4096;

export async function describeHub(hub: HubConnection): Promise<HubDescription> {
  const description = await hub.call('describe', {});
  if (description.format <= HUB_FORMAT) return description;
  throw new Refusal(
    'newer_hub',
    'The hub was prepared by a newer version of Holdfast. Update this register; its sales wait here until then.',
  );
}

/** Makes the database a hub, unless it is one. Answers whether it had to. */
export async function prepareHub(hub: HubConnection): Promise<boolean> {
  const [server] = await hub.query<{ version: number; encoding: string; isHub: boolean }>(
    `SELECT current_setting('server_version_num')::integer AS version, getdatabaseencoding() AS encoding,
            to_regnamespace('holdfast') IS NOT NULL AS "isHub"`,
  );
  if (!server || server.version < OLDEST_SERVER)
    throw new Refusal('old_server', 'A hub needs PostgreSQL 15 or later.');
  if (!['UTF8', 'SQL_ASCII'].includes(server.encoding)) {
    const message = `The database’s encoding is ${server.encoding}, which cannot hold every name. Create one with ENCODING 'UTF8'.`;
    throw new Refusal('bad_encoding', message);
  }
  if (!server.isHub) {
    await hub.query(`DO $prepare$ BEGIN
      PERFORM pg_advisory_xact_lock(${PREPARING_LOCK});
      IF EXISTS (SELECT FROM pg_namespace WHERE nspname = 'holdfast') THEN RETURN; END IF;
      ${TABLES} ${REGISTER_FUNCTIONS} ${EVENT_FUNCTIONS}
      GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA holdfast TO PUBLIC;
    END $prepare$`);
  }
  await describeHub(hub).catch((error: unknown) => {
    if (!(error instanceof Refusal && error.code === 'hub_not_prepared')) throw error;
    const message = `${hub.address.label} has a schema called holdfast that is not a hub’s. It has been left as it is.`;
    throw new Refusal('foreign_schema', message);
  });
  return !server.isHub;
}

/** What PostgreSQL stores for a password (RFC 5802). Sent in its place, it keeps it out of the server's log. */
function scramVerifier(password: string, salt: Buffer): string {
  const salted = pbkdf2Sync(password, salt, SCRAM_ROUNDS, 32, 'sha256');
  const keyed = (text: string): Buffer => createHmac('sha256', salted).update(text).digest();
  const stored = createHash('sha256').update(keyed('Client Key')).digest('base64');
  return `SCRAM-SHA-256$${SCRAM_ROUNDS}:${salt.toString('base64')}$${stored}:${keyed('Server Key').toString('base64')}`;
}

export interface Admission {
  readonly letter: string;
  /** Holds the new password, which is kept nowhere else. */
  readonly address: string;
}

/** Gives a register, or with null the next new one, a role of its own. Any earlier password ends. */
export async function admitRegister(
  hub: HubConnection,
  ownersAddress: string,
  asked: string | null,
  randomBytes: RandomBytes,
): Promise<Admission> {
  if (!(await describeHub(hub)).shop)
    throw new Refusal('hub_empty', 'This hub has no shop yet. Connect its first register first.');
  const password = randomBytes(24).toString('base64url');
  const verifier = scramVerifier(password, randomBytes(16));
  const { letter, role } = await hub
    .call('admit', { letter: asked, verifier })
    .catch((error: unknown) => {
      if (!(error instanceof Refusal && error.code === 'hub_denied')) throw error;
      const message = `The user ${hub.address.config.user} cannot make roles. Give it CREATEROLE, or let registers share its address.`;
      throw new Refusal(error.code, message);
    });
  return { letter, address: addressAs(ownersAddress, role, password) };
}
