import {
  bool,
  CoppiceError,
  definePlugin,
  float8,
  SqlState,
  type FunctionDefinition,
  type OperatorDefinition,
  type Plugin,
} from '@coppice/core';
import { box, highCorner, lowCorner } from '../box';
import { cast, castFunctions, routine } from '../operators/declare';
import { geo } from '../plugin';
import { midpoint, point } from '../point';
import { polygon } from '../polygon';
import type { Box, Path, Polygon, Segment } from '../shapes';
import { closestPointOperators, lineOperators, pathOperators, segmentOperators } from './operators';
import { pathArea } from './relations';
import { line, lineOn, lseg, path } from './types';

/** The types `lseg`, `line` and `path`, which no class indexes. It brings {@link geo} with it. */
export const lines: Plugin = /* @__PURE__ */ declareLines();

function declareLines(): Plugin {
  const operators = [
    ...segmentOperators(),
    ...lineOperators(),
    ...closestPointOperators(),
    ...pathOperators(),
  ];
  const casts = [
    cast([lseg, point], ({ start, end }) => midpoint(start, end)),
    cast([box, lseg], diagonal),
    cast([path, polygon], enclosedPolygon, 'assignment'),
    cast([polygon, path], ({ points }) => ({ points, closed: true }), 'assignment'),
  ];
  return definePlugin({
    name: 'lines',
    includes: [geo],
    types: [lseg, line, path],
    operators,
    casts,
    functions: [
      ...castFunctions(casts),
      ...operators.flatMap(plainlyNamed),
      routine('lseg', [point, point], lseg, (start, end) => ({ start, end })),
      routine('line', [point, point], line, (start, end) =>
        lineOn({ start, end }, SqlState.invalidParameterValue),
      ),
      routine('diagonal', [box], lseg, diagonal),
      routine('area', [path], float8, pathArea),
      routine('isclosed', [path], bool, (a) => a.closed),
      routine('isopen', [path], bool, (a) => !a.closed),
      routine('pclose', [path], path, ({ points }) => ({ points, closed: true })),
      routine('popen', [path], path, ({ points }) => ({ points, closed: false })),
    ],
  });
}

/** An operator's function under its second name, if it has one: `length` for `lseg_length`. */
function plainlyNamed(operator: OperatorDefinition): FunctionDefinition[] {
  const { left, right, returns, call } = operator;
  const [, word] = (operator.function ?? '').split('_');
  const isTest = ['horizontal', 'vertical', 'parallel', 'perp'].includes(word);
  if (!isTest && word !== 'length' && word !== 'npoints') return [];
  const parameters = left ? [left, right] : [right];
  return [{ name: isTest ? `is${word}` : word, parameters, returns, call }];
}

function diagonal(a: Box): Segment {
  return { start: highCorner(a), end: lowCorner(a) };
}

function enclosedPolygon({ points, closed }: Path): Polygon {
  if (closed) return { points };
  throw new CoppiceError(SqlState.invalidParameterValue, 'an open path cannot become a polygon', {
    hint: 'Close it first, with pclose.',
  });
}
