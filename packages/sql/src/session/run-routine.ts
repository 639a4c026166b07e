// Running the SQL in a function or a procedure.
import { type CallSite, type Database, type Implementation, type Type } from '@coppice/core';
import { isPattern } from '@coppice/core/authoring';
import type { Node } from 'libpg-query';
import { bindStatement, isQuery } from '../bind/statement';
import { connectionOf } from '../connection/connection';
import { bindResult, bodyScope, parseBody } from '../ddl/routine-body';
import { sqlError, unsupported, withoutPosition } from '../errors';
import type { Row } from '../execute/frame';
import { compileProgram, type Program } from '../execute/program';
import { typeNamed } from '../objects/references';
import { collationIn, inputsOf, type RoutineData } from '../objects/routines';
import { voidType } from '../types/pseudo-types';
import { callProcedure } from './commands';
import { lockEverything } from './transactions';
import { runUtility } from './utility';

/** How deep routines may call each other. The JavaScript stack ends not far beyond. */
const DEEPEST_CALL = 400;

/** The types of a routine's parameters at one call: as declared, unless that is a pattern. */
function parameterTypes(
  { registry }: Database,
  routine: RoutineData,
  { argumentTypes }: CallSite,
): Type[] {
  return inputsOf(routine).map(({ type }, at) => {
    const declared = typeNamed(registry, type);
    return isPattern(declared) ? argumentTypes[at] : declared;
  });
}

/** Makes the code of a routine for one call site. Its statements are bound when they first run. */
export function bindRoutine(
  database: Database,
  routine: RoutineData,
  site: CallSite,
): Implementation {
  const isVoid = site.returnType === voidType;
  const programs = new Map<Node | undefined, Program>();
  let statements: Node[] | undefined;

  const run = (node: Node | undefined, values: Row, isResult: boolean): Iterable<Row> => {
    let program = programs.get(node);
    if (!program?.isValidFor(values)) {
      const scope = bodyScope(
        database,
        routine,
        parameterTypes(database, routine, site),
        collationIn(routine, site),
      );
      const isWrite = node !== undefined && !('SelectStmt' in node && isQuery(node));
      if (isWrite && routine.volatility !== 'volatile')
        throw unsupported('writing in a function that is not VOLATILE');
      if (node && !isResult && !isQuery(node)) {
        if ('CallStmt' in node) callProcedure(scope, node.CallStmt, values);
        else
          runUtility(
            { connection: connectionOf(database), database, text: routine.body, values: [] },
            node,
          );
        return [];
      }
      program = compileProgram(
        scope.context,
        isResult || !node ? bindResult(scope, node, site.returnType) : bindStatement(scope, node),
      );
      programs.set(node, program);
    }
    if (program.locksRows) lockEverything(connectionOf(database));
    const rows = program.run(values);
    if (program.command === 'SELECT') return isResult ? rows : Array.from(rows);
    if (connectionOf(database).isReadOnly)
      throw sqlError('readOnly', 'cannot write in a read-only transaction');
    return database.statement(() => Array.from(rows));
  };

  const call = (values: Row): unknown => {
    statements ??= parseBody(routine);
    for (const node of isVoid ? statements : statements.slice(0, -1)) run(node, values, false);
    if (isVoid) return routine.returnsSet ? [] : null;
    const rows = run(statements.at(-1), values, true);
    if (routine.returnsSet) return Array.from(rows, ([value]) => value);
    const [first] = rows;
    return first?.[0] ?? null;
  };

  return (...values: unknown[]) => {
    const connection = connectionOf(database);
    if (connection.depth >= DEEPEST_CALL)
      throw sqlError('tooDeep', `routines call each other more than ${DEEPEST_CALL} deep`);
    if (connection.depth++ === 0) connection.startedAt = undefined;
    try {
      return withoutPosition(() => call(values));
    } finally {
      connection.depth--;
    }
  };
}
