import { entry, part, unlogged } from './sql-function.ts';

export const MAX_BATCH = 1000;

const cursorAt = part(
  'cursor_at(place bigint) RETURNS json',
  `BEGIN RETURN json_build_object('position', place, 'mark', (SELECT mark FROM events WHERE position = place)); END`,
);

const compare = entry(
  'compare',
  'STABLE',
  `BEGIN
     PERFORM callers_letter();
     RETURN (
       SELECT json_build_object(
         'cursor', cursor_at(coalesce(min(lacked.position) - 1, (SELECT last_position FROM shop))),
         'chains', coalesce(json_agg(json_build_object(
           'station', c.station, 'seq', c.seq, 'letter', c.letter, 'sharedHash', shared.hash)), '[]'))
       FROM chains c
       CROSS JOIN LATERAL (SELECT coalesce((given->'heads'->c.station)::bigint, 0) AS seq) theirs
       LEFT JOIN LATERAL (SELECT hash FROM events e
         WHERE e.station = c.station AND e.seq = least(c.seq, theirs.seq) LIMIT 1) shared ON true
       LEFT JOIN LATERAL (SELECT position FROM events e
         WHERE e.station = c.station AND e.seq = theirs.seq + 1 LIMIT 1) lacked ON true);
   END`,
);

// A sequence would hand out positions that commit out of order, and a reader that had passed one
// would never see it. The shop's row stays locked until commit, so they commit in order.
const push = entry(
  'push',
  'VOLATILE',
  unlogged(`DECLARE
     own text := enrolled_letter(given);
     is_owner boolean := callers_letter() IS NULL;
     batch uuid := gen_random_uuid();
     first_position bigint; place bigint; run record; held chains; sent record;
   BEGIN
     IF jsonb_array_length(given->'events') > ${MAX_BATCH} THEN RAISE program_limit_exceeded; END IF;
     SELECT last_position INTO place FROM shop FOR UPDATE;
     first_position := place;

     FOR run IN SELECT key AS station, (value->'seq')::bigint AS seq, value->>'hash' AS hash
                FROM jsonb_each(given->'after') LOOP
       SELECT * INTO held FROM chains WHERE station = run.station;
       IF NOT is_owner AND (held.letter <> own OR EXISTS (
         SELECT FROM registers WHERE station = run.station AND letter <> own)) THEN
         RAISE insufficient_privilege;
       END IF;
       IF run.seq > coalesce(held.seq, 0) THEN RAISE SQLSTATE 'HF005'; END IF;
       IF run.hash <> (SELECT hash FROM events WHERE station = run.station AND seq = run.seq) THEN
         RAISE SQLSTATE 'HF004';
       END IF;
       INSERT INTO chains (station, letter, seq)
       VALUES (run.station, CASE WHEN NOT is_owner OR run.station = given->>'station' THEN own END, 0)
       ON CONFLICT (station) DO UPDATE SET letter = coalesce(chains.letter, excluded.letter);
     END LOOP;

     held := NULL;
     FOR sent IN SELECT * FROM jsonb_to_recordset(given->'events') AS (
       id text, station text, seq bigint, hlc bigint, at bigint, staff text, type text, version integer,
       subject text, payload text, "personalDigest" text, hash text, "personalSalt" text, "personalBody" text)
     LOOP
       IF held.station IS DISTINCT FROM sent.station THEN
         IF NOT given->'after' ? sent.station THEN RAISE insufficient_privilege; END IF;
         UPDATE chains SET seq = held.seq WHERE station = held.station;
         SELECT * INTO held FROM chains WHERE station = sent.station;
       END IF;
       IF sent.seq > held.seq + 1 THEN RAISE SQLSTATE 'HF005'; END IF;
       IF sent.seq <= held.seq THEN
         CONTINUE WHEN sent.hash = (SELECT hash FROM events WHERE station = sent.station AND seq = sent.seq);
         RAISE SQLSTATE 'HF004';
       END IF;
       held.seq := sent.seq;
       place := place + 1;
       INSERT INTO events VALUES (place, batch, sent.id, sent.station, sent.seq, sent.hlc, sent.at, sent.staff,
         sent.type, sent.version, sent.subject, sent.payload, sent."personalDigest", sent.hash);
       IF sent.type = 'personal.erased' THEN
         INSERT INTO erasures VALUES (sent.subject) ON CONFLICT DO NOTHING;
         DELETE FROM personal_details WHERE subject = sent.subject;
       ELSIF sent."personalBody" IS NOT NULL AND NOT EXISTS (SELECT FROM erasures WHERE subject = sent.subject) THEN
         INSERT INTO personal_details VALUES (place, sent.subject, sent."personalSalt", sent."personalBody");
       END IF;
     END LOOP;

     IF place > first_position THEN
       UPDATE chains SET seq = held.seq WHERE station = held.station;
       UPDATE shop SET last_position = place;
       PERFORM pg_notify('holdfast', given->>'station');
     END IF;
     RETURN to_json(place - first_position);
   END`),
);

// Being stable, it sees one snapshot throughout.
const pull = entry(
  'pull',
  'STABLE',
  `DECLARE
     start bigint := (given->'cursor'->'position')::bigint;
     wanted integer := least((given->'limit')::integer, ${MAX_BATCH});
     heads jsonb := given->'heads';
     last bigint := (SELECT last_position FROM shop);
     reached bigint; pulled json;
   BEGIN
     PERFORM callers_letter();
     IF cursor_at(start)->>'mark' IS DISTINCT FROM given->'cursor'->>'mark' THEN RAISE SQLSTATE 'HF005'; END IF;
     SELECT CASE WHEN count(*) < wanted THEN last ELSE max(e.position) END,
            coalesce(json_agg(event ORDER BY e.position), '[]')
     INTO reached, pulled
     FROM (SELECT * FROM events WHERE position > start AND seq > coalesce((heads->station)::bigint, 0)
           ORDER BY position LIMIT wanted) e
     LEFT JOIN LATERAL (SELECT salt, body FROM personal_details p
       WHERE e.personal_digest IS NOT NULL AND p.position = e.position LIMIT 1) p ON true
     CROSS JOIN LATERAL (SELECT id, station, seq, hlc, at, staff, type, version, subject, payload, hash,
       personal_digest AS "personalDigest", salt AS "personalSalt", body AS "personalBody") event;
     RETURN json_build_object('cursor', cursor_at(reached), 'events', pulled, 'left', last - reached);
   END`,
);

/** The calls that carry events. */
export const EVENT_FUNCTIONS = [cursorAt, compare, push, pull].join('\n');
