const SETTINGS = `SET search_path = holdfast, pg_temp SET lock_timeout = '20s' SET jit = off`;

/** A call of `calls.ts`. It runs with the owner's rights, so it must check its caller. */
export function entry(name: string, reads: 'STABLE' | 'VOLATILE', body: string): string {
  return `CREATE FUNCTION holdfast.${name}(given jsonb) RETURNS json
    LANGUAGE plpgsql ${reads} SECURITY DEFINER ${SETTINGS} AS $body$ ${body} $body$;`;
}

/**
 * PostgreSQL writes a statement that fails to its log, whole, where no erasure reaches. A body that
 * is given personal details is undone as usual, but answers its failure in place of raising it.
 */
export function unlogged(body: string): string {
  return `BEGIN ${body}; EXCEPTION WHEN OTHERS THEN RETURN json_build_object('failedWith', SQLSTATE); END`;
}

/** A part of the calls. It has no rights of its own, so calling it directly gains nothing. */
export function part(signature: string, body: string): string {
  return `CREATE FUNCTION holdfast.${signature} LANGUAGE plpgsql STABLE AS $body$ ${body} $body$;`;
}
