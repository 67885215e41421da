import { entry, part } from './sql-function.ts';

// A role is named after its shop and letter. Roles are outside a database's backups, so a hub that
// was put back still knows whose each one is, and one that was revoked stays so.
const PARTS = [
  part(
    'role_of(letter text) RETURNS text',
    `BEGIN RETURN (SELECT 'holdfast_' || left(encode(sha256(convert_to(id, 'UTF8')), 'hex'), 12) FROM shop)
       || '_' || lower(letter); END`,
  ),
  // Null for the owner.
  part(
    'callers_letter() RETURNS text',
    `DECLARE own text := upper(substring(session_user FROM '_([a-z]{1,2})$'));
     BEGIN
       IF pg_has_role(session_user, current_user, 'MEMBER') THEN RETURN NULL; END IF;
       IF role_of(own) IS DISTINCT FROM session_user::text THEN RAISE insufficient_privilege; END IF;
       IF NOT (SELECT rolcanlogin FROM pg_roles WHERE rolname = session_user) THEN RAISE SQLSTATE 'HF001'; END IF;
       RETURN own;
     END`,
  ),
  part(
    'demand_owner() RETURNS void',
    `BEGIN IF callers_letter() IS NOT NULL THEN RAISE SQLSTATE 'HF002'; END IF; END`,
  ),
  part(
    'demand_shop(given jsonb) RETURNS void',
    `BEGIN IF (SELECT id FROM shop) IS DISTINCT FROM given->>'shop' THEN RAISE SQLSTATE 'HF007'; END IF; END`,
  ),
  part(
    'enrolled_letter(given jsonb) RETURNS text',
    `DECLARE own text := callers_letter(); held holdfast.registers;
     BEGIN
       PERFORM demand_shop(given);
       SELECT * INTO held FROM registers WHERE station = given->>'station';
       IF NOT FOUND THEN RAISE SQLSTATE 'HF003'; END IF;
       IF held.letter <> own THEN RAISE SQLSTATE 'HF006'; END IF;
       IF held.retired_at IS NOT NULL THEN RAISE SQLSTATE 'HF001'; END IF;
       RETURN held.letter;
     END`,
  ),
  // A to Z, then AA to ZZ.
  part(
    'free_letter() RETURNS text',
    `BEGIN RETURN (
       SELECT candidate FROM generate_series(0, 701) n,
         concat(CASE WHEN n >= 26 THEN chr(64 + n / 26) END, chr(65 + n % 26)) candidate
       WHERE NOT EXISTS (SELECT FROM registers WHERE letter = candidate)
         AND NOT EXISTS (SELECT FROM pg_roles WHERE rolname = role_of(candidate))
       ORDER BY n LIMIT 1);
     END`,
  ),
];

const describe = entry(
  'describe',
  'STABLE',
  `BEGIN RETURN (
     SELECT json_build_object('format', format, 'letter', callers_letter(),
       'shop', CASE WHEN id IS NOT NULL THEN json_build_object('id', id, 'mode', mode) END)
     FROM shop);
   END`,
);

const found = entry(
  'found',
  'VOLATILE',
  `BEGIN
     PERFORM demand_owner();
     UPDATE shop SET id = given->>'id', mode = given->>'mode' WHERE id IS NULL;
     RETURN holdfast.describe(given);
   END`,
);

const enrol = entry(
  'enrol',
  'VOLATILE',
  `DECLARE own text := callers_letter(); asked text := given->>'letter'; wanted text; holder text; kept text;
   BEGIN
     PERFORM FROM shop FOR UPDATE;
     PERFORM demand_shop(given);
     IF own IS NULL THEN
       -- A hub that was put back must not give away the letters that it has forgotten.
       INSERT INTO registers (letter, retired_at)
       SELECT known->>'letter', CASE WHEN (known->'isRetired')::boolean THEN now() END
       FROM jsonb_array_elements(given->'known') known ON CONFLICT DO NOTHING;
       -- It has also forgotten their roles' rights. From 16 on, a role says who made it.
       FOR kept IN SELECT rolname FROM registers JOIN pg_roles ON rolname = role_of(letter)
         WHERE rolcanlogin AND NOT has_schema_privilege(oid, 'holdfast', 'USAGE')
           AND (current_setting('server_version_num')::integer < 160000
             OR pg_has_role(oid, 'MEMBER WITH ADMIN OPTION'))
       LOOP
         EXECUTE format('GRANT USAGE ON SCHEMA holdfast TO %I', kept);
       END LOOP;
     END IF;
     IF NOT EXISTS (SELECT FROM registers WHERE station = given->>'station') THEN
       IF asked <> own THEN RAISE SQLSTATE 'HF003'; END IF;
       wanted := coalesce(asked, own, free_letter());
       SELECT station INTO holder FROM registers WHERE letter = wanted;
       IF holder IS NOT NULL AND asked IS NULL THEN RAISE SQLSTATE 'HF006'; END IF;
       IF holder IS NOT NULL AND given->'succeeds' <> 'null' AND NOT given->'succeeds' ? holder THEN
         RAISE SQLSTATE 'HF003';
       END IF;
       INSERT INTO registers (letter, station) VALUES (wanted, given->>'station')
       ON CONFLICT (letter) DO UPDATE SET station = excluded.station;
     END IF;
     RETURN to_json(enrolled_letter(given));
   END`,
);

