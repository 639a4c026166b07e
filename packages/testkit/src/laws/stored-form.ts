import { ByteReader, ByteWriter } from '@coppice/core';

/** How values, keys or prefixes are stored. */
export interface Codec {
  encode(value: unknown, out: ByteWriter): void;
  decode(from: ByteReader, length: number): unknown;
}

/** The bytes that a page would hold. */
export function storedForm(codec: Codec, value: unknown): Uint8Array {
  const out = new ByteWriter();
  codec.encode(value, out);
  return out.toBytes();
}

/** What comes back from a page. */
export function readBack(codec: Codec, value: unknown): unknown {
  const bytes = storedForm(codec, value);
  return codec.decode(new ByteReader(bytes), bytes.length);
}
