import { show } from '@coppice/core/authoring';
import {
  copyFloats,
  hookError,
  writeKeys,
  type IndexColumn,
  type KeyLanes,
  type Page,
  type PageViews,
  type ScanShape,
} from '@coppice/core/am';
import type { ClassForm, FormSearch } from './form';
import type { Frontier } from './frontier';
import { newTuple, type Tuple } from './item';
import { KeyBatch, type KeyRange } from './key-batch';
import {
  CAPACITY,
  COUNT,
  field,
  FIXED,
  keysOffset,
  LEVEL,
  MAX_RUN_BYTES,
  NO_LINK,
  prefixOffset,
} from './layout';
import { NodeBounds } from './node-bounds';
import type { SpgistBatchClass, SpgistBatchConfig, SpgistSearch, SpgistTuple } from './opclass';
import type { RunMatches } from './run-matches';

/** Longer runs test more keys in vain; shorter ones take more tuples and cache misses to reach. */
const RUN_LIMIT = 112;
/** Marks the nodes that `choose` has yet to write. */
const NO_NODE = 0xffff;

/** A class in the batch form. */
export class BatchForm implements ClassForm {
  readonly shortens = false;
  readonly keyCost = 3;
  readonly runLimit: number;
  readonly returnsValues: boolean;
  readonly lossy: boolean;
  readonly rootTraversal: readonly number[];
  readonly lanes: KeyLanes;
  readonly nodeBounds: NodeBounds | undefined;
  private readonly nodeCount: number;
  private readonly prefix: Float64Array;
  private readonly prefixBytes: Uint8Array;
  private readonly sample: KeyBatch;
  private readonly keys = { lanes: new Float64Array(0), start: 0, stride: 0, count: 0 };

  constructor(
    readonly owner: string,
    private readonly opclass: SpgistBatchClass,
    private readonly column: IndexColumn,
    config: SpgistBatchConfig<unknown>,
  ) {
    this.lanes = config.lanes;
    this.nodeCount = config.nodeCount;
    this.rootTraversal = config.traversal;
    this.runLimit = Math.min(RUN_LIMIT, Math.floor(MAX_RUN_BYTES / 8 / (this.lanes.count + 1)));
    this.returnsValues = this.lanes.read !== undefined;
    this.lossy = config.lossy ?? !this.returnsValues;
    this.prefix = new Float64Array(config.prefixLanes);
    this.prefixBytes = new Uint8Array(this.prefix.buffer);
    this.nodeBounds = config.nodeBounds
      ? new NodeBounds(this.lanes.count, config.prefixLanes, config.nodeCount)
      : undefined;
    this.sample = this.newBatch();
  }

  newBatch(): KeyBatch {
    return new KeyBatch(this.lanes.count);
  }

  add(batch: KeyBatch, value: unknown, version: number): void {
    const at = batch.add(version);
    try {
      this.lanes.write(value, batch.columns, at, batch.stride);
    } catch (cause) {
      throw hookError(this.owner, 'write', cause);
    }
  }

  addAll(batch: KeyBatch, values: readonly unknown[], versions: Float64Array): void {
    batch.reserve(values.length);
    const { columns, stride, count } = batch;
    copyFloats(versions, 0, values.length, columns, count);
    try {
      writeKeys(this.lanes, values, columns, stride + count, stride);
    } catch (cause) {
      throw hookError(this.owner, 'write', cause);
    }
    batch.count += values.length;
  }

  split(batch: KeyBatch, range: KeyRange, positions: readonly number[], level: number): Tuple {
    const { prefix, nodeCount } = this;
    const sample = this.sample.clear();
    for (const position of positions) sample.addFrom(batch, position);
    try {
      this.opclass.pickSplit(
        this.view(sample, 0, sample.count),
        level,
        prefix.fill(0),
        this.column,
      );
    } catch (cause) {
      throw hookError(this.owner, 'pickSplit', cause);
    }
    batch.nodes.fill(NO_NODE, 0, range.to - range.from);
    this.deal(batch, range.from, range.to - range.from, prefix, 0, level);
    const links = new Array<number>(nodeCount).fill(NO_LINK);
    return newTuple(FIXED, level, links, this.prefixBytes.slice());
  }

