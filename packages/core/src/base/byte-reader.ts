// A leading U+FEFF is part of a value, not a byte-order mark.
const decoder = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

/** V8 keeps a concatenation this short as one flat string. */
const SHORT_TEXT = 13;

/** Reads what a {@link ByteWriter} wrote, in place. Numbers are little-endian unless asked. */
export class ByteReader {
  /** The buffer being read. Copy from it; never keep it. */
  bytes: Uint8Array;
  /** A view of {@link bytes}. */
  view: DataView;
  /** Where the next value starts. */
  position = 0;
  private readonly little: boolean;

  /** Makes a reader at the start of `bytes`. PostgreSQL's binary forms use the order `'big'`. */
  constructor(bytes: Uint8Array = new Uint8Array(0), order: 'little' | 'big' = 'little') {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.little = order === 'little';
  }

  /** Moves to `position` in another buffer, such as a page or a writer, without allocating. */
  seek(source: { readonly bytes: Uint8Array; readonly view: DataView }, position: number): this {
    this.bytes = source.bytes;
    this.view = source.view;
    this.position = position;
    return this;
  }

  /** Passes over `count` bytes, and returns where they start. */
  skip(count: number): number {
    const start = this.position;
    this.position = start + count;
    return start;
  }

  /** Reads one byte. */
  u8(): number {
    return this.view.getUint8(this.position++);
  }

  /** Reads an unsigned 16-bit integer. */
  u16(): number {
    return this.view.getUint16(this.skip(2), this.little);
  }

  /** Reads a signed 16-bit integer. */
  i16(): number {
    return this.view.getInt16(this.skip(2), this.little);
  }

  /** Reads an unsigned 32-bit integer. */
  u32(): number {
    return this.view.getUint32(this.skip(4), this.little);
  }

  /** Reads a signed 32-bit integer. */
  i32(): number {
    return this.view.getInt32(this.skip(4), this.little);
  }

  /** Reads a signed 64-bit integer. */
  i64(): bigint {
    return this.view.getBigInt64(this.skip(8), this.little);
  }

  /** Reads a 32-bit float. */
  f32(): number {
    return this.view.getFloat32(this.skip(4), this.little);
  }

  /** Reads a 64-bit float. */
  f64(): number {
    return this.view.getFloat64(this.skip(8), this.little);
  }

  /** Reads a number written by {@link ByteWriter.varint}. */
  varint(): number {
    let byte = this.u8();
    if (byte < 0x80) return byte;
    let value = byte & 0x7f;
    for (let shift = 7; byte > 0x7f && shift < 35; shift += 7) {
      byte = this.u8();
      value |= (byte & 0x7f) << shift;
    }
    return value >>> 0;
  }

  /** Reads `count` bytes into a new array. */
  raw(count: number): Uint8Array {
    const start = this.skip(count);
    return new Uint8Array(this.bytes.subarray(start, start + count));
  }

  /** Reads `count` bytes of UTF-8. */
  utf8(count: number): string {
    const { bytes } = this;
    const start = this.skip(count);
    const end = start + count;
    if (count < SHORT_TEXT) {
      let text = '';
      let at = start;
      for (; at < end && bytes[at] < 0x80; at++) text += String.fromCharCode(bytes[at]);
      if (at === end) return text;
    }
    return decoder.decode(bytes.subarray(start, end));
  }
}
