import { btree } from '@coppice/am-btree';
import { gist } from '@coppice/am-gist';
import { spgist } from '@coppice/am-spgist';
import { isCoppiceError, open, type Plugin } from '@coppice/core';
import { createSession, loadParser, splitScript, sql, type Session } from '@coppice/sql';
import { geo, lines } from '@coppice/types-geo';
import { ask, oracle, type Outcome } from '../../../test/support/oracle';

await loadParser();

export const plugins = [sql, btree, gist, spgist, geo, lines];

export function newSession(path = ':memory:', ...others: Plugin[]): Session {
  return createSession(open(path, { plugins: [...plugins, ...others] }));
}

/** What Coppice makes of a statement, in the form that the oracle answers in. */
export function outcomeOf(session: Session, statement: string): Outcome & { message?: string } {
  try {
    const result = session.query(statement);
    return { columns: result.columns.map(({ name }) => name), rows: result.texts() };
  } catch (error) {
    if (!isCoppiceError(error)) return { code: 'crash', message: (error as Error).stack };
    return { code: error.code, message: error.message };
  }
}

function comparable(outcome: Outcome, isOrdered: boolean): string {
  if ('code' in outcome) return outcome.code;
  const rows = outcome.rows.map((row) => JSON.stringify(row));
  return `${outcome.columns.join()}: ${(isOrdered ? rows : rows.sort()).join(' ')}`;
}

/** Runs statements here and on the oracle, and describes each that comes out differently. */
export async function differences(
  script: string | readonly string[],
  ...others: Plugin[]
): Promise<string[]> {
  const statements =
    typeof script === 'string' ? splitScript(script).map(({ text }) => text) : script;
  const session = newSession(':memory:', ...others.filter((one) => !plugins.includes(one)));
  const postgres = await oracle();
  const found = [];
  await postgres.exec('CREATE SCHEMA scratch; SET search_path = scratch, public');
  try {
    for (const statement of statements) {
      const isOrdered = /ORDER BY[^()]*(\([^()]*\)[^()]*)*$/i.test(statement);
      const outcome = outcomeOf(session, statement);
      const [ours, theirs] = [outcome, await ask(statement)].map((each) =>
        comparable(each, isOrdered),
      );
      if (ours === theirs) continue;
      found.push(
        `${statement}\n  Coppice:    ${ours.slice(0, 400)} ${outcome.message ?? ''}\n  PostgreSQL: ${theirs.slice(0, 400)}`,
      );
    }
    found.push(...session.database.check());
  } finally {
    await postgres.exec('ROLLBACK');
    await postgres.exec(
      `DROP SCHEMA scratch CASCADE; DISCARD TEMP; DEALLOCATE ALL; RESET ALL; SET timezone = 'UTC'`,
    );
    session.database.close();
  }
  return found;
}
