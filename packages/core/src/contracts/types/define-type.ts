import { ByteReader } from '../../base/byte-reader';
import { ByteWriter } from '../../base/byte-writer';
import { CoppiceError, isCoppiceError, show } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { arrayDefinition } from './array/array-definition';
import { hashBytes } from './hash';
import { defaultSettings } from './settings';
import type { Comparisons, Type, TypeDefinition } from './type';

const REQUIRED_HOOKS = ['parse', 'format', 'accepts', 'from', 'encode', 'decode'] as const;

/**
 * Makes a column type, and with it the type of its arrays. List it in a plugin's `types`.
 *
 * Give `Input` and `Operands` to have the compiler check what programs pass to `insert` and
 * `where`.
 */
export function defineType<
  Value,
  Input = Value | string,
  Operands = Comparisons<Input>,
  Output = Value,
>(definition: TypeDefinition<Value, Output>): Type<Value, Input, Operands, Output> {
  type Defined = Type<Value, Input, Operands, Output>;
  const { name, accepts, from, fromString = definition.parse } = definition;
  for (const hook of REQUIRED_HOOKS) {
    if (typeof definition[hook] !== 'function') {
      const message = `type "${name}" lacks the hook "${hook}"`;
      throw new CoppiceError(SqlState.invalidObjectDefinition, message, { hook });
    }
  }

  let array: unknown;
  const members: Omit<Defined, 'array'> = {
    ...definition,
    version: definition.version ?? 1,
    kind: definition.kind ?? 'base',
    category: definition.category ?? 'U',
    parse: (text, settings = defaultSettings) => definition.parse(text, settings),
    format: (value, settings = defaultSettings) => definition.format(value, settings),
    input(input, settings = defaultSettings) {
      if (typeof input === 'string') return fromString.call(definition, input, settings);
      if (accepts.call(definition, input)) return from.call(definition, input as never, settings);
      const message = `invalid input for type ${name}: ${show(input)}`;
      throw new CoppiceError(SqlState.datatypeMismatch, message, {
        detail: definition.description,
      });
    },
    hash: definition.hash ?? ((value) => hashStoredForm(definition, value)),
    toBinary(value) {
      const out = new ByteWriter('big');
      (definition.send ?? definition.encode)(value, out);
      return out.toBytes();
    },
    fromBinary: (bytes) => receive(definition, bytes),
  };
  const type = members as Defined;
  // Hidden from enumeration, so that spreading or printing a type does not make its array type.
  return Object.defineProperty(type, 'array', {
    enumerable: false,
    get: () => (definition.element ? type : (array ??= defineType(arrayDefinition(type)))),
  });
}

function hashStoredForm<Value>(definition: TypeDefinition<Value, unknown>, value: Value): number {
  const out = new ByteWriter();
  definition.encode(value, out);
  return hashBytes(out.bytes, 0, out.length);
}

function receive<Value>(definition: TypeDefinition<Value, unknown>, bytes: Uint8Array): Value {
  const from = new ByteReader(bytes, 'big');
  let cause: unknown;
  try {
    const value = (definition.receive ?? definition.decode)(from, bytes.length);
    if (from.position === bytes.length) return value;
  } catch (error) {
    if (isCoppiceError(error)) throw error;
    cause = error;
  }
  const message = `incorrect binary data format for type ${definition.name}`;
  throw new CoppiceError(SqlState.invalidBinary, message, { cause });
}
