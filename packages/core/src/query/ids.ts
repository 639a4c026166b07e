import type { Source } from '../tables/source';

/** Truncating is about twice as quick as rounding down, but holds only 31 bits. */
const SMALL_IDS = 2 ** 31;

/** Fewer ids than this are not worth asking the table how large they may be. */
const MANY = 16;

/** The id of the row that a version belongs to. */
export function idOf(version: number): number {
  return version < SMALL_IDS ? version | 0 : Math.floor(version);
}

/** The ids of the first `count` versions. */
export function idsOf(versions: Float64Array, count: number, source: Source): number[] {
  if (count >= MANY && source.idLimit() <= SMALL_IDS) return smallIdsOf(versions, count);
  const ids = new Array<number>(count);
  for (let at = 0; at < count; at++) ids[at] = idOf(versions[at]);
  return ids;
}

/** Four at a time, as a loop's own checks cost more than its work here. */
function smallIdsOf(versions: Float64Array, count: number): number[] {
  const ids = new Array<number>(count);
  let at = 0;
  for (; at + 3 < count; at += 4) {
    ids[at] = versions[at] | 0;
    ids[at + 1] = versions[at + 1] | 0;
    ids[at + 2] = versions[at + 2] | 0;
    ids[at + 3] = versions[at + 3] | 0;
  }
  for (; at < count; at++) ids[at] = versions[at] | 0;
  return ids;
}