  choose(batch: KeyBatch, position: number, page: Page, offset: number): number {
    batch.nodes[0] = NO_NODE;
    const level = field(page, offset, LEVEL);
    this.deal(batch, position, 1, page.f64, prefixOffset(page, offset) >> 3, level);
    return batch.nodes[0];
  }

  decodeTuple(page: PageViews, offset: number): SpgistTuple<Float64Array> {
    const start = prefixOffset(page, offset) >> 3;
    const prefix = page.f64.slice(start, start + this.prefix.length);
    return { prefix, level: field(page, offset, LEVEL), labels: [] };
  }

  search(shape: ScanShape): FormSearch {
    try {
      const search = this.opclass.search(shape, this.column);
      if (typeof search?.start === 'function') return new BatchSearch(this, search, shape);
      throw `it returned ${show(search)}, not a search`;
    } catch (cause) {
      throw hookError(this.owner, 'search', cause);
    }
  }

  private deal(
    batch: KeyBatch,
    from: number,
    count: number,
    prefix: Float64Array,
    at: number,
    level: number,
  ): void {
    const { nodes } = batch;
    const { nodeCount } = this;
    try {
      this.opclass.choose(this.view(batch, from, count), prefix, at, level, nodes);
      if (!areAllBelow(nodes, count, nodeCount))
        throw `it gave a key none of the ${nodeCount} nodes`;
    } catch (cause) {
      throw hookError(this.owner, 'choose', cause);
    }
  }

  private view(batch: KeyBatch, from: number, count: number): BatchForm['keys'] {
    const { keys } = this;
    keys.lanes = batch.columns;
    keys.start = batch.stride + from;
    keys.stride = batch.stride;
    keys.count = count;
    return keys;
  }
}

/** Four at a time and with no branch, as a loop's own checks cost more than its work. */
function areAllBelow(nodes: Uint16Array, count: number, limit: number): boolean {
  let signs = -1;
  let key = 0;
  for (; key + 3 < count; key += 4) {
    signs &= (nodes[key] - limit) & (nodes[key + 1] - limit);
    signs &= (nodes[key + 2] - limit) & (nodes[key + 3] - limit);
  }
  for (; key < count; key++) signs &= nodes[key] - limit;
  return signs < 0;
}

/** Runs a batch-form search on pages, in place. */
class BatchSearch implements FormSearch {
  readonly needsPath: boolean;
  private readonly returnKeys: boolean;

  constructor(
    private readonly form: BatchForm,
    private readonly search: SpgistSearch,
    shape: ScanShape,
  ) {
    this.needsPath = shape.nearest !== undefined;
    this.returnKeys = shape.returnKeys;
  }

  start(operands: readonly unknown[], origin: unknown): boolean {
    try {
      const possible = this.search.start(operands, origin);
      if (typeof possible === 'boolean') return possible;
      throw `it returned ${show(possible)}, not true or false`;
    } catch (cause) {
      throw hookError(this.form.owner, 'start', cause);
    }
  }

  visitTuple(page: PageViews, offset: number, frontier: Frontier): void {
    const level = field(page, offset, LEVEL);
    try {
      this.search.innerConsistent(page.f64, prefixOffset(page, offset) >> 3, level, frontier);
    } catch (cause) {
      throw hookError(this.form.owner, 'innerConsistent', cause);
    }
  }

  visitRun(page: PageViews, offset: number, frontier: Frontier, matches: RunMatches): void {
    const { search, needsPath: nearest } = this;
    const { f64 } = page;
    const start = keysOffset(page, offset) >> 3;
    const stride = field(page, offset, CAPACITY);
    const count = field(page, offset, COUNT);
    let hook = 'filter';
    try {
      if (frontier.all) matches.takeAll(count);
      else
        matches.take(
          search.filter(f64, start, stride, count, matches.positions, frontier.settled),
          count,
        );
      if (search.lossy && (nearest || !frontier.all)) matches.doubtAll();
      if (nearest && matches.count > 0) {
        hook = 'measure';
        if (!search.measure) throw 'a nearest-first scan needs it';
        search.measure(f64, start, stride, count, matches.distances);
      }
      hook = 'read';
      for (let match = 0; this.returnKeys && match < matches.count; match++) {
        const position = matches.positionOf(match);
        matches.values[position] = this.form.lanes.read?.(f64, start + position, stride);
      }
    } catch (cause) {
      throw hookError(this.form.owner, hook, cause);
    }
  }
}
