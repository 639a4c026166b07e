import { ByteWriter, CoppiceError, SqlState } from '@coppice/core';
import { MAX_DEPTH, tooDeep } from '../errors';
import { copyJsonb, type Jsonb } from './jsonb-value';
import {
  ARRAY,
  compareKeys,
  FALSE,
  NULL,
  NUMBER,
  OBJECT,
  offsetWidth,
  STRING,
  TRUE,
} from './layout';

/** PostgreSQL's limit too. */
const MAX_BYTES = 2 ** 28 - 1;
/** A container takes a tag and at least one offset. */
const LEAST_CONTAINER_BYTES = 2;
/** A writer that has grown past this is not kept for the next value. */
const LARGEST_SPARE = 2 ** 20;

/** Writes one value, part by part. An object's members may come in any order; the last one wins. */
export class JsonbWriter {
  readonly out = new ByteWriter();
  /** Where each open container starts, and after it each of its parts so far. */
  private readonly starts: number[] = [];
  private depth = 0;

  null(): void {
    this.begin(NULL);
  }

  boolean(value: boolean): void {
    this.begin(value ? TRUE : FALSE);
  }

  /** A string or a key, which `text` could hold. */
  string(value: string): void {
    this.begin(STRING).utf8(value);
  }

  /** A number, in the text form of `numeric`. */
  number(digits: string): void {
    this.begin(NUMBER).utf8(digits);
  }

  value(value: Jsonb): void {
    if (exceedsDepth(value, MAX_DEPTH - this.depth)) throw tooDeep('a jsonb value');
    this.starts.push(this.out.length);
    this.out.raw(value.bytes, value.start, value.end);
  }

  /** Starts an array or an object, and returns what {@link close} takes to end it. */
  open(tag: typeof ARRAY | typeof OBJECT): number {
    if (++this.depth > MAX_DEPTH) throw tooDeep('a jsonb value');
    this.begin(tag);
    return this.starts.length;
  }

  close(first: number): void {
    const { out, starts } = this;
    const start = starts[first - 1];
    starts.push(out.length);
    if (out.bytes[start] === OBJECT && !this.isInOrder(first)) this.sortMembers(first);

    const count = starts.length - first;
    const size = out.length - start;
    const width = offsetWidth(size + count * offsetWidth(size + count));
    if (size + count * width > MAX_BYTES)
      throw new CoppiceError(SqlState.limitExceeded, `a jsonb value may take ${MAX_BYTES} bytes`);
    for (let at = first; at < starts.length; at++) {
      const offset = starts[at] - start;
      if (width === 1) out.u8(offset);
      else if (width === 2) out.u16(offset);
      else out.u32(offset);
    }
    starts.length = first;
    this.depth--;
  }

  /** The value that was written. The writer is then empty again. */
  finish(): Jsonb {
    const value = copyJsonb(this.out, 0, this.out.length);
    this.out.length = 0;
    this.starts.pop();
    return value;
  }

  private begin(tag: number): ByteWriter {
    this.starts.push(this.out.length);
    return this.out.u8(tag);
  }

  private compareKeysAt(a: number, b: number): number {
    const { starts } = this;
    const { bytes } = this.out;
    return compareKeys(bytes, starts[a], starts[a + 1], bytes, starts[b], starts[b + 1]);
  }

  private isInOrder(first: number): boolean {
    for (let key = first + 2; key < this.starts.length - 1; key += 2)
      if (this.compareKeysAt(key - 2, key) >= 0) return false;
    return true;
  }

  /** Copies the members in order to the end of the buffer, and from there back into place. */
  private sortMembers(first: number): void {
    const { out, starts } = this;
    const keys: number[] = [];
    for (let key = first; key < starts.length - 1; key += 2) keys.push(key);
    keys.sort((a, b) => this.compareKeysAt(a, b));

    const [home, copy] = [starts[first], out.length];
    const moved: number[] = [];
    keys.forEach((key, at) => {
      if (at + 1 < keys.length && this.compareKeysAt(key, keys[at + 1]) === 0) return;
      const target = home + out.length - copy;
      moved.push(target, target + starts[key + 1] - starts[key]);
      out.raw(out.bytes, starts[key], starts[key + 2]);
    });
    out.bytes.copyWithin(home, copy, out.length);
    out.length += home - copy;
    starts.length = first;
    for (const start of moved) starts.push(start);
    starts.push(out.length);
  }
}

function exceedsDepth(value: Jsonb, room: number): boolean {
  if (!value.isContainer || value.end - value.start <= room * LEAST_CONTAINER_BYTES) return false;
  return room === 0 || value.elements().some((part) => exceedsDepth(part, room - 1));
}

let spare: JsonbWriter | undefined;

/** Makes a value. A writer is used again only if its last use ended well. */
export function writeJsonb(write: (writer: JsonbWriter) => void): Jsonb {
  const writer = spare ?? new JsonbWriter();
  spare = undefined;
  write(writer);
  const value = writer.finish();
  if (writer.out.bytes.length <= LARGEST_SPARE) spare = writer;
  return value;
}

export function nullValue(): Jsonb {
  return writeJsonb((writer) => writer.null());
}

export function booleanValue(value: boolean): Jsonb {
  return writeJsonb((writer) => writer.boolean(value));
}

export function stringValue(value: string): Jsonb {
  return writeJsonb((writer) => writer.string(value));
}

/** A number from a finite decimal, an integer, or their text form. */
export function numberValue(value: { toString(): string }): Jsonb {
  return writeJsonb((writer) => writer.number(value.toString()));
}

export function arrayValue(elements: readonly Jsonb[]): Jsonb {
  return writeJsonb((writer) => {
    const array = writer.open(ARRAY);
    for (const element of elements) writer.value(element);
    writer.close(array);
  });
}

export function objectValue(members: readonly (readonly [key: string, value: Jsonb])[]): Jsonb {
  return writeJsonb((writer) => {
    const object = writer.open(OBJECT);
    for (const [key, value] of members) {
      writer.string(key);
      writer.value(value);
    }
    writer.close(object);
  });
}

/** {@link stringValue} for one call site, where the key is mostly the same from row to row. */
export function rememberingKeys(): (key: string) => Jsonb {
  let lastKey: string | undefined;
  let last: Jsonb;
  return (key) => (key === lastKey ? last : (last = stringValue((lastKey = key))));
}
