import {
  CoppiceError,
  defineType,
  float8,
  SqlState,
  type ByteReader,
  type Type,
} from '@coppice/core';
import { readPoint, samePoint } from '../point';
import { arePoints, copyPoints, readPoints, receivePoints, writePoints } from '../polygon';
import { lineAlong } from '../segment';
import {
  copyPoint,
  isPoint,
  type BoxInput,
  type Line,
  type Path,
  type PointInput,
  type Segment,
} from '../shapes';
import { formatPoints, ShapeReader } from '../text-form';
import { nearZero } from '../tolerance';

/** The operators of an `lseg` column. `<`, `<=`, `>` and `>=` compare lengths. */
export interface SegmentOperands extends Record<
  '=' | '<>' | '<' | '<=' | '>' | '>=' | '?-|' | '?||',
  Segment | string
> {
  /** Lies on the line, or in the box. */
  '<@': Line | BoxInput;
  /** Meets the shape. */
  '?#': Segment | Line | BoxInput;
  /** The distance to the nearest part of the shape. */
  '<->': Segment | Line | BoxInput | PointInput;
}

/** The operators of a `line` column. */
export interface LineOperands extends Record<'=' | '?-|' | '?||', Line | string> {
  /** Meets the shape. */
  '?#': Line | BoxInput;
  /** The distance to the nearest part of the shape. */
  '<->': Line | Segment | PointInput;
}

/** The operators of a `path` column. `=`, `<`, `<=`, `>` and `>=` compare numbers of points. */
export interface PathOperands extends Record<'=' | '<' | '<=' | '>' | '>=' | '?#', Path | string> {
  /** Passes through the point or, if it is closed, round it. */
  '@>': PointInput;
  /** The distance to the nearest part of the shape. */
  '<->': Path | PointInput;
}

/** A line segment: `{ start, end }`, or the text `[(x1,y1),(x2,y2)]`. */
export const lseg: Type<Segment, Segment | string, SegmentOperands> = /* @__PURE__ */ defineType({
  name: 'lseg',
  description: 'A line segment: { start: { x, y }, end: { x, y } }.',
  oid: 601,
  arrayOid: 1018,
  category: 'G',
  width: 32,
  parse: (text) => parseSegment(new ShapeReader(text, 'lseg', '[(0,0),(1,2)]')),
  format: ({ start, end }, settings) => `[${formatPoints([start, end], settings)}]`,
  accepts: (input) =>
    isPoint((input as Segment | undefined)?.start) && isPoint((input as Segment).end),
  from: ({ start, end }: Segment) => ({ start: copyPoint(start), end: copyPoint(end) }),
  encode: ({ start, end }, out) => writePoints([start, end], out),
  decode: (from) => ({ start: readPoint(from), end: readPoint(from) }),
});

/** An endless line: `{ a, b, c }`, or the text `{a,b,c}`, or that of a segment on it. */
export const line: Type<Line, Line | string, LineOperands> = /* @__PURE__ */ defineType({
  name: 'line',
  description: 'The line on which ax + by + c is zero: { a, b, c }.',
  oid: 628,
  arrayOid: 629,
  category: 'G',
  width: 24,
  parse(text) {
    const reader = new ShapeReader(text, 'line', '{1,-1,0}');
    if (!reader.take('{')) return lineOn(parseSegment(reader), SqlState.invalidText);
    const [a, b, c] = [',', ',', '}'].map((mark) => {
      const factor = reader.number();
      reader.expect(mark);
      return factor;
    });
    return checkedLine(reader.finish({ a, b, c }), SqlState.invalidText);
  },
  format: ({ a, b, c }, settings) =>
    `{${[a, b, c].map((factor) => float8.format(factor, settings)).join(',')}}`,
  accepts(input) {
    const { a, b, c } = (input ?? {}) as Line;
    return typeof a === 'number' && typeof b === 'number' && typeof c === 'number';
  },
  from: (input: Line) => checkedLine(input, SqlState.invalidParameterValue),
  encode({ a, b, c }, out) {
    out.f64(a).f64(b).f64(c);
  },
  decode: readLine,
  receive: (from) => checkedLine(readLine(from), SqlState.invalidBinary),
});

/** A path: `{ points, closed }`, or points in square brackets if open and in round if closed. */
export const path: Type<Path, Path | string, PathOperands> = /* @__PURE__ */ defineType({
  name: 'path',
  description: 'Points joined by segments: { points: [{ x, y }, …], closed }.',
  oid: 602,
  arrayOid: 1019,
  category: 'G',
  parse(text) {
    const reader = new ShapeReader(text, 'path', '[(0,0),(4,0),(4,3)]');
    const count = reader.countPoints();
    const wrapped = reader.takeLastParenthesis();
    const open = reader.bracketedPoints(count);
    const points = open ?? reader.points(count);
    if (wrapped) reader.expect(')');
    return reader.finish({ points, closed: !open });
  },
  format: ({ points, closed }, settings) =>
    closed ? `(${formatPoints(points, settings)})` : `[${formatPoints(points, settings)}]`,
  accepts: (input) =>
    typeof (input as Path | undefined)?.closed === 'boolean' && arePoints((input as Path).points),
  from: ({ points, closed }: Path) => ({ points: copyPoints(points, 'path'), closed }),
  encode: ({ points, closed }, out) => writePoints(points, out.u8(+closed)),
  decode(from, length) {
    const closed = from.u8() !== 0;
    return { points: readPoints(from, length - 1), closed };
  },
  send: ({ points, closed }, out) => writePoints(points, out.u8(+closed).u32(points.length)),
  receive(from) {
    const closed = from.u8() !== 0;
    return { points: receivePoints(from), closed };
  },
});

function parseSegment(reader: ShapeReader): Segment {
  const [start, end] = reader.finish(reader.bracketedPoints(2) ?? reader.points(2));
  return { start, end };
}

function readLine(from: ByteReader): Line {
  return { a: from.f64(), b: from.f64(), c: from.f64() };
}

function checkedLine({ a, b, c }: Line, code: string): Line {
  if (!nearZero(a) || !nearZero(b)) return { a, b, c };
  throw new CoppiceError(code, 'invalid line: at least one of a and b must not be zero');
}

/** The line that a segment lies on. One of no length is an error with this code. */
export function lineOn(segment: Segment, code: string): Line {
  if (!samePoint(segment.start, segment.end)) return lineAlong(segment);
  throw new CoppiceError(code, 'invalid line: its two points must differ');
}
