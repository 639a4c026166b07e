// Well-known binary: the standard's, and PostGIS's extended one, which has an SRID.
import { ByteWriter, bytea, CoppiceError, SqlState } from '@coppice/core';
import { checkDepth, checkedShape, measuresRefused } from '../checks';
import {
  COLLECTION,
  LINE,
  partOf,
  POINT,
  POLYGON,
  UNKNOWN_SRID,
  type Part,
  type Path,
  type Shape,
} from '../shape';

/** The extended form's flags, in the number of a kind. The standard adds 1000 for Z instead. */
const HAS_Z = 0x8000_0000;
const HAS_M = 0x4000_0000;
const HAS_SRID = 0x2000_0000;
const ISO_Z = 1000;

/** The upper half of the NaN that stands for each coordinate of an empty point. */
const NAN_BITS = 0x7ff8_0000;

/** @param code - The SQLSTATE for bytes that are not WKB. */
export function readWkb(bytes: Uint8Array, code: string = SqlState.invalidBinary): Shape {
  return new WkbReader(bytes, code).shape();
}

export function parseHexWkb(hex: string): Shape {
  if (hex.length % 2 === 0) return readWkb(bytea.parse(`\\x${hex}`), SqlState.invalidText);
  const message = `invalid WKB: it has an odd number of hexadecimal digits, ${hex.length}`;
  throw new CoppiceError(SqlState.invalidText, message);
}

class WkbReader {
  private readonly view: DataView;
  private at = 0;
  private isLittle = true;
  private srid = UNKNOWN_SRID;
  private stride = 2;

  constructor(
    bytes: Uint8Array,
    private readonly code: string,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  shape(): Shape {
    const root = this.part(0);
    if (this.at < this.view.byteLength) throw this.fault('more follows the shape');
    return checkedShape(root, this.srid, this.stride);
  }

  private part(depth: number): Part {
    checkDepth(depth - 1);
    const kind = this.header(depth === 0);
    if (kind > POLYGON)
      return partOf(
        kind,
        this.list(() => this.part(depth + 1)),
      );
    if (kind === POLYGON)
      return partOf(
        kind,
        this.list(() => this.path(this.u32())),
      );
    const path = this.path(kind === LINE ? this.u32() : 1);
    const isEmpty = kind === LINE ? path.length === 0 : path.every(Number.isNaN);
    return partOf(kind, isEmpty ? [] : [path]);
  }

  private header(isRoot: boolean): number {
    const order = this.view.getUint8(this.skip(1));
    if (order > 1) throw this.fault(`${order} is no byte order`);
    this.isLittle = order === 1;
    const flagged = this.u32();
    const number = flagged & ~(HAS_Z | HAS_M | HAS_SRID);
    const kind = number % ISO_Z;
    if (kind < POINT || kind > COLLECTION || number >= 4 * ISO_Z)
      throw this.fault(`${number} is none of GeoJSON's seven kinds`);
    if (flagged & HAS_M || number >= 2 * ISO_Z) throw measuresRefused();
    const stride = flagged & HAS_Z || number >= ISO_Z ? 3 : 2;
    const srid = flagged & HAS_SRID ? this.u32() | 0 : UNKNOWN_SRID;
    if (isRoot) [this.srid, this.stride] = [srid, stride];
    else if (stride !== this.stride) throw this.fault('only some members have altitudes');
    return kind;
  }

  private list<Item>(item: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.u32(); left > 0; left--) items.push(item());
    return items;
  }

  private path(count: number): Path {
    const length = count * this.stride;
    const start = this.skip(length * 8);
    const path = new Array<number>(length);
    for (let at = 0; at < length; at++)
      path[at] = this.view.getFloat64(start + at * 8, this.isLittle);
    return path;
  }

  private u32(): number {
    return this.view.getUint32(this.skip(4), this.isLittle);
  }

  private skip(count: number): number {
    if (this.at + count > this.view.byteLength) throw this.fault('it ends too soon');
    this.at += count;
    return this.at - count;
  }

  private fault(problem: string): CoppiceError {
    return new CoppiceError(this.code, `invalid WKB after ${this.at} bytes: ${problem}`);
  }
}

export function writeWkb(
  { root, srid, stride }: Shape,
  dialect: 'iso' | 'extended',
  order: 'little' | 'big' = 'little',
): Uint8Array {
  const out = new ByteWriter(order);
  const isLittle = order === 'little';
  const write = ({ kind, paths, parts }: Part, withSrid: boolean): void => {
    const z = stride === 2 ? 0 : dialect === 'iso' ? ISO_Z : HAS_Z;
    out.u8(+isLittle).u32(kind + z + (withSrid ? HAS_SRID : 0));
    if (withSrid) out.u32(srid);
    if (kind >= POLYGON || (kind === LINE && paths.length === 0))
      out.u32(paths.length + parts.length);
    for (let axis = 0; kind === POINT && paths.length === 0 && axis < stride; axis++)
      out.u32(isLittle ? 0 : NAN_BITS).u32(isLittle ? NAN_BITS : 0);
    for (const path of paths) {
      if (kind !== POINT) out.u32(path.length / stride);
      for (const coordinate of path) out.f64(Number.isNaN(coordinate) ? 0 : coordinate);
    }
    for (const member of parts) write(member, false);
  };
  write(root, dialect === 'extended' && srid !== UNKNOWN_SRID);
  return out.toBytes();
}

export function formatHexWkb(shape: Shape, order?: 'little' | 'big'): string {
  return bytea
    .format(writeWkb(shape, 'extended', order))
    .slice('\\x'.length)
    .toUpperCase();
}
