import { PAGE_SIZE, type PageViews } from './page';

/**
 * One buffer for several cached pages. Its few views stay in the processor's cache, where those of
 * each page would not. No place in it is used twice.
 */
export class Slab implements PageViews {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly u16: Uint16Array;
  readonly u32: Uint32Array;
  readonly f64: Float64Array;
  /** The number of the page that each place was given to. */
  readonly numbers: number[] = [];
  /** How many of those pages are still cached here. */
  cached = 0;

  constructor(readonly places: number) {
    const buffer = new ArrayBuffer(places * PAGE_SIZE);
    this.bytes = new Uint8Array(buffer);
    this.view = new DataView(buffer);
    this.u16 = new Uint16Array(buffer);
    this.u32 = new Uint32Array(buffer);
    this.f64 = new Float64Array(buffer);
  }

  get isFull(): boolean {
    return this.numbers.length === this.places;
  }

  /** Gives a page the next place, and returns where that starts in bytes. */
  take(number: number): number {
    this.cached++;
    return (this.numbers.push(number) - 1) * PAGE_SIZE;
  }
}
