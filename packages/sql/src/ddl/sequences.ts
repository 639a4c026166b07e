import {
  int8,
  type Database,
  type Expression,
  type SequenceDefinition,
  type Type,
} from '@coppice/core';
import type { AlterSeqStmt, CreateSeqStmt, DefElem, Node } from 'libpg-query';
import { findRelation, requireRelation } from '../bind/relations';
import { resolveType } from '../bind/type-names';
import { refuse, sqlError } from '../errors';
import {
  as,
  itemsOf,
  optionFlag,
  optionsOf,
  optionText,
  relationName,
  stringsOf,
  unqualified,
} from '../parse/nodes';
import { freeRelationName } from './names';
import { skip, type Run } from './statement';

const OPTIONS = [
  'as',
  'start',
  'restart',
  'increment',
  'minvalue',
  'maxvalue',
  'cache',
  'cycle',
  'owned_by',
  'sequence_name',
];
const BITS: Readonly<Record<string, bigint | undefined>> = { int2: 15n, int4: 31n, int8: 63n };

type Options = ReadonlyMap<string, DefElem>;

function numberOf(options: Options, name: string): bigint | undefined {
  const option = options.get(name);
  return option?.arg && int8.parse(optionText(option));
}

/** CACHE is allowed: with one connection, the numbers are the same whatever it says. */
function readDefinition(database: Database, options: Options, declared?: Type): SequenceDefinition {
  refuse({ CYCLE: optionFlag(options.get('cycle')) });
  const named = as('TypeName', options.get('as')?.arg);
  const bits = BITS[(named ? resolveType(database, named).type : (declared ?? int8)).name];
  if (!bits)
    throw sqlError(
      'invalidParameterValue',
      'the type of a sequence must be smallint, integer or bigint',
    );
  const increment = numberOf(options, 'increment') ?? 1n;
  return {
    increment,
    start: numberOf(options, 'start'),
    min: numberOf(options, 'minvalue') ?? (increment > 0 ? 1n : -(2n ** bits)),
    max: numberOf(options, 'maxvalue') ?? (increment > 0 ? 2n ** bits - 1n : -1n),
    ownedBy: readOwner(database, options.get('owned_by')),
  };
}

function readOwner(database: Database, option: DefElem | undefined): SequenceDefinition['ownedBy'] {
  const parts = stringsOf(itemsOf(option?.arg));
  const column = parts.pop();
  if (column === undefined || parts.length === 0) return undefined;
  const { name: table, columns } = database.table(unqualified(parts)).info;
  if (columns.some(({ name }) => name === column)) return { table, column };
  throw sqlError('undefinedColumn', `column "${column}" of relation "${table}" does not exist`);
}

/** Makes the sequence of a serial or identity column, and returns the column's default. */
export function createColumnSequence(
  database: Database,
  table: string,
  column: string,
  type: Type,
  nodes?: readonly Node[],
): Expression {
  const options = optionsOf(nodes, OPTIONS);
  const given = options.get('sequence_name');
  const sequence = given ? optionText(given) : freeRelationName(database, table, column, 'seq');
  database.createSequence(sequence, {
    ...readDefinition(database, options, type),
    ownedBy: { table, column },
  });
  return nextValueOf(sequence, type);
}

/** The default of a column that a sequence numbers. */
export function nextValueOf(sequence: string, type: Type): Expression {
  const next: Expression = { kind: 'nextval', sequence };
  return type.name === int8.name ? next : { kind: 'cast', type: type.name, arguments: [next] };
}

/** CREATE SEQUENCE. */
export function createSequence(
  run: Run,
  { sequence, options, if_not_exists: mayExist }: CreateSeqStmt,
): string {
  const { database } = run;
  const name = relationName(sequence);
  refuse({ 'a temporary sequence': sequence?.relpersistence === 't' });
  // pg_dump writes one for each serial column of an unlogged table.
  if (sequence?.relpersistence === 'u')
    run.connection.notice(`sequence "${name}" is logged, as every sequence is`);
  if (mayExist && findRelation(database, name)) skip(run, `relation "${name}" already exists`);
  else database.createSequence(name, readDefinition(database, optionsOf(options, OPTIONS)));
  return 'CREATE SEQUENCE';
}

/** Restarts a sequence, or gives it another owner. */
export function changeSequence(
  database: Database,
  name: string,
  nodes: readonly Node[] | undefined,
): void {
  const options = optionsOf(nodes, OPTIONS);
  refuse({
    'changing how a sequence counts': [...options.keys()].some(
      (key) => key !== 'restart' && key !== 'owned_by',
    ),
  });
  const sequence = database.sequence(name);
  if (options.has('owned_by')) sequence.setOwner(readOwner(database, options.get('owned_by')));
  if (options.has('restart')) sequence.restart(numberOf(options, 'restart'));
}

/** ALTER SEQUENCE. */
export function alterSequence(
  run: Run,
  { sequence, options, missing_ok: mayLack }: AlterSeqStmt,
): string {
  const name = relationName(sequence);
  if (mayLack && !findRelation(run.database, name)) skip(run, `relation "${name}" does not exist`);
  else {
    requireRelation(run.database, name, 'sequence', sequence?.location);
    changeSequence(run.database, name, options);
  }
  return 'ALTER SEQUENCE';
}
