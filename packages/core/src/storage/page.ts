/** The size of a page in bytes. */
export const PAGE_SIZE = 8192;

/** The bytes at the start of each page that belong to core. The owner's content follows. */
export const PAGE_HEADER_SIZE = 16;

/** Views of the same bytes: those of one page, or of several. */
export interface PageViews {
  /** The bytes. Their `buffer` may hold more. */
  readonly bytes: Uint8Array;
  /** For values at any offset. Pass `true` for little-endian. */
  readonly view: DataView;
  /** As 16-bit integers. */
  readonly u16: Uint16Array;
  /** As 32-bit integers. */
  readonly u32: Uint32Array;
  /** As floats, for key lanes. */
  readonly f64: Float64Array;
}

/**
 * One page of the file. Its views are all indexed from the start of the page.
 *
 * Holding a page pins nothing, and it never turns into another page. But once it has left the
 * cache it no longer follows changes: after a change, use the page that the change returns.
 */
export interface Page extends PageViews {
  /** Its number in the file; never 0. */
  readonly number: number;
}
