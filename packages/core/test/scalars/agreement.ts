import { expect } from 'vitest';
import { oracle } from '../../../../test/support/oracle';
import { isCoppiceError } from '../../src/base/error';

/** An expression for PostgreSQL, and how we compute the same: as a text form, or a set of them. */
export type Case = readonly [sql: string, ours: () => string | null | (string | null)[]];

const ATTEMPT = `
  CREATE FUNCTION pg_temp.attempt(expression text) RETURNS json AS $$
  DECLARE result json;
  BEGIN
    EXECUTE 'SELECT json_agg(CASE WHEN v IS NOT NULL THEN concat(v) END) FROM (SELECT '
      || expression || ' AS v OFFSET 0) AS one' INTO result;
    RETURN coalesce(result, '[]');
  EXCEPTION WHEN OTHERS THEN RETURN to_json(SQLSTATE);
  END $$ LANGUAGE plpgsql`;

/** A text form as a SQL constant of a type. */
export function literal(text: string | null, type: string): string {
  return `${text === null ? 'NULL' : `'${text.replaceAll("'", "''")}'`}::${type}`;
}

/** Expects each case to give PostgreSQL's values or its SQLSTATE. */
export async function expectAgreement(
  cases: readonly Case[],
  { setup = '', isClose = (_ours: string, _theirs: string): boolean => false } = {},
): Promise<void> {
  const postgres = await oracle();
  await postgres.exec(`BEGIN; ${ATTEMPT}; ${setup}`);
  const { rows } = await postgres
    .query<{ outcome: unknown }>(
      'SELECT pg_temp.attempt(sql) AS outcome FROM json_array_elements_text($1) AS sql',
      [cases.map(([sql]) => sql)],
    )
    .finally(() => postgres.exec('ROLLBACK'));
  const differences = cases.flatMap(([sql, compute], at) => {
    const [ours, theirs] = [outcomeOf(compute), rows[at].outcome];
    const [left, right] = [JSON.stringify(ours), JSON.stringify(theirs)];
    const isSame = left === right || (Array.isArray(ours) && isClose(`${ours}`, `${theirs}`));
    return isSame ? [] : [`${sql}: ${left}, but PostgreSQL gives ${right}`];
  });
  expect(cases.length).toBeGreaterThan(0);
  expect(differences.length, differences.join('\n')).toBe(0);
}

function outcomeOf(compute: Case[1]): unknown {
  try {
    return [compute()].flat();
  } catch (error) {
    return isCoppiceError(error) ? error.code : `${error}`;
  }
}
