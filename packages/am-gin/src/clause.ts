import type { GinVerdict } from './opclass';
import type { PostingCursor } from './posting-cursor';

/** One of the lists of a clause, with its place in what `judge` is told. */
interface Member {
  readonly cursor: PostingCursor;
  readonly place: number;
}

/**
 * The rising versions that one condition accepts.
 *
 * A version that is in at least k of n lists is in one of the n - k + 1 shortest. So only those
 * lead the way, in a heap, and the long ones are only asked about what they propose.
 */
export class Clause {
  /** The version that it stands at; `Infinity` at the end, and 0 before the first. */
  version = 0;
  /** Whether that version's row must be checked. */
  isUnsure = false;
  /** About how many versions its leaders hold. */
  readonly length: number;
  private readonly leaders: Member[];
  private readonly followers: Member[];
  private readonly present: Uint8Array;
  /** The places that are set in {@link present}. */
  private readonly marked: number[] = [];
  private verdictOnAll: GinVerdict | undefined = undefined;

  /** @param extra - Versions that are judged however few of the lists have them. */
  constructor(
    lists: readonly PostingCursor[],
    private readonly atLeast: number,
    extra: PostingCursor | undefined,
    private readonly judge: (present: Uint8Array) => GinVerdict,
  ) {
    const members = lists.map((cursor, place) => ({ cursor, place }));
    members.sort((a, b) => a.cursor.length - b.cursor.length);
    const leading = atLeast <= 0 ? 0 : Math.max(0, lists.length - atLeast + 1);
    this.leaders = members.slice(0, leading);
    this.followers = members.slice(leading);
    if (extra) this.leaders.push({ cursor: extra, place: -1 });
    this.length = this.leaders.reduce((sum, { cursor }) => sum + cursor.length, 0);
    this.present = new Uint8Array(lists.length);
  }

  /** Its only list, if it accepts all of that for sure. */
  plainList(): PostingCursor | undefined {
    const { leaders, present } = this;
    if (leaders.length !== 1 || this.followers.length > 0) return undefined;
    const isSure = this.judge(present.fill(1)) === true;
    present.fill(0);
    return isSure ? leaders[0].cursor : undefined;
  }

  /** Moves to the first version from `wanted` on that it accepts. */
  seek(wanted: number): number {
    if (this.version >= wanted) return this.version;
    this.skipTo(wanted);
    return this.advance();
  }

  /** Moves to the next version that it accepts. Call `seek` first. */
  advance(): number {
    const { leaders, followers, present, marked } = this;
    while (leaders.length > 0 && leaders[0].cursor.version < Infinity) {
      const { version } = leaders[0].cursor;
      let count = 0;
      let needed = this.atLeast;
      do {
        const { cursor, place } = leaders[0];
        if (place < 0) needed = 0;
        else marked[count++] = place;
        cursor.advance();
        if (leaders.length > 1) this.sink();
      } while (leaders[0].cursor.version === version);

      for (let at = 0; at < followers.length && count + followers.length - at >= needed; at++) {
        const { cursor, place } = followers[at];
        const found = cursor.seek(version);
        if (found === version) marked[count++] = place;
        // If every list is needed, none of the versions before this one's next can match.
        else if (needed === present.length && leaders.length === 1) this.skipTo(found);
      }
      const verdict = count >= needed && this.verdictOn(count);
      if (verdict === false) continue;
      this.isUnsure = verdict === 'maybe';
      return (this.version = version);
    }
    return (this.version = Infinity);
  }

  private verdictOn(count: number): GinVerdict {
    const { present, marked } = this;
    const hasAll = count === present.length;
    if (hasAll && this.verdictOnAll !== undefined) return this.verdictOnAll;
    for (let at = 0; at < count; at++) present[marked[at]] = 1;
    const verdict = this.judge(present);
    for (let at = 0; at < count; at++) present[marked[at]] = 0;
    if (hasAll) this.verdictOnAll = verdict;
    return verdict;
  }

  private skipTo(wanted: number): void {
    const { leaders } = this;
    while (leaders.length > 0 && leaders[0].cursor.version < wanted) {
      leaders[0].cursor.seek(wanted);
      this.sink();
    }
  }

  /** Moves the top of the heap down to its place. */
  private sink(): void {
    const { leaders } = this;
    const moved = leaders[0];
    let at = 0;
    for (let child = 1; child < leaders.length; child = 2 * (at = child) + 1) {
      const sibling = child + 1;
      if (
        sibling < leaders.length &&
        leaders[sibling].cursor.version < leaders[child].cursor.version
      )
        child = sibling;
      if (leaders[child].cursor.version >= moved.cursor.version) break;
      leaders[at] = leaders[child];
    }
    leaders[at] = moved;
  }
}
