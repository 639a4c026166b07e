import type { IndexColumn, KeyLanes, RunSearch, ScanShape } from '@coppice/core/am';
import { demand } from '../conformance';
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
import {
  TreeMaker,
  type Branch,
  type Leaf,
  type ShapingConfig,
  type ShapingHooks,
  type Tuple,
} from './spgist-tree';
import { readBack, storedForm } from './stored-form';

// The parts of SP-GiST's class contract that have laws.

interface Visit {
  readonly node: number;
  readonly traversal?: unknown;
  readonly distance?: number;
  readonly all?: boolean;
  readonly settled?: number;
}

interface PlainHooks extends ShapingHooks {
  compress?(value: unknown, column: IndexColumn): unknown;
  prepare?(query: unknown): unknown;
  innerConsistent(tuple: Tuple, query: unknown, traversal: unknown): readonly Visit[];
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

interface PlainConfig extends ShapingConfig {
  readonly lossyDistance?: boolean;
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
  batchFor?(column: IndexColumn): Hooks | undefined;
}

/** Questions an SP-GiST class about values that lie in the tree that it makes for them. */
export function spgistModel(column: IndexColumn): ClassModel {
  const opclass = column.opclass as unknown as Hooks;
  const hooks = (opclass.batchFor?.(column) ?? opclass) as Hooks & PlainHooks & BatchHooks;
  const config = hooks.config(column);
  const { examiners, leafKey }: Omit<ClassModel, 'combines'> =
    'lanes' in config
      ? {
          examiners: [batchExaminer(hooks, config, column)],
          leafKey: (value) => writeLanes(config.lanes, [value]),
        }
      : plainModel(hooks, config, column);
  const ifSearchable =
    (examine: Examiner): Examiner =>
    (values, question) =>
      [question, ...conditionsOf(question)].some(
        ({ operator }) => opclass.canSearch?.(operator, column) === false,
      )
        ? []
        : examine(values, question);
  return { examiners: examiners.map(ifSearchable), combines: true, leafKey };
}

function innerOpinion(visit: Visit | undefined): Pick<Opinion, 'inner' | 'innerDistance'> {
  return {
    inner: visit !== undefined && (visit.all ? 'all' : true),
    innerDistance: visit?.distance,
  };
}

function plainModel(
  hooks: PlainHooks,
  config: PlainConfig,
  column: IndexColumn,
): Omit<ClassModel, 'combines'> {
  const maker = new TreeMaker(hooks, config, column);
  const keyOf = (value: unknown): unknown =>
    hooks.compress ? hooks.compress(value, column) : value;

  const examinerOf =
    (makeTree: (leaves: Leaf[]) => Branch): Examiner =>
    (values, question) => {
      const root = makeTree(values.map((value, at) => ({ at, key: keyOf(value) })));
      const [nearest, origin] = question.isDistance ? [question, question.operand] : [];
      const asked = { conditions: conditionsOf(question), nearest, origin, column };
      const query = hooks.prepare ? hooks.prepare(asked) : asked;
      const opinions: Opinion[] = values.map(() => ({ inner: false, leaf: false }));

      const searchLeaves = (leaves: Leaf[], visit: Visit): void => {
        for (const { at, key: written } of leaves) {
          const key = readBack(maker.keyCodec, written);
          const answer = visit.all || hooks.leafConsistent(key, query, visit.traversal);
          const leaf = verdictOf('leafConsistent', answer, [false, true, 'maybe']);
          const leafDistance = nearest && hooks.distance?.(key, query, visit.traversal);
          const estimated = config.lossyDistance || leaf === 'maybe';
          opinions[at] = { ...innerOpinion(visit), leaf, leafDistance, estimated };
        }
      };
      const search = ({ tuple, below }: Branch, above: Visit): void => {
        const visits =
          above.all && !nearest
            ? [...below.keys()].map((node): Visit => ({ node }))
            : hooks.innerConsistent(tuple, query, above.traversal);
        const nodes = visits.map(({ node }) => node);
        const law = 'innerConsistent names a node at most once';
        demand(new Set(nodes).size === nodes.length, law, () => `it names ${nodes.join(', ')}`);
        for (const { node, traversal, all, distance = 0 } of visits) {
          const furthest = Math.max(distance, above.distance ?? distance);
          const visit = { node, traversal, all: above.all || all, distance: furthest };
          const next = below[node] ?? [];
          if (Array.isArray(next)) searchLeaves(next, visit);
          else search(next, visit);
        }
      };
      search(root, { node: 0 });
      return opinions;
    };
  return {
    examiners: [
      examinerOf((leaves) => maker.build(leaves)),
      examinerOf((leaves) => maker.grow(leaves)),
    ],
    leafKey: (value) => storedForm(maker.keyCodec, keyOf(value)),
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
