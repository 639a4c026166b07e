import type { GistSearch } from '@coppice/am-gist';
import type { ScanCondition } from '@coppice/core/am';
import type { LngLat } from '@coppice/types-geo';
import { sridsFit } from '../checks';
import { Surveyor } from '../earth/metres';
import { shapeReader } from '../operands';
import { EVERYWHERE, type BoxTest } from '../plane/edge-tree';
import { boxDistance, boxOf } from '../plane/primitives';
import { UNKNOWN_SRID, WGS84 } from '../shape';
import { probeMaker, type Probe } from './conditions';
import { GRID_LANES, INSIDE, OUTSIDE, readGrid, UNSURE } from './grid';
import { GRID_LANE, SRID_LANE } from './keys';

const SRID_BIT = 1 << SRID_LANE;

/** Few keys get as far as their grids, so those lanes are not worth fetching ahead. */
const GRID_BITS = ((1 << GRID_LANES) - 1) << GRID_LANE;

/**
 * A search of shapes by their keys. Whatever has an SRID that the operand does not fit counts as
 * unsure, wherever it lies: its row then raises the error that a full scan would.
 */
export class ShapeSearch implements GistSearch {
  lossy = false;
  private readonly makers: readonly ((operand: never) => Probe)[];
  private readonly probes: Probe[] = [];
  /** For each match of the last run of leaf keys. */
  private readonly verdicts: number[] = [];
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
    settled: number,
  ): number {
    const mindsSrids = (settled & SRID_BIT) === 0;
    const candidates = this.inReach(lanes, start, stride, count, matches, mindsSrids);
    let found = 0;
    this.lossy = false;
    for (let at = 0; at < candidates; at++) {
      const key = start + matches[at];
      const isForeign = mindsSrids && !this.fits(lanes[key + SRID_LANE * stride]);
      const verdict = isForeign ? UNSURE : this.judge(lanes, key, stride, true);
      if (verdict === OUTSIDE) continue;
      if (verdict === UNSURE) this.lossy = true;
      this.verdicts[found] = verdict;
      matches[found++] = matches[at];
    }
    return found;
  }

  isSure(n: number): boolean {
    return this.verdicts[n] === INSIDE;
  }

  filterInner(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    matches: Uint16Array,
    covered: Uint8Array,
    settled: Int32Array,
  ): number {
    const candidates = this.inReach(lanes, start, stride, count, matches, true);
    let found = 0;
    for (let at = 0; at < candidates; at++) {
      const key = start + matches[at];
      const fits = this.fits(lanes[key + SRID_LANE * stride]);
      const verdict = fits ? this.judge(lanes, key, stride, false) : UNSURE;
      if (verdict === OUTSIDE) continue;
      if (verdict === INSIDE) covered[found] = 1;
      settled[found] = GRID_BITS | (fits ? SRID_BIT : 0);
      matches[found++] = matches[at];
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

  private fits(srid: number): boolean {
    const { probes } = this;
    for (let at = 0; at < probes.length; at++) if (!sridsFit(srid, probes[at].srid)) return false;
    return true;
  }

  /** Writes the positions of the keys that meet the first probe's reach; all, if any is foreign. */
  private inReach(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    matches: Uint16Array,
    mindsSrids: boolean,
  ): number {
    let takesAll = this.probes.length === 0;
    for (let key = 0, last = UNKNOWN_SRID; mindsSrids && key < count; key++) {
      const srid = lanes[start + SRID_LANE * stride + key];
      if (srid !== last) takesAll ||= !this.fits((last = srid));
    }
    const { minX, minY, maxX, maxY } = takesAll ? EVERYWHERE : this.probes[0].reach;
    // No branch here: which keys pass is what a processor cannot predict.
    let across = 0;
    for (let key = 0, at = start; key < count; key++, at++) {
      matches[across] = key;
      across += +(lanes[at] <= maxX) & +(lanes[at + 2 * stride] >= minX);
    }
    let found = 0;
    for (let match = 0; match < across; match++) {
      const at = start + (matches[found] = matches[match]);
      found += +(lanes[at + stride] <= maxY) & +(lanes[at + 3 * stride] >= minY);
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
