import { Refusal, systemCodeOf } from '../base/refusal.ts';
import type { HubAddress } from './address.ts';

const REVOKED =
  'This register’s access to the hub has been revoked. An owner can give it a new address from another register.';

/** What the hub's own functions raise, by SQLSTATE. */
const RAISED: Readonly<Record<string, readonly [code: string, message: string]>> = {
  HF001: ['hub_revoked', REVOKED],
  HF002: ['hub_not_owner', 'That needs the address of the database’s owner, not a register’s.'],
  HF003: ['register_taken', 'Another computer is using this register’s letter.'],
  HF004: ['register_copied', 'Another copy of this register has been selling too.'],
  HF005: ['hub_went_back', 'The hub has lost events. They are being sent again.'],
  HF006: ['hub_other_register', 'That address belongs to another register. Ask for a new one.'],
  HF007: ['hub_other_shop', 'The hub now holds a different shop.'],
  HF008: ['not_found', 'The hub has no register of that letter.'],
};

const CERTIFICATE = /CERT|^UNABLE_TO_(VERIFY|GET)|^ERR_SSL/;

function certificateFlaw(code: string): string {
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID') return 'was made for a different host name';
  if (/EXPIRED|NOT_YET_VALID/.test(code))
    return 'is out of date, or this computer’s clock is wrong';
  return 'is not trusted. Name its authority’s file by adding ?sslrootcert=FILE to the address';
}

function lasting(
  code: string,
  text: string,
  { label, config }: HubAddress,
): readonly [code: string, message: string] | undefined {
  if (code === '28P01' || /password must be a/.test(text))
    return ['hub_password', `The hub at ${label} refused the user name or password.`];
  if (code === '28000' && /not permitted to log in/.test(text)) return ['hub_revoked', REVOKED];
  if (code === '28000') {
    const message = `The hub at ${label} does not let ${config.user} connect from this computer. Check the user name, and the server’s pg_hba.conf.`;
    return ['hub_user', message];
  }
  if (code === '3D000')
    return ['hub_database', `The server at ${config.host} has no database “${config.database}”.`];
  if (['3F000', '42883', '42P01'].includes(code))
    return ['hub_not_prepared', `${label} is not a hub yet. Prepare it with “holdfast hub init”.`];
  if (code === '42501')
    return ['hub_denied', `The user ${config.user} lacks a right that this needs at ${label}.`];
  if (code === '53100') return ['hub_disk_full', `The disk of the hub at ${label} is full.`];
  if (code === '25006') return ['hub_read_only', `The database at ${label} is read-only.`];
  if (CERTIFICATE.test(code))
    return ['hub_certificate', `The certificate of ${config.host} ${certificateFlaw(code)}.`];
  if (/does not support SSL/.test(text)) {
    const message = `The hub at ${label} does not offer TLS. Turn TLS on there, or on a network that you trust add ?sslmode=disable to the address.`;
    return ['hub_no_tls', message];
  }
  return RAISED[code];
}

function passing(code: string, { label, config }: HubAddress): string {
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN')
    return `The hub’s host, ${config.host}, cannot be found. Check the address and the network.`;
  if (code === 'ECONNREFUSED')
    return `Nothing answers at ${label}. Check the address, and that PostgreSQL is running.`;
  if (code === '53300') return `The hub at ${label} has no connection to spare.`;
  if (/^(2|4|5[^7]|XX)/.test(code))
    return `The hub at ${label} failed, with PostgreSQL’s code ${code}.`;
  return `The hub at ${label} cannot be reached. Check the address and the network.`;
}

/** Names the cause. The driver's own text is never passed on, since it can quote what was sent. */
export function explainFailure(error: unknown, address: HubAddress): Refusal {
  if (error instanceof Refusal) return error;
  const code = systemCodeOf(error);
  const named = lasting(code, error instanceof Error ? error.message : '', address);
  return named
    ? new Refusal(...named, { cause: error, passing: code === 'HF005' })
    : new Refusal('hub_unreachable', passing(code, address), { cause: error, passing: true });
}
