// The stored form: the SRID as a varint, the stride as a byte, and the root part. A part is its
// kind as a byte, perhaps its extras as sized text, a varint count, and that many paths or parts.
// A path is a varint count of floats, and the floats.
import type { ByteReader, ByteWriter } from '@coppice/core';
import { partOf, POLYGON, Shape, type Part, type Path } from '../shape';

const HAS_EXTRAS = 8;

export function encodeShape({ root, srid, stride }: Shape, out: ByteWriter): void {
  encodePart(root, out.varint(srid).u8(stride));
}

function encodePart({ kind, paths, parts, extras }: Part, out: ByteWriter): void {
  out.u8(kind + (extras ? HAS_EXTRAS : 0));
  if (extras) {
    const start = out.beginSized();
    out.utf8(extras).endSized(start);
  }
  out.varint(paths.length + parts.length);
  for (const path of paths) {
    out.varint(path.length);
    for (const coordinate of path) out.f64(coordinate);
  }
  for (const member of parts) encodePart(member, out);
}

export function decodeShape(from: ByteReader): Shape {
  const srid = from.varint();
  const stride = from.u8();
  if (stride !== 2 && stride !== 3) throw new RangeError(`a position of ${stride} coordinates`);
  return new Shape(decodePart(from), srid, stride);
}

function decodePart(from: ByteReader): Part {
  const flagged = from.u8();
  const kind = flagged % HAS_EXTRAS;
  const extras = flagged >= HAS_EXTRAS ? from.utf8(from.varint()) : undefined;
  const content = new Array<Path | Part>(from.varint());
  for (let at = 0; at < content.length; at++)
    content[at] = kind <= POLYGON ? decodePath(from) : decodePart(from);
  return partOf(kind, content as Path[] | Part[], extras);
}

function decodePath(from: ByteReader): Path {
  const path = new Array<number>(from.varint());
  for (let at = 0; at < path.length; at++) path[at] = from.f64();
  return path;
}
