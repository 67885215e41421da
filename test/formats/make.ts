import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { format, resolveConfig } from 'prettier';
import manifest from '../../package.json' with { type: 'json' };
import { Db, ledgerPath, openSqlite } from '../../src-main/ledger/index.ts';
import { schema } from '../../src-main/station/features.ts';
import { BOOKING_SECRET } from '../support/booking-server.ts';
import { MAIL_PASSWORD } from '../support/mail-server.ts';
import { Postgres, newDatabase } from '../support/postgres.ts';
import { scratchFolder } from '../support/scratch.ts';
import { eventCountsOf, figuresOf } from './figures.ts';
import { filesOf, keptReleases, openCopy, recordOf } from './kept-shops.ts';
import { playStory } from './story.ts';

const SECRETS = [/[sr]k_(test|live)_/, /_secret_/, /whsec_/, /postgres(ql)?:\/\//];

/** A version that a newer one has replaced can no longer be written. An earlier file holds it. */
function missingFrom(counts) {
  const earlier = keptReleases()
    .filter((release) => release !== manifest.version)
    .flatMap((release) => Object.keys(recordOf(release).events));
  return schema.types.flatMap(({ type, version }) => {
    const name = `${type}@${version}`;
    const isReplaced = schema.types.some((other) => other.type === type && other.version > version);
    return name in counts || (isReplaced && earlier.includes(name)) ? [] : name;
  });
}

function vacuumed(folder) {
  const path = join(folder, 'vacuumed.sqlite');
  const db = new Db(openSqlite(ledgerPath(folder), { readonly: true }));
  try {
    db.run('VACUUM INTO ?', path);
    const version = db.sqlite.pragma('user_version', { simple: true });
    return { bytes: readFileSync(path), version, events: eventCountsOf(db) };
  } finally {
    db.close();
  }
}

function refuseSecrets(bytes, hubUrl) {
  const text = bytes.toString('latin1');
  const { username, password } = new URL(hubUrl);
  const found = [
    ...SECRETS.filter((pattern) => pattern.test(text)),
    ...[BOOKING_SECRET, MAIL_PASSWORD, username, password].filter((it) => text.includes(it)),
  ];
  if (found.length > 0) throw new Error(`The file holds a secret: ${found.join(', ')}`);
}

async function figuresIn(packed, folder, at) {
  const till = await openCopy(packed, folder, at);
  try {
    const verdict = till.verify();
    if (!verdict.ok) throw new Error(verdict.problem);
    return await figuresOf(till);
  } finally {
    till.close();
  }
}

async function make(home, hubUrl) {
  const { folder, at } = await playStory(home, hubUrl);
  const { bytes, version, events } = vacuumed(folder);
  const missing = missingFrom(events);
  if (missing.length > 0)
    throw new Error(`No scene in test/formats/story.ts writes ${missing.join(', ')}.`);
  refuseSecrets(bytes, hubUrl);

  const packed = gzipSync(bytes, { level: 9 });
  const figures = await figuresIn(packed, join(home, 'copy'), at);
  const files = filesOf(manifest.version);
  const style = { ...(await resolveConfig(files.record)), filepath: files.record };
  const record = JSON.stringify({ format: version, at, figures, events }, null, 2);
  mkdirSync(dirname(files.ledger), { recursive: true });
  writeFileSync(files.ledger, packed);
  writeFileSync(files.record, await format(record, style));
  const kilobytes = Math.round(packed.length / 1000);
  console.log(`${files.ledger}: ${Object.keys(events).length} event types, ${kilobytes} kB`);
}

const home = scratchFolder('format');
const postgres = await Postgres.start();
try {
  await make(home, (await newDatabase(postgres.url)).url);
} finally {
  await postgres.remove();
  rmSync(home, { recursive: true, force: true, maxRetries: 3 });
}
