import { show } from '@coppice/core/authoring';
import type { IndexColumn, KeyLanes, RunSearch, ScanCondition } from '@coppice/core/am';
import { demand } from '../conformance';
import { identical } from '../values';
import {
  conditionsOf,
  examineRun,
  startSearch,
  verdictOf,
  writeLanes,
  type ClassModel,
  type Examiner,
  type Opinion,
} from './opinion';
import { readBack, storedForm, type Codec } from './stored-form';

// The parts of GiST's class contract that have laws.

type Verdict = boolean | 'maybe' | 'all';

interface PlainHooks {
  readonly lossyDistance?: boolean;
  readonly storage?: Codec;
  compress?(value: unknown): unknown;
  prepare?(query: unknown): unknown;
  consistent(key: unknown, query: unknown, isLeaf: boolean): Verdict;
  distance?(key: unknown, query: unknown, isLeaf: boolean): number;
  union(keys: readonly unknown[]): unknown;
  same(a: unknown, b: unknown): boolean;
  penalty(inner: unknown, added: unknown): number;
  pickSplit?(keys: readonly unknown[], isLeaf: boolean): readonly number[];
  sortKey?(key: unknown): number;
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
export function gistModel(column: IndexColumn): ClassModel {
  const opclass = column.opclass as unknown as Hooks | { bind(column: IndexColumn): Hooks };
  const hooks = 'bind' in opclass ? opclass.bind(column) : opclass;
  if (!('leaf' in hooks)) return plainModel(hooks, hooks.storage ?? column.type);
  return {
    examiners: [batchExaminer(hooks)],
    combines: true,
    leafKey: (value) => writeLanes(hooks.leaf, [value]),
  };
}

function demandCover(covers: boolean, position: number): void {
  const detail = (): string => `adding value ${position + 1} to the union of all changes it`;
  demand(covers, 'union covers each of its keys', detail);
}

function plainModel(hooks: PlainHooks, storage: Codec): ClassModel {
  const keyOf = (value: unknown): unknown => (hooks.compress ? hooks.compress(value) : value);
  const examine: Examiner = (values, question) => {
    const keys = values.map((value) => readBack(storage, keyOf(value)));
    const forms = (): string => keys.map((key) => storedForm(storage, key).join()).join(';');
    const before = forms();
    const union = hooks.union(keys);
    checkPlacement(hooks, keys, union);
    demand(
      forms() === before,
      'no hook changes its inputs',
      () => 'union, penalty, pickSplit or sortKey changes a key',
    );
    checkUnion(hooks, keys, union);

    const query = hooks.prepare ? hooks.prepare(question) : question;
    const stored = readBack(storage, union);
    if (question.isDistance) {
      const innerDistance = hooks.distance?.(stored, query, false);
      return keys.map((key) => ({
        inner: true,
        leaf: true,
        innerDistance,
        leafDistance: hooks.distance?.(key, query, true),
        estimated: hooks.lossyDistance,
      }));
    }
    const ask = (key: unknown, isLeaf: boolean): Verdict =>
      verdictOf('consistent', hooks.consistent(key, query, isLeaf), [false, true, 'maybe', 'all']);
    checkSame(hooks, keys, (key) => ask(key, false) !== false);
    const inner = ask(stored, false);
    return keys.map((key): Opinion => {
      const leaf = ask(key, true);
      return { inner: inner === 'maybe' || inner, leaf: leaf === 'all' || leaf };
    });
  };
  return {
    examiners: [examine],
    combines: false,
    leafKey: (value) => storedForm(storage, keyOf(value)),
  };
}

function checkUnion(hooks: PlainHooks, keys: readonly unknown[], union: unknown): void {
  keys.forEach((key, at) => {
    // In both orders, since a union that skips its first or last key is the same in one.
    const grown = [hooks.union([union, key]), hooks.union([key, union])];
    demandCover(
      grown.every((other) => hooks.same(other, union)),
      at,
    );
  });
}

/** An insert keeps an inner key that is the `same` as its union with the new key. */
function checkSame(
  hooks: PlainHooks,
  keys: readonly unknown[],
  descends: (key: unknown) => boolean,
): void {
  const first = hooks.union([keys[0]]);
  keys.forEach((key, at) => {
    const grown = hooks.union([first, key]);
    demand(
      !hooks.same(first, grown) || descends(first) === descends(grown),
      'keys that are the same give the same answers',
      () => `adding value ${at + 1} to value 1 gives the same key, but another verdict`,
    );
  });
}

/** Calls the hooks that place keys, whose answers may be poor but must be usable. */
function checkPlacement(hooks: PlainHooks, keys: readonly unknown[], union: unknown): void {
  keys.forEach((key, at) => {
    hooks.penalty(union, key);
    const sortKey = hooks.sortKey ? hooks.sortKey(key) : 0;
    demand(
      typeof sortKey === 'number' && !Number.isNaN(sortKey),
      'sortKey gives a number',
      () => `for value ${at + 1} it gives ${show(sortKey)}`,
    );
  });
  if (!hooks.pickSplit || keys.length < 2) return;
  const group = [...hooks.pickSplit(keys, true)];
  demand(
    new Set(group).size === group.length &&
      group.every((at) => at >>> 0 === at && at < keys.length),
    'pickSplit gives positions of keys, each at most once',
    () => `for ${keys.length} keys it gives ${show(group)}`,
  );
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
