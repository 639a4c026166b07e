import type { IndexColumn, KeyLanes, RunSearch, ScanShape } from '@coppice/core/am';
import {
  conditionsOf,
  examineRun,
  startSearch,
  writeLanes,
  type Examiner,
  type Opinion,
} from './opinion';

// The parts of SP-GiST's class contract that have laws.

interface Tuple {
  readonly prefix: unknown;
  readonly level: number;
  readonly labels: number[];
}

interface Visit {
  readonly node: number;
  readonly traversal?: unknown;
  readonly distance?: number;
  readonly all?: boolean;
  readonly settled?: number;
}

type Choice =
  { kind: 'descend'; node: number; rest?: unknown } | { kind: 'add' | 'split'; label: number };

interface PlainHooks {
  compress?(value: unknown, column: IndexColumn): unknown;
  pickSplit(keys: readonly unknown[], level: number, column: IndexColumn): Partial<Tuple>;
  choose(key: unknown, tuple: Tuple, column: IndexColumn): Choice;
  prepare?(query: unknown): unknown;
  innerConsistent(tuple: Tuple, query: unknown, traversal: undefined): readonly Visit[];
  leafConsistent(key: unknown, query: unknown, traversal: unknown): boolean | 'maybe';
  distance?(key: unknown, query: unknown, traversal: unknown): number;
}

interface BatchHooks {
  pickSplit(sample: object, level: number, prefix: Float64Array, column: IndexColumn): void;
  choose(keys: object, prefix: Float64Array, at: number, level: number, nodes: Uint16Array): void;
  search(
    shape: ScanShape,
    column: IndexColumn,
  ): RunSearch & {
    innerConsistent(prefix: Float64Array, at: number, level: number, visits: object): void;
  };
}

interface PlainConfig {
  readonly estimatesDistances?: boolean;
}

interface BatchConfig {
  readonly lanes: KeyLanes;
  readonly prefixLanes: number;
  readonly nodeBounds?: boolean;
  readonly nodeCount: number;
  readonly traversal: readonly number[];
}

interface Hooks {
  config(column: IndexColumn): PlainConfig | BatchConfig;
  canSearch?(operator: string, column: IndexColumn): boolean;
}

/** Questions an SP-GiST class about values that lie under the one tuple that it picks for them. */
export function spgistExaminer(column: IndexColumn): Examiner {
  const hooks = column.opclass as unknown as Hooks & PlainHooks & BatchHooks;
  const config = hooks.config(column);
  const examine =
    'lanes' in config ? batchExaminer(hooks, config, column) : plainExaminer(hooks, config, column);
  return (values, question) =>
    hooks.canSearch?.(question.operator, column) === false ? [] : examine(values, question);
}

function innerOpinion(visit: Visit | undefined): Pick<Opinion, 'inner' | 'innerDistance'> {
  return {
    inner: visit !== undefined && (visit.all ? 'all' : true),
    innerDistance: visit?.distance,
  };
}

function plainExaminer(hooks: PlainHooks, config: PlainConfig, column: IndexColumn): Examiner {
  return (values, question) => {
    const keys = values.map((value) => (hooks.compress ? hooks.compress(value, column) : value));
    const { prefix, labels = [] } = hooks.pickSplit(keys, 0, column);
    const tuple = { prefix, level: 0, labels: [...labels] };
    const choices = keys.map((key) => {
      const choice = hooks.choose(key, tuple, column);
      if (choice.kind !== 'add') return choice;
      tuple.labels.push(choice.label);
      return hooks.choose(key, tuple, column);
    });

    const [nearest, origin] = question.isDistance ? [question, question.operand] : [];
    const asked = { conditions: conditionsOf(question), nearest, origin, column };
    const query = hooks.prepare ? hooks.prepare(asked) : asked;
    const visits = hooks.innerConsistent(tuple, query, undefined);
    return choices.map((choice, at) => {
      if (choice.kind !== 'descend') return undefined;
      const visit = visits.find(({ node }) => node === choice.node);
      if (!visit) return { inner: false, leaf: false };
      const key = choice.rest ?? keys[at];
      const leaf = visit.all ? 'maybe' : hooks.leafConsistent(key, query, visit.traversal);
      const leafDistance = nearest && hooks.distance?.(key, query, visit.traversal);
      const estimated = config.estimatesDistances || leaf === 'maybe';
      return { ...innerOpinion(visit), leaf, leafDistance, estimated };
    });
  };
}

/** What follows the prefix in a class that asks for the bounds of its nodes. */
function nodeBoundsOf(config: BatchConfig, lanes: Float64Array, nodes: Uint16Array): number[] {
  return Array.from({ length: config.nodeBounds ? config.nodeCount : 0 }, (_, node) => {
    const held = Array.from({ length: config.lanes.count }, (_, lane) =>
      [...nodes.keys()]
        .filter((at) => nodes[at] === node)
        .map((at) => lanes[lane * nodes.length + at]),
    );
    const greatest = held.map((values) => Math.max(...values.filter((value) => value === value)));
    return [...held.map((values) => Math.min(...values)), ...greatest];
  }).flat();
}

function batchExaminer(hooks: BatchHooks, config: BatchConfig, column: IndexColumn): Examiner {
  return (values, question) => {
    const count = values.length;
    const lanes = writeLanes(config.lanes, values);
    const prefix = new Float64Array(config.prefixLanes);
    const nodes = new Uint16Array(count);
    hooks.pickSplit({ lanes: lanes.slice(), start: 0, stride: count, count }, 0, prefix, column);
    hooks.choose({ lanes, start: 0, stride: count, count }, prefix, 0, 0, nodes);

    const nearest = question.isDistance ? question : undefined;
    const shape = { conditions: conditionsOf(question), nullTests: [], nearest, returnKeys: false };
    const search = hooks.search(shape, column);
    if (!startSearch(search, question)) return values.map(() => ({ inner: false, leaf: false }));
    const visits: Visit[] = [];
    const width = config.traversal.length;
    const traversals = new Float64Array(width * (config.nodeCount + 1));
    traversals.set(config.traversal);
    const add = (node: number, all: boolean, distance: number, settled = 0): number => {
      const start = visits.push({ node, all, distance, settled }) * width;
      traversals.copyWithin(start, 0, width);
      return start;
    };
    const stored = Float64Array.of(...prefix, ...nodeBoundsOf(config, lanes, nodes));
    search.innerConsistent(stored, 0, 0, { traversals, parent: 0, add, follow: () => -1 });
    const above = Array.from(nodes, (chosen) => visits.find(({ node }) => node === chosen));
    const settled = above.map((visit) => (visit?.all ? 0 : (visit?.settled ?? 0)));
    return examineRun(search, lanes, settled, question).map((leaf, at) => ({
      ...leaf,
      ...innerOpinion(above[at]),
    }));
  };
}
