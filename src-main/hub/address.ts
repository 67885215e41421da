import type { ClientConfig } from 'pg';
import { parse } from 'pg-connection-string';
import { isThisComputer } from '../base/network-address.ts';
import { Refusal, systemCodeOf } from '../base/refusal.ts';

export const MAX_ADDRESS_LENGTH = 2000;

export type Protection = 'verified' | 'unverified' | 'none' | 'local';

export interface HubAddress {
  /** Host, port and database: the part that may be shown. */
  readonly label: string;
  readonly protection: Protection;
  readonly config: ClientConfig;
}

function badAddress(why: string): Refusal {
  return new Refusal('bad_hub_address', why);
}

function urlOf(text: string): URL {
  // A socket's address has no host, and the URL standard wants one after a user.
  const url = text.length <= MAX_ADDRESS_LENGTH && URL.parse(text.replace('@/', '@localhost/'));
  if (url && /^postgres(ql)?:$/.test(url.protocol) && url.hash === '') return url;
  throw badAddress(
    'The hub’s address must look like postgres://user:password@host:5432/database. In a password, write #, ? and / as %23, %3F and %2F.',
  );
}

/** `require` and `prefer` verify too. Hosts print them in every address, so they are nobody's choice. */
function protectionOf(sslMode: string | null, isLocal: boolean): Protection {
  if (sslMode === null || sslMode === 'prefer' || sslMode === 'allow')
    return isLocal ? 'local' : 'verified';
  if (sslMode === 'disable') return isLocal ? 'local' : 'none';
  if (sslMode === 'no-verify') return 'unverified';
  if (['require', 'verify-ca', 'verify-full'].includes(sslMode)) return 'verified';
  throw badAddress('The address’s sslmode must be verify-full, no-verify or disable.');
}

function partsOf(url: URL): ReturnType<typeof parse> {
  try {
    return parse(url.href);
  } catch (error) {
    throw badAddress(
      systemCodeOf(error)
        ? 'The certificate file that the address names cannot be read.'
        : 'The hub’s address has a % that is not followed by two digits. Write it as %25.',
    );
  }
}

export function readAddress(text: string): HubAddress {
  const url = urlOf(text.trim());
  const sslMode = url.searchParams.get('sslmode');
  url.searchParams.delete('sslmode');
  if (url.searchParams.get('sslrootcert') === 'system') url.searchParams.delete('sslrootcert');
  const { host, user, password, options, ssl, ...parts } = partsOf(url);
  if (!host || !user) throw badAddress('The hub’s address must name a user and a host.');
  const [port, database] = [Number(parts.port || 5432), parts.database || user];
  const protection = protectionOf(sslMode, isThisComputer(host) || host.startsWith('/'));
  const files = typeof ssl === 'object' ? ssl : {};
  return {
    label: `${host}:${port}/${database}`,
    protection,
    config: {
      host,
      port,
      user,
      password,
      database,
      options,
      ssl: (protection === 'verified' || protection === 'unverified') && {
        ca: files.ca,
        cert: files.cert ?? undefined,
        key: files.key,
        rejectUnauthorized: protection === 'verified',
      },
    },
  };
}

/** The same hub, as another user. */
export function addressAs(text: string, user: string, password: string): string {
  const url = urlOf(text.trim());
  for (const name of ['user', 'password', 'sslcert', 'sslkey']) url.searchParams.delete(name);
  return Object.assign(url, { username: user, password }).href;
}