const registers = entry(
  'registers',
  'STABLE',
  `BEGIN
     PERFORM callers_letter();
     RETURN (
       SELECT coalesce(json_agg(json_build_object(
         'letter', letter,
         'hasJoined', station IS NOT NULL,
         'hasOwnRole', EXISTS (SELECT FROM pg_roles WHERE rolname = role_of(letter) AND rolcanlogin),
         'isRetired', retired_at IS NOT NULL
           OR EXISTS (SELECT FROM pg_roles WHERE rolname = role_of(letter) AND NOT rolcanlogin),
         'silentMs', round(extract(epoch FROM greatest(now(), synced_at) - synced_at) * 1000),
         'behind', greatest(0, last_position - position)) ORDER BY length(letter), letter), '[]')
       FROM registers, shop);
   END`,
);

const report = entry(
  'report',
  'VOLATILE',
  `DECLARE own text := enrolled_letter(given);
   BEGIN
     UPDATE registers SET synced_at = now(), position = (given->'position')::bigint WHERE letter = own;
     DELETE FROM claims WHERE letter = own AND NOT given->'keep' ? key;
     RETURN holdfast.registers(given);
   END`,
);

// A claim never lapses into "free": its holder may have used it and not yet said so.
const claim = entry(
  'claim',
  'VOLATILE',
  `DECLARE own text := enrolled_letter(given); other claims;
   BEGIN
     PERFORM FROM shop FOR UPDATE;
     SELECT claims.* INTO other FROM claims JOIN registers USING (letter)
     WHERE given->'keys' ? key AND letter <> own AND retired_at IS NULL ORDER BY taken_at DESC LIMIT 1;
     IF other.taken_at > clock_timestamp() - interval '10 seconds' THEN
       RETURN json_build_object('holder', other.letter, 'isInDoubt', false);
     END IF;
     INSERT INTO claims (key, letter, taken_at)
     SELECT DISTINCT asked, own, now() FROM jsonb_array_elements_text(given->'keys') asked
     ON CONFLICT (key, letter) DO UPDATE SET taken_at = excluded.taken_at;
     RETURN json_build_object('holder', NULL, 'isInDoubt', other.key IS NOT NULL);
   END`,
);

const admit = entry(
  'admit',
  'VOLATILE',
  `DECLARE wanted text := given->>'letter'; role_name text;
   BEGIN
     PERFORM demand_owner();
     PERFORM FROM shop FOR UPDATE;
     IF wanted IS NULL THEN
       INSERT INTO registers (letter) VALUES (free_letter()) RETURNING letter INTO wanted;
     END IF;
     UPDATE registers SET retired_at = NULL WHERE letter = wanted;
     IF NOT FOUND THEN RAISE SQLSTATE 'HF008'; END IF;
     role_name := role_of(wanted);
     EXECUTE format('%s ROLE %I LOGIN PASSWORD %L',
       CASE WHEN EXISTS (SELECT FROM pg_roles WHERE rolname = role_name) THEN 'ALTER' ELSE 'CREATE' END,
       role_name, given->>'verifier');
     EXECUTE format('GRANT USAGE ON SCHEMA holdfast TO %I', role_name);
     IF NOT has_database_privilege(role_name, current_database(), 'CONNECT') THEN
       EXECUTE format('GRANT CONNECT ON DATABASE %I TO %I', current_database(), role_name);
     END IF;
     RETURN json_build_object('letter', wanted, 'role', role_name);
   END`,
);

const retire = entry(
  'retire',
  'VOLATILE',
  `DECLARE role_name text := role_of(given->>'letter');
   BEGIN
     PERFORM demand_owner();
     UPDATE registers SET retired_at = coalesce(retired_at, now()) WHERE letter = given->>'letter';
     IF NOT FOUND THEN RAISE SQLSTATE 'HF008'; END IF;
     IF EXISTS (SELECT FROM pg_roles WHERE rolname = role_name) THEN
       EXECUTE format('ALTER ROLE %I NOLOGIN', role_name);
     END IF;
     RETURN NULL;
   END`,
);

/** Who is calling, and the calls about registers. */
export const REGISTER_FUNCTIONS = [
  ...PARTS,
  describe,
  found,
  enrol,
  registers,
  report,
  claim,
  admit,
  retire,
].join('\n');
