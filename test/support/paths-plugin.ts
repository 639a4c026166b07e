// Releases of one plugin, whose type holds a path such as `a.b.c`.
import { btree } from '@coppice/am-btree';
import { gist } from '@coppice/am-gist';
import { bool, defineType, text, type Plugin, type TypeDefinition } from '@coppice/core';

/** A type of texts. Version 2 marks its stored form with a first byte of 2, and sorts backwards. */
export function pathType(version = 1, changes: Partial<TypeDefinition<string>> = {}) {
  const isMarked = version > 1;
  return defineType<string>({
    name: 'ltree',
    version,
    parse: (given) => given,
    format: (value) => value,
    accepts: () => false,
    from: (value) => value,
    encode: (value, out) => void out.utf8(isMarked ? `\x02${value}` : value),
    decode(from, length) {
      const stored = from.utf8(length);
      return isMarked && stored.startsWith('\x02') ? stored.slice(1) : stored;
    },
    compare: (a, b) => (a < b ? -1 : Number(a > b)) * (isMarked ? -1 : 1),
    ...changes,
  });
}

/** The plugin, with the methods that index its type. */
export function pathsWith(changes: Partial<Plugin> = {}, type = pathType()): Plugin[] {
  const isUnder = (a: string, b: string) => a.startsWith(b);
  const operators = [{ name: '<@', left: type, right: type, returns: bool, call: isUnder }];
  return [btree, gist, { name: 'paths', types: [type], operators, ...changes }];
}

/** The function `fold`. Before its correction it left capitals alone. */
export function fold(revision: number) {
  const call = (value: string) => (revision > 0 ? value.toLowerCase() : value);
  return { name: 'fold', parameters: [text], returns: text, revision, call };
}
