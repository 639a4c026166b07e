import { ByteWriter } from '@coppice/core';
import type { Key, Keys } from './keys';
import { KEY, keyEnd, SEGMENT_SIZE, type Bytes } from './layout';

// A segment is a leaf's item: a version, a key, and the gaps to the next few versions of that key.
// A gap is a varint of twice the step in the whole part, plus one if a fraction follows.

/** A fraction is stored in this many parts. One that does not fit is a 0, and then a float. */
const FRACTION_PARTS = 0x10000;

/** Cuts lists of versions into segments. */
export class SegmentWriter {
  private readonly out = new ByteWriter();

  constructor(private readonly keys: Keys) {}

  /** The segments of rising versions. Each is closed once its gaps take `room` bytes. */
  segmentsOf(key: Key, versions: readonly number[], room = SEGMENT_SIZE): Uint8Array[] {
    const { out } = this;
    const segments: Uint8Array[] = [];
    out.length = KEY;
    this.keys.write(key, out);
    const gapsStart = out.length;
    for (let at = 0; at < versions.length;) {
      out.length = gapsStart;
      out.view.setFloat64(0, versions[at], true);
      let previous = Math.floor(versions[at++]);
      for (; at < versions.length && out.length - gapsStart < room; at++) {
        const whole = Math.floor(versions[at]);
        writeGap(out, whole - previous, versions[at] - whole);
        previous = whole;
      }
      segments.push(out.toBytes());
    }
    return segments;
  }
}

function writeGap(out: ByteWriter, step: number, fraction: number): void {
  let rest = step * 2 + (fraction === 0 ? 0 : 1);
  for (; rest > 0x7f; rest = Math.floor(rest / 0x80)) out.u8(rest | 0x80);
  out.u8(rest);
  if (fraction === 0) return;
  if (Number.isInteger(fraction * FRACTION_PARTS)) out.u16(fraction * FRACTION_PARTS);
  else out.u16(0).f64(fraction);
}

/** Writes the versions of a segment to `versions` from `count` on, and returns the new count. */
export function readSegment(
  source: Bytes,
  start: number,
  end: number,
  versions: number[],
  count = versions.length,
): number {
  const { bytes, view } = source;
  let whole = Math.floor((versions[count++] = view.getFloat64(start, true)));
  for (let at = keyEnd(source, start + KEY); at < end;) {
    const first = bytes[at++];
    whole += (first & 0x7f) >> 1;
    for (let byte = first, weight = 0x40; byte > 0x7f; weight *= 0x80) {
      whole += ((byte = bytes[at++]) & 0x7f) * weight;
    }
    if ((first & 1) === 0) {
      versions[count++] = whole;
    } else {
      const parts = view.getUint16(at, true);
      versions[count++] = whole + (parts ? parts / FRACTION_PARTS : view.getFloat64(at + 2, true));
      at += parts ? 2 : 10;
    }
  }
  return count;
}

/** Sorts versions and drops their repeats. Most lists are in order already, and come back as is. */
export function inOrder(versions: number[]): number[] {
  let at = 1;
  while (at < versions.length && versions[at - 1] < versions[at]) at++;
  if (at >= versions.length) return versions;
  const distinct: number[] = [];
  let last = 0;
  for (const version of new Float64Array(versions).sort()) {
    if (version !== last) distinct.push((last = version));
  }
  return distinct;
}
