import type { FrameEdge, WindowCall } from '../bind/tree';
import { sqlError } from '../errors';
import type { Window } from '../plan/steps';
import { compileRow, restore, type Compiler, type Frame, type Row, type Stepper } from './frame';
import { compileAggregate } from './group';
import { compileEntries, type Entry } from './order';
import { rowComparator } from './row-map';

/** A row's place in its partition. Positions count from 0, and ends are exclusive. */
interface Place {
  readonly position: number;
  readonly size: number;
  /** The number of its group of peers. */
  readonly group: number;
  /** Where each group of peers starts, and last, the size. */
  readonly groupStarts: readonly number[];
  /** The start and the end of its frame. */
  frame(): readonly [number, number];
  /** The arguments of the call at a row of the partition. */
  argumentsAt(position: number): Row;
}

function valueAt(
  place: Place,
  position: number,
  [start, end]: readonly number[],
  otherwise: unknown = null,
): unknown {
  return position >= start && position < end ? place.argumentsAt(position)[0] : otherwise;
}

function shifted(place: Place, direction: number): unknown {
  const [, distance = 1, otherwise = null] = place.argumentsAt(place.position);
  if (distance === null) return null;
  return valueAt(
    place,
    place.position + direction * (distance as number),
    [0, place.size],
    otherwise,
  );
}

const FUNCTIONS: Readonly<Record<string, (place: Place) => unknown>> = {
  row_number: ({ position }) => BigInt(position + 1),
  rank: ({ group, groupStarts }) => BigInt(groupStarts[group] + 1),
  dense_rank: ({ group }) => BigInt(group + 1),
  percent_rank: ({ group, groupStarts, size }) => groupStarts[group] / Math.max(size - 1, 1),
  cume_dist: ({ group, groupStarts, size }) => groupStarts[group + 1] / size,
  lag: (place) => shifted(place, -1),
  lead: (place) => shifted(place, 1),
  first_value: (place) => valueAt(place, place.frame()[0], place.frame()),
  last_value: (place) => valueAt(place, place.frame()[1] - 1, place.frame()),
  nth_value(place) {
    const nth = place.argumentsAt(place.position)[1] as number | null;
    if (nth === null) return null;
    if (nth < 1)
      throw sqlError('invalidNthValueArgument', 'argument of nth_value must be greater than zero');
    return valueAt(place, place.frame()[0] + nth - 1, place.frame());
  },
  ntile({ position, size, argumentsAt }) {
    const tiles = argumentsAt(0)[0] as number | null;
    if (tiles === null) return null;
    if (tiles < 1)
      throw sqlError('invalidNtileArgument', 'argument of ntile must be greater than zero');
    // The first tiles each take one of the rows that are left over.
    const [smaller, larger] = [Math.floor(size / tiles), size % tiles];
    const isInLarger = position < larger * (smaller + 1);
    return Math.floor(isInLarger ? position / (smaller + 1) : (position - larger) / smaller) + 1;
  },
};

/** Compiles one call with OVER. Its rows come out sorted by its partitions and its order. */
export function compileWindow(compiler: Compiler, { input, slots, call }: Window): Stepper {
  const { registry } = compiler.database;
  const partitionKeys = call.partitionBy.map((value) => ({
    value,
    descending: false,
    nullsFirst: false,
  }));
  const keys = [...partitionKeys, ...call.orderBy];
  const entries = compileEntries(compiler, { input, slots, keys });
  const [comparePartitions, comparePeers] = [partitionKeys, keys].map((each) =>
    rowComparator(registry, each),
  );
  const argumentsOf = compileRow(compiler, call.args);
  const frameOf = compileFrame(compiler, call);
  const newFunction = compileFunction(compiler, call);

  return function* (frame) {
    const all = entries(frame);
    const partitionStarts = runStarts(all, comparePartitions);
    for (let partition = 0; partition + 1 < partitionStarts.length; partition++) {
      const rows = all.slice(partitionStarts[partition], partitionStarts[partition + 1]);
      const groupStarts = runStarts(rows, comparePeers);
      const visit = (position: number): Frame => (
        restore(frame, slots, rows[position].saved),
        frame
      );
      const argumentsAt = (position: number): Row => argumentsOf(visit(position));
      const compute = newFunction(visit);
      for (let position = 0, group = 0; position < rows.length; position++) {
        if (position === groupStarts[group + 1]) group++;
        const place: Place = {
          position,
          size: rows.length,
          group,
          groupStarts,
          argumentsAt,
          frame: () => frameOf(frame, place),
        };
        const value = compute(place);
        yield (visit(position)[call.slot] = [value]);
      }
    }
  };
}

/** Where each run of equal keys starts, and last, where they all end. */
function runStarts(entries: readonly Entry[], compare: (a: Row, b: Row) => number): number[] {
  const starts = entries.flatMap(({ key }, at) =>
    at === 0 || compare(key, entries[at - 1].key) !== 0 ? at : [],
  );
  return [...starts, entries.length];
}

function compileFrame(
  compiler: Compiler,
  call: WindowCall,
): (frame: Frame, place: Place) => [number, number] {
  const { byPeers, start, end } = call.frame;
  const compileEdge = ({ direction, offset }: FrameEdge, beyond: number) => {
    const evaluate = offset && compiler.expression(offset);
    return (frame: Frame, { position, size, group, groupStarts }: Place): number => {
      const distance = evaluate ? evaluate(frame) : size;
      if (distance === null) throw sqlError('nullNotAllowed', 'a frame offset must not be null');
      if (Number(distance) < 0)
        throw sqlError('invalidPrecedingOrFollowing', 'a frame offset must not be negative');
      const at = Math.max(0, (byPeers ? group : position) + direction * Number(distance) + beyond);
      return byPeers ? (groupStarts[at] ?? size) : Math.min(at, size);
    };
  };
  const [startOf, endOf] = [compileEdge(start, 0), compileEdge(end, 1)];
  return (frame, place) => [startOf(frame, place), endOf(frame, place)];
}

/** Makes the function for one partition. An aggregate goes on from the last row while its frame only grows. */
function compileFunction(
  compiler: Compiler,
  { name, aggregate }: WindowCall,
): (visit: (position: number) => Frame) => (place: Place) => unknown {
  if (!aggregate) return () => FUNCTIONS[name];
  const start = compileAggregate(compiler, aggregate);
  return (visit) => {
    let aggregation = start();
    let [first, next] = [0, 0];
    let result = aggregation.result();
    return (place) => {
      const [from, to] = place.frame();
      if (from === first && to === next) return result;
      if (from !== first) [aggregation, first, next] = [start(), from, from];
      for (; next < to; next++) aggregation.add(visit(next));
      return (result = aggregation.result());
    };
  };
}
