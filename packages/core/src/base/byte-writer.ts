const encoder = /* @__PURE__ */ new TextEncoder();

/** Below this many characters a loop beats the call into `TextEncoder`. */
const SHORT_TEXT = 48;

/** Appends values to a buffer that grows as needed. Numbers are little-endian unless asked. */
export class ByteWriter {
  /** The buffer. It is replaced when it grows; only the first {@link length} bytes count. */
  bytes: Uint8Array;
  /** A view of {@link bytes}, for patching what was written. */
  view: DataView;
  /** How many bytes were written. Lower it to discard the rest. */
  length = 0;
  private readonly little: boolean;

  /** Makes an empty writer. PostgreSQL's binary forms use the order `'big'`. */
  constructor(order: 'little' | 'big' = 'little') {
    this.bytes = new Uint8Array(256);
    this.view = new DataView(this.bytes.buffer);
    this.little = order === 'little';
  }

  /** Appends `count` bytes of unspecified content, and returns where they start. */
  reserve(count: number): number {
    const start = this.length;
    if (start + count > this.bytes.length) this.grow(start + count);
    this.length = start + count;
    return start;
  }

  /** Appends one byte. */
  u8(value: number): this {
    const at = this.reserve(1);
    this.bytes[at] = value;
    return this;
  }

  /** Appends a 16-bit integer, signed or not. */
  u16(value: number): this {
    const at = this.reserve(2);
    this.view.setUint16(at, value, this.little);
    return this;
  }

  /** Appends a 32-bit integer, signed or not. */
  u32(value: number): this {
    const at = this.reserve(4);
    this.view.setUint32(at, value, this.little);
    return this;
  }

  /** Appends a signed 64-bit integer. */
  i64(value: bigint): this {
    const at = this.reserve(8);
    this.view.setBigInt64(at, value, this.little);
    return this;
  }

  /** Appends a 32-bit float. */
  f32(value: number): this {
    const at = this.reserve(4);
    this.view.setFloat32(at, value, this.little);
    return this;
  }

  /** Appends a 64-bit float. */
  f64(value: number): this {
    const at = this.reserve(8);
    this.view.setFloat64(at, value, this.little);
    return this;
  }

  /** Appends a number below 2^32 in one to five bytes, seven bits to each. */
  varint(value: number): this {
    for (; value > 0x7f; value >>>= 7) this.u8(value | 0x80);
    return this.u8(value);
  }

  /** Appends the bytes of `source` from `start` up to `end`. */
  raw(source: Uint8Array, start = 0, end = source.length): this {
    const at = this.reserve(end - start);
    copyBytes(source, start, end, this.bytes, at);
    return this;
  }

  /** Appends text as UTF-8, with no length or terminator. */
  utf8(text: string): this {
    const start = this.reserve(text.length * 3);
    const { bytes } = this;
    let done = 0;
    if (text.length < SHORT_TEXT) {
      for (; done < text.length; done++) {
        const unit = text.charCodeAt(done);
        if (unit > 0x7f) break;
        bytes[start + done] = unit;
      }
    }
    if (done < text.length) done = encoder.encodeInto(text, bytes.subarray(start)).written;
    this.length = start + done;
    return this;
  }

  /** Starts a field whose length {@link endSized} will put before it, as a varint. */
  beginSized(): number {
    return this.reserve(1);
  }

  /** Ends the field that {@link beginSized} started at `start`. */
  endSized(start: number): void {
    const size = this.length - start - 1;
    let extra = 0;
    for (let rest = size >>> 7; rest > 0; rest >>>= 7) extra++;
    if (extra > 0) {
      this.reserve(extra);
      this.bytes.copyWithin(start + 1 + extra, start + 1, start + 1 + size);
    }
    const end = this.length;
    this.length = start;
    this.varint(size);
    this.length = end;
  }

  /** A copy of what was written. */
  toBytes(): Uint8Array {
    return this.bytes.slice(0, this.length);
  }

  private grow(needed: number): void {
    const bytes = new Uint8Array(Math.ceil(Math.max(needed, this.bytes.length * 2) / 8) * 8);
    bytes.set(this.bytes);
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }
}

/** Copies between two buffers. A short copy skips the allocation of a subarray. */
export function copyBytes(
  source: Uint8Array,
  start: number,
  end: number,
  target: Uint8Array,
  at: number,
): void {
  if (end - start > 48) target.set(source.subarray(start, end), at);
  else for (let from = start; from < end; from++) target[at++] = source[from];
}

/** Bytes with a view of them: a page, a reader or a writer. */
export interface ViewedBytes {
  readonly bytes: Uint8Array;
  readonly view: DataView;
}

/** As {@link copyBytes}, but a word at a time, which is quicker for the length of a row. */
export function copyViewed(
  source: ViewedBytes,
  start: number,
  end: number,
  target: ViewedBytes,
  at: number,
): void {
  if (end - start > 160) return target.bytes.set(source.bytes.subarray(start, end), at);
  const from = source.view;
  const to = target.view;
  for (; start + 4 <= end; start += 4, at += 4) to.setInt32(at, from.getInt32(start, true), true);
  for (; start < end; start++) to.setUint8(at++, from.getUint8(start));
}
