import { hookError } from '../../contracts/am/hook-error';
import type { ByteReader } from '../../base/byte-reader';
import type { ByteWriter } from '../../base/byte-writer';
import type { HookGuard } from '../../contracts/plugin/hook-guard';
import type { Type } from '../../contracts/types/type';

/** A place in the stored row. A dropped column keeps its place, and has no type. */
export interface Field {
  readonly type: Type | undefined;
  /** Its fixed width, or 0 if a length precedes each value. */
  readonly width: number;
  /** Where its value goes among the row's values. */
  readonly position: number;
  /** Makes its value in the rows that are older than it. */
  readonly missing: () => unknown;
}

/** A stored row is its number of fields, one bit for each that is NULL, and then the others. */
export class RowCodec {
  /** Each has its type's hooks at hand: types differ in shape, which makes their members slow. */
  private readonly fields: readonly (Field & Pick<Type, 'encode' | 'decode'>)[];

  constructor(
    fields: readonly Field[],
    private readonly guard: HookGuard,
  ) {
    this.fields = fields.map(({ type, width, position, missing }) => {
      const { encode, decode } = type ?? ({} as Type);
      return { type, width, position, missing, encode, decode };
    });
  }

  encode(values: readonly unknown[], out: ByteWriter): void {
    const { fields } = this;
    const nulls = out.varint(fields.length).length;
    for (let at = 0; at < fields.length; at += 8) out.u8(0);
    let at = 0;
    this.guard.depth++;
    try {
      for (; at < fields.length; at++) {
        const { type, width, position, encode } = fields[at];
        if (type === undefined || values[position] === null) {
          out.bytes[nulls + (at >> 3)] |= 1 << (at & 7);
          continue;
        }
        const start = width === 0 ? out.beginSized() : out.length;
        encode.call(type, values[position], out);
        if (width === 0) out.endSized(start);
        else if (out.length !== start + width)
          throw new Error(`it wrote ${out.length - start} of ${width} bytes`);
      }
    } catch (cause) {
      throw hookError(`type "${fields[at].type?.name}"`, 'encode', cause);
    } finally {
      this.guard.depth--;
    }
  }

  /** Reads the columns whose place in `wanted` is 1 into `values`. */
  decode(reader: ByteReader, wanted: Uint8Array, values: unknown[]): void {
    const { fields } = this;
    const { bytes } = reader;
    let at = 0;
    this.guard.depth++;
    try {
      const count = reader.varint();
      const nulls = reader.skip((count + 7) >> 3);
      for (; at < fields.length; at++) {
        const { type, width, position, decode } = fields[at];
        const isWanted = type !== undefined && wanted[position] === 1;
        if (at >= count) {
          if (isWanted) values[position] = fields[at].missing();
        } else if (isNull(bytes, nulls, at)) {
          if (isWanted) values[position] = null;
        } else {
          const length = width === 0 ? reader.varint() : width;
          const end = reader.position + length;
          if (isWanted) values[position] = decoded(decode.call(type, reader, length));
          reader.position = end;
        }
      }
    } catch (cause) {
      throw hookError(`type "${fields[at]?.type?.name}"`, 'decode', cause);
    } finally {
      this.guard.depth--;
    }
  }

  /** Reads the column at a position from each of the rows that begin at the first `count` starts. */
  decodeColumn(
    reader: ByteReader,
    starts: Uint16Array,
    count: number,
    position: number,
  ): unknown[] {
    const { fields } = this;
    const { bytes } = reader;
    const place = fields.findIndex((field) => field.type && field.position === position);
    const { type, width, decode, missing } = fields[place];
    const values = new Array<unknown>(count);
    this.guard.depth++;
    try {
      for (let row = 0; row < count; row++) {
        reader.position = starts[row];
        const stored = reader.varint();
        const nulls = reader.skip((stored + 7) >> 3);
        if (place >= stored || isNull(bytes, nulls, place)) {
          values[row] = place >= stored ? missing() : null;
          continue;
        }
        for (let at = 0; at < place; at++)
          if (!isNull(bytes, nulls, at)) reader.skip(fields[at].width || reader.varint());
        values[row] = decoded(decode.call(type, reader, width || reader.varint()));
      }
    } catch (cause) {
      throw hookError(`type "${type?.name}"`, 'decode', cause);
    } finally {
      this.guard.depth--;
    }
    return values;
  }
}

function isNull(bytes: Uint8Array, nulls: number, field: number): boolean {
  return (bytes[nulls + (field >> 3)] & (1 << (field & 7))) !== 0;
}

function decoded(value: unknown): unknown {
  if (value === undefined) throw new Error('it returned no value');
  return value;
}
