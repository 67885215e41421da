export const HUB_FORMAT = 1;

/** A database holds one shop. Registers' roles have no right on any table, only on the functions. */
export const TABLES = `
  CREATE SCHEMA holdfast;

  CREATE TABLE holdfast.shop (
    is_only boolean PRIMARY KEY DEFAULT true CHECK (is_only),
    format integer NOT NULL,
    id text,
    mode text CHECK (mode IN ('practice', 'test', 'live')),
    last_position bigint NOT NULL DEFAULT 0
  );
  INSERT INTO holdfast.shop (format) VALUES (${HUB_FORMAT});

  CREATE TABLE holdfast.registers (
    letter text PRIMARY KEY CHECK (letter ~ '^[A-Z]{1,2}$'),
    station text UNIQUE,
    retired_at timestamptz,
    synced_at timestamptz,
    position bigint NOT NULL DEFAULT 0
  );

  CREATE TABLE holdfast.chains (
    station text PRIMARY KEY,
    letter text REFERENCES holdfast.registers,
    seq bigint NOT NULL
  );

  CREATE TABLE holdfast.events (
    position bigint PRIMARY KEY,
    mark uuid NOT NULL,
    id text NOT NULL,
    station text COLLATE "C" NOT NULL,
    seq bigint NOT NULL,
    hlc bigint NOT NULL CHECK (hlc BETWEEN 0 AND 9007199254740991),
    at bigint NOT NULL,
    staff text,
    type text NOT NULL,
    version integer NOT NULL,
    subject text NOT NULL,
    payload text NOT NULL,
    personal_digest text,
    hash text NOT NULL,
    UNIQUE (station, seq)
  );

  CREATE TABLE holdfast.personal_details (
    position bigint PRIMARY KEY REFERENCES holdfast.events,
    subject text COLLATE "C" NOT NULL,
    salt text NOT NULL,
    body text NOT NULL
  );
  CREATE INDEX ON holdfast.personal_details (subject);
  CREATE TABLE holdfast.erasures (subject text COLLATE "C" PRIMARY KEY);

  CREATE TABLE holdfast.claims (
    key text,
    letter text REFERENCES holdfast.registers,
    taken_at timestamptz NOT NULL,
    PRIMARY KEY (key, letter)
  );`;
