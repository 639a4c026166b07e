import type { IndexColumn, KeyLanes, RunSearch, ScanCondition } from '@coppice/core/am';
import { demand } from '../conformance';
import { identical } from '../values';
import { conditionsOf, examineRun, startSearch, writeLanes, type Examiner } from './opinion';

// The parts of GiST's class contract that have laws.

interface PlainHooks {
  readonly lossyDistance?: boolean;
  compress?(value: unknown): unknown;
  prepare?(query: unknown): unknown;
  consistent(key: unknown, query: unknown, isLeaf: boolean): boolean | 'maybe' | 'all';
  distance?(key: unknown, query: unknown, isLeaf: boolean): number;
  union(keys: readonly unknown[]): unknown;
  same(a: unknown, b: unknown): boolean;
}

type Run = [lanes: Float64Array, start: number, stride: number, count: number];

interface BatchHooks {
  readonly leaf: KeyLanes;
  readonly innerLanes: number;
  union(run: object, isLeaf: boolean, union: Float64Array): void;
  search(
    conditions: readonly ScanCondition[],
    nearest: ScanCondition | undefined,
  ): RunSearch & {
    filterInner(
      ...values: [...Run, matches: Uint16Array, covered: Uint8Array, settled: Int32Array]
    ): number;
    measureInner?(...values: [...Run, distances: Float64Array]): void;
  };
}

type Hooks = PlainHooks | BatchHooks;

/** Questions a GiST class about values that lie under one inner key: their union. */
export function gistExaminer(column: IndexColumn): Examiner {
  const opclass = column.opclass as unknown as Hooks | { bind(column: IndexColumn): Hooks };
  const hooks = 'bind' in opclass ? opclass.bind(column) : opclass;
  return 'leaf' in hooks ? batchExaminer(hooks) : plainExaminer(hooks);
}

function demandCover(covers: boolean, position: number): void {
  const detail = (): string => `adding value ${position + 1} to the union of all changes it`;
  demand(covers, 'union covers each of its keys', detail);
}

function plainExaminer(hooks: PlainHooks): Examiner {
  return (values, question) => {
    const keys = values.map((value) => (hooks.compress ? hooks.compress(value) : value));
    const union = hooks.union(keys);
    keys.forEach((key, at) => {
      // In both orders, since a union that skips its first or last key is the same in one.
      const grown = [hooks.union([union, key]), hooks.union([key, union])];
      demandCover(
        grown.every((other) => hooks.same(other, union)),
        at,
      );
    });
    const query = hooks.prepare ? hooks.prepare(question) : question;
    return keys.map((key) => {
      if (question.isDistance) {
        const innerDistance = hooks.distance?.(union, query, false);
        const leafDistance = hooks.distance?.(key, query, true);
        return {
          inner: true,
          leaf: true,
          innerDistance,
          leafDistance,
          estimated: hooks.lossyDistance,
        };
      }
      const inner = hooks.consistent(union, query, false);
      const leaf = hooks.consistent(key, query, true);
      return { inner: inner === 'maybe' || inner, leaf: leaf === 'all' || leaf };
    });
  };
}

function batchExaminer(hooks: BatchHooks): Examiner {
  const unionOf = (lanes: Float64Array, count: number, isLeaf: boolean): Float64Array => {
    const union = new Float64Array(hooks.innerLanes);
    hooks.union({ lanes, start: 0, stride: count, count }, isLeaf, union);
    return union;
  };
  return (values, question) => {
    const lanes = writeLanes(hooks.leaf, values);
    const union = unionOf(lanes, values.length, true);
    values.forEach((value, at) => {
      const alone = unionOf(writeLanes(hooks.leaf, [value]), 1, true);
      const both = Float64Array.from([...union].flatMap((float, lane) => [float, alone[lane]]));
      const grown = unionOf(both, 2, false);
      demandCover(
        grown.every((float, lane) => float === union[lane] || identical(float, union[lane])),
        at,
      );
    });

    const search = hooks.search(conditionsOf(question), question.isDistance ? question : undefined);
    if (!startSearch(search, question)) return values.map(() => ({ inner: false, leaf: false }));
    const covered = new Uint8Array(1);
    const settled = new Int32Array(1);
    const distances = new Float64Array(1);
    const descends = search.filterInner(union, 0, 1, 1, new Uint16Array(1), covered, settled) > 0;
    if (question.isDistance) search.measureInner?.(union, 0, 1, 1, distances);
    const inner = descends && (covered[0] ? 'all' : true);
    const skipped = values.map(() => (inner === true ? settled[0] : 0));
    const leaves = examineRun(search, lanes, skipped, question);
    return leaves.map((leaf) => ({ ...leaf, inner, innerDistance: distances[0] }));
  };
}
