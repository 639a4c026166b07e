import { CoppiceError, SqlState, text, type TypeDefinition } from '@coppice/core';

const VERSION = 1;

/** PostgreSQL's binary form of `jsonb` and `jsonpath`: a version byte, and then the text form. */
export function versionedText<Value>(
  parse: (form: string) => Value,
): Pick<TypeDefinition<Value>, 'send' | 'receive'> {
  return {
    send: (value, out) => out.u8(VERSION).utf8(String(value)),
    receive(from, length) {
      const version = from.u8();
      if (version === VERSION) return parse(text.fromBinary(from.raw(length - 1)));
      throw new CoppiceError(SqlState.invalidBinary, `unsupported binary version ${version}`);
    },
  };
}
