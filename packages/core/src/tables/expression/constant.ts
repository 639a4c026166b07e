import type { Expression } from '../../contracts/api/expression';
import { invalidArgument } from '../../base/arguments';
import { ByteReader } from '../../base/byte-reader';
import { ByteWriter } from '../../base/byte-writer';
import type { Type } from '../../contracts/types/type';

/** A value, or NULL, as an expression. Take the type from the database's registry. */
export function constant(type: Type, value: unknown): Expression {
  return { kind: 'constant', type: type.name, data: toStoredHex(type, value) };
}

/** The value of a constant, from its type and its `data`. */
export function constantValue(type: Type, data: string | null): unknown {
  if (data === null) return null;
  if (typeof data !== 'string' || data.length % 2 === 1 || /[^\da-f]/i.test(data))
    throw invalidArgument('the data of a constant', 'hexadecimal bytes', data);
  const bytes = new Uint8Array(data.length / 2);
  for (let at = 0; at < bytes.length; at++)
    bytes[at] = parseInt(data.slice(at * 2, at * 2 + 2), 16);
  return type.decode(new ByteReader(bytes), bytes.length);
}

/** A value's stored form as hexadecimal. Unlike the text form, it survives a renamed enum label. */
export function toStoredHex(type: Type, value: unknown): string | null {
  if (value === null) return null;
  const out = new ByteWriter();
  type.encode(value, out);
  return Array.from(out.toBytes(), (byte) => byte.toString(16).padStart(2, '0')).join('');
}
