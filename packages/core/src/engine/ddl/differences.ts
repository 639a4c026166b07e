// What `ifNotExists` finds different in what exists. Programs run on with it, so it is no error.
import { messageOf } from '../../base/error';
import { isSameData } from '../../base/same-data';
import type {
  IfNotExists,
  IndexDefinition,
  TableDefinition,
} from '../../contracts/api/definitions';
import { parseOptions } from '../../contracts/plugin/reloptions';
import type { IndexEntry } from '../../tables/schema/entries';
import { positionOf } from '../../tables/source';
import type { StoredTable } from '../../tables/stored-table';
import type { Session } from '../session';
import { asColumn, defaultOf, typeFields } from './columns';
import { differingConstraints } from './declared-constraints';
import { indexEntry } from './indexes';
import type { ColumnList } from './tables';

/** The warnings that each database has printed, so that a call in a loop prints one. */
const printed = /* @__PURE__ */ new WeakMap<object, Set<string>>();

/** Reports how a stored index differs from its declaration. */
export function compareIndex(
  session: Session,
  table: StoredTable,
  stored: IndexEntry,
  definition: IndexDefinition,
): void {
  const comparable = ({ method, keys, options, unique, where, include }: IndexEntry): object => ({
    ...{ using: method, with: options, unique, where, include },
    on: keys.map((key) => ({ ...key, fingerprint: undefined })),
  });
  report(session, `index "${stored.name}"`, definition, () =>
    differing(comparable(indexEntry(table, 0, stored.name, definition)), comparable(stored)),
  );
}

/** Reports how a stored table differs from what is declared of it. It may have more. */
export function compareTable(
  session: Session,
  table: StoredTable,
  declared: ColumnList,
  definition: TableDefinition,
): void {
  report(session, `table "${table.name}"`, definition, () => {
    const ofColumns = declared.flatMap(([name, given]) => {
      const column = asColumn(given);
      const stored = table.columns[positionOf(table, name)];
      const { modifier, collation } = typeFields(session, stored.type, column);
      const { identity } = column;
      const fields = {
        modifier,
        collation,
        identity,
        default: identity ? stored.default : defaultOf(session, stored.type, column),
      };
      return differing(fields, stored).map((field) => `${field} of column "${name}"`);
    });
    const options = parseOptions(session.plugins.tableOptions, definition.with ?? {});
    const { persistence = table.entry.persistence } = definition;
    return [
      ...ofColumns,
      ...differingConstraints(session, table, definition),
      ...differing({ persistence }, table.entry),
      ...differing(options, table.options),
    ];
  });
}

/** The members of `declared` that `stored` has another value for, quoted. */
function differing(declared: object, stored: object): string[] {
  return Object.entries(declared)
    .filter(([name, value]) => !isSameData(value, (stored as Record<string, unknown>)[name]))
    .map(([name]) => `"${name}"`);
}

function report(
  { database }: Session,
  what: string,
  { onDifference }: IfNotExists,
  compare: () => string[],
): void {
  let problem: string;
  try {
    const differences = compare();
    if (differences.length === 0) return;
    problem = `differs from its declaration in ${differences.join(', ')}`;
  } catch (error) {
    problem = `its declaration is not valid (${messageOf(error)})`;
  }
  const message = `${what} already exists, and ${problem}. It was left as it is.`;
  if (onDifference) return onDifference(message);
  const seen = printed.get(database) ?? new Set();
  if (!seen.has(message)) console.warn(`Coppice: ${message}`);
  printed.set(database, seen.add(message));
}
