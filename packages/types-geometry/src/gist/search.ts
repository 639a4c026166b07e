import type { GistSearch } from '@coppice/am-gist';
import type { ScanCondition } from '@coppice/core/am';
import type { LngLat } from '@coppice/types-geo';
import { sridsFit } from '../checks';
import { Surveyor } from '../earth/metres';
import { shapeReader } from '../operands';
import type { BoxTest } from '../plane/edge-tree';
import { boxDistance, boxOf } from '../plane/primitives';
import { UNKNOWN_SRID, WGS84 } from '../shape';
import { probeMaker, type Probe } from './conditions';
import { INSIDE, OUTSIDE, readGrid, UNSURE } from './grid';
import { GRID_LANE, SRID_LANE } from './keys';

/**
 * A search of shapes by their keys. Whatever has an SRID that the operand does not fit counts as
 * unsure, wherever it lies: its row then raises the error that a full scan would.
 */
export class ShapeSearch implements GistSearch {
  lossy = false;
  private readonly makers: readonly ((operand: never) => Probe)[];
  private readonly probes: Probe[] = [];
  private originSrid = UNKNOWN_SRID;
  private leastDistance: BoxTest<number> = () => 0;

  constructor(
    conditions: readonly ScanCondition[],
    private readonly nearest: ScanCondition | undefined,
  ) {
    this.makers = conditions.map(probeMaker);
  }

  start(operands: readonly unknown[], origin: unknown): boolean {
    const { makers, probes, nearest } = this;
    for (let at = 0; at < makers.length; at++) probes[at] = makers[at](operands[at] as never);
    if (nearest) this.measureFrom(origin, nearest.operandType.name);
    return true;
  }

  filter(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    matches: Uint16Array,
  ): number {
    const candidates = this.inReach(lanes, start, stride, count, matches);
    let found = 0;
    this.lossy = false;
    for (let at = 0; at < candidates; at++) {
      const verdict = this.judge(lanes, start + matches[at], stride, true);
      if (verdict === UNSURE) this.lossy = true;
      if (verdict !== OUTSIDE) matches[found++] = matches[at];
    }
    return found;
  }

  filterInner(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    matches: Uint16Array,
    covered: Uint8Array,
  ): number {
    const candidates = this.inReach(lanes, start, stride, count, matches);
    let found = 0;
    for (let at = 0; at < candidates; at++) {
      const verdict = this.judge(lanes, start + matches[at], stride, false);
      if (verdict === INSIDE) covered[found] = 1;
      if (verdict !== OUTSIDE) matches[found++] = matches[at];
    }
    return found;
  }

  measure(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    distances: Float64Array,
  ): void {
    this.lossy = true;
    this.measureInner(lanes, start, stride, count, distances);
  }

  measureInner(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    distances: Float64Array,
  ): void {
    for (let key = 0, at = start; key < count; key++, at++) {
      const minX = lanes[at];
      const maxX = lanes[at + 2 * stride];
      if (!sridsFit(lanes[at + SRID_LANE * stride], this.originSrid)) distances[key] = 0;
      // Empty shapes have no distance, and come last.
      else if (minX === Infinity) distances[key] = NaN;
      else
        distances[key] = this.leastDistance(minX, lanes[at + stride], maxX, lanes[at + 3 * stride]);
    }
  }

  private measureFrom(origin: unknown, typeName: string): void {
    if (typeName === 'lnglat') {
      const from = new Surveyor(origin as LngLat);
      this.originSrid = WGS84;
      this.leastDistance = (west, south, east, north) => from.toBox(west, south, east, north);
    } else {
      const from = shapeReader(typeName, '&&')(origin as never);
      this.originSrid = from.srid;
      this.leastDistance = (minX, minY, maxX, maxY) =>
        boxDistance(from, minX, minY, maxX, maxY) || 0;
    }
  }

  /** Writes the positions of the keys that the first probe's reach or SRID does not rule out. */
  private inReach(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    matches: Uint16Array,
  ): number {
    if (this.probes.length === 0) {
      for (let key = 0; key < count; key++) matches[key] = key;
      return count;
    }
    const { reach, srid } = this.probes[0];
    const { minX, maxX } = reach;
    const mindsSrid = +(srid !== UNKNOWN_SRID);
    let found = 0;
    // No branch here: which keys pass is what a processor cannot predict.
    for (let key = 0, at = start; key < count; key++, at++) {
      const own = lanes[at + SRID_LANE * stride];
      const isForeign = mindsSrid & +(own !== srid) & +(own !== UNKNOWN_SRID);
      matches[found] = key;
      found += (+(lanes[at] <= maxX) & +(lanes[at + 2 * stride] >= minX)) | isForeign;
    }
    return found;
  }

  private judge(lanes: Float64Array, at: number, stride: number, isLeaf: boolean): number {
    const { probes } = this;
    const minX = lanes[at];
    const minY = lanes[at + stride];
    const maxX = lanes[at + 2 * stride];
    const maxY = lanes[at + 3 * stride];
    let verdict = INSIDE;
    for (let index = 0; index < probes.length; index++) {
      const probe = probes[index];
      const { reach } = probe;
      if (!sridsFit(lanes[at + SRID_LANE * stride], probe.srid)) return UNSURE;
      if (!(minY <= reach.maxY && maxY >= reach.minY && minX <= reach.maxX && maxX >= reach.minX))
        return OUTSIDE;
      let own = UNSURE;
      if (!probe.isPoint) {
        own = probe.judge(boxOf(minX, minY, maxX, maxY), isLeaf);
      } else if (isLeaf) {
        const across = (reach.minX - minX) / (maxX - minX);
        const up = (reach.minY - minY) / (maxY - minY);
        own = readGrid(lanes, at + GRID_LANE * stride, stride, across, up);
      }
      if (own === OUTSIDE) return OUTSIDE;
      if (own === UNSURE) verdict = UNSURE;
    }
    return verdict;
  }
}
