import { checksum } from './checksum';
import { PageField } from './layout';
import { PAGE_SIZE, type Page } from './page';
import type { Slab } from './slab';

/**
 * A page in memory. Its bytes are never reused for another page, so whoever holds it needs no
 * pin: the garbage collector takes them once both the cache and they have let go.
 */
export class CachedPage implements Page {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly u16: Uint16Array;
  readonly u32: Uint32Array;
  readonly f64: Float64Array;
  /** A copy of the field in its header, so that checking it reads no page memory. */
  owner = 0;
  /** Whether it was read since the cache's clock last passed it. */
  used = true;
  /** Whether it has changes that its home lacks. */
  dirty = false;
  /** The undo level that is known to have its earlier image. */
  savedAt = 0;
  /** The frozen state that is known to have its earlier image. */
  keptFor = 0;
  /** Its place on the cache's clock. */
  place = 0;

  /** @param slab - Where it lies. Without one, it gets a buffer of its own. */
  constructor(
    readonly number: number,
    readonly slab?: Slab,
  ) {
    const buffer = slab?.bytes.buffer ?? new ArrayBuffer(PAGE_SIZE);
    const offset = slab?.take(number) ?? 0;
    this.bytes = new Uint8Array(buffer, offset, PAGE_SIZE);
    this.view = new DataView(buffer, offset, PAGE_SIZE);
    this.u16 = new Uint16Array(buffer, offset, PAGE_SIZE / 2);
    this.u32 = new Uint32Array(buffer, offset, PAGE_SIZE / 4);
    this.f64 = new Float64Array(buffer, offset, PAGE_SIZE / 8);
  }

  /** Takes on the content of an earlier image of this page. */
  restore(image: Uint8Array): void {
    this.bytes.set(image);
    this.owner = this.u32[PageField.owner / 4];
  }

  /** The checksum of its content as a page of this database. */
  checksum(database: number): number {
    return (checksum(this.u32, 1, PAGE_SIZE / 4) ^ database) >>> 0;
  }
}
