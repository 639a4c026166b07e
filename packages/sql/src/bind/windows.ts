import { anyelement, float8, int4, int8, type TypeRef } from '@coppice/core';
import type { Node, WindowDef } from 'libpg-query';
import { refuse, sqlError } from '../errors';
import { anycompatible } from '../types/patterns';
import { assign, settle } from './coerce';
import { referencesOf, requireOrder } from './expressions';
import type { Routine } from './functions';
import type { Scope } from './scope';
import { bindSortKeys } from './sort-keys';
import type { FrameEdge, WindowCall } from './tree';

/** The parser's flags for a frame. */
const FRAME = {
  explicit: 0x1,
  rows: 0x4,
  startUnbounded: 0x20,
  endUnbounded: 0x100,
  startPreceding: 0x800,
  endPreceding: 0x1000,
  startFollowing: 0x2000,
  endFollowing: 0x4000,
  range: 0x2,
  exclude: 0x38000,
};

const SHIFTS = [[anyelement], [anyelement, int4]];

/** The result and the parameter lists of each window function. */
const SIGNATURES: Readonly<Record<string, readonly [TypeRef, readonly (readonly TypeRef[])[]]>> = {
  row_number: [int8, [[]]],
  rank: [int8, [[]]],
  dense_rank: [int8, [[]]],
  percent_rank: [float8, [[]]],
  cume_dist: [float8, [[]]],
  ntile: [int4, [[int4]]],
  lag: [anyelement, SHIFTS],
  lead: [anyelement, SHIFTS],
  first_value: [anyelement, [[anyelement]]],
  last_value: [anyelement, [[anyelement]]],
  nth_value: [anyelement, [[anyelement, int4]]],
};

/** The window functions of this name. */
export function windowFunctionsNamed(name: string): Routine[] {
  if (!Object.hasOwn(SIGNATURES, name)) return [];
  const [returns, lists] = SIGNATURES[name];
  const routines: Routine[] = lists.map((parameters) => ({
    name,
    parameters,
    returns,
    window: true,
  }));
  if (lists !== SHIFTS) return routines;
  const parameters = [anycompatible, int4, anycompatible];
  return [...routines, { name, parameters, returns: anycompatible, window: true }];
}

/** Binds what follows OVER. */
export function bindWindow(
  scope: Scope,
  over: WindowDef,
): Pick<WindowCall, 'partitionBy' | 'orderBy' | 'frame'> {
  const window = expand(
    scope,
    over.name === undefined ? over : namedWindow(scope, over.name, over),
  );
  const options = window.frameOptions ?? 0;
  const hasOffset = window.startOffset ?? window.endOffset;
  refuse(
    {
      'EXCLUDE in a window frame': options & FRAME.exclude,
      'RANGE with an offset in a window frame': options & FRAME.range && hasOffset,
    },
    window.location,
  );
  const edge = (before: number, after: number, node: Node | undefined): FrameEdge => {
    const direction = options & before ? -1 : options & after ? 1 : 0;
    const offset = node && assign(scope, scope.bind(node), int8, 'a frame offset');
    if (offset && referencesOf(offset).length > 0) {
      throw sqlError(
        'invalidColumnReference',
        'a frame offset must not contain variables',
        offset.location,
      );
    }
    return { direction, offset };
  };

  return scope.within({ name: 'window definitions', aggregates: true }, () => ({
    partitionBy: (window.partitionClause ?? []).map((node) => {
      const key = settle(scope, scope.bind(node));
      requireOrder(scope.registry, key.type, 'equality', key.location);
      return key;
    }),
    orderBy: bindSortKeys(scope, window.orderClause),
    frame: {
      byPeers: !(options & FRAME.rows),
      start: edge(
        FRAME.startUnbounded | FRAME.startPreceding,
        FRAME.startFollowing,
        window.startOffset,
      ),
      end: edge(FRAME.endPreceding, FRAME.endUnbounded | FRAME.endFollowing, window.endOffset),
    },
  }));
}

function namedWindow(scope: Scope, name: string, { location }: WindowDef): WindowDef {
  const window = scope.namedWindows.get(name);
  if (window) return window;
  throw sqlError('undefinedObject', `window "${name}" does not exist`, location);
}

/** A window with the clauses of the one that it builds on. */
export function expand(scope: Scope, window: WindowDef): WindowDef {
  const { refname, ...own } = window;
  if (refname === undefined) return window;
  const base = namedWindow(scope, refname, window);
  const overrides = own.partitionClause ?? (own.orderClause && base.orderClause);
  if (overrides || (base.frameOptions ?? 0) & FRAME.explicit) {
    throw sqlError(
      'windowingError',
      `cannot override a clause of window "${refname}"`,
      own.location,
    );
  }
  return { ...base, ...own };
}
