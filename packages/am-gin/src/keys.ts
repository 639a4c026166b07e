import {
  ByteReader,
  CoppiceError,
  SqlState,
  type ByteWriter,
  type Comparator,
  type Ordinal,
  type Type,
} from '@coppice/core';
import { show } from '@coppice/core/authoring';
import { guardHook, hookError, type IndexColumn, type IndexContext } from '@coppice/core/am';
import { CATEGORIES, Category, KeyField, MAX_KEY_SIZE, type Bytes } from './layout';
import type { GinClass, GinCondition, GinHooks, GinQuery, GinVerdict } from './opclass';
import { validateHooks } from './validate';

/** The name of one list of rows. */
export class Key {
  /** @param value - `undefined` unless the tag is that of a class's key. */
  constructor(
    readonly tag: number,
    readonly ordinal = 0,
    readonly value: unknown = undefined,
  ) {}
}

/** One column's class and the type of its keys. It alone calls them, and holds them to their forms. */
export class KeyColumn {
  readonly owner: string;
  readonly storage: Type;
  readonly ordinal: Ordinal | undefined;
  readonly compare: Comparator;
  /** Whether keys that compare equal have one hash. */
  readonly isHashable: boolean;
  private readonly hooks: GinHooks;

  /** @param tag - The tag of its class's keys. */
  constructor(
    column: IndexColumn<GinClass>,
    readonly tag: number,
  ) {
    const { opclass } = column;
    const owner = (this.owner = `operator class "${opclass.name}"`);
    this.hooks = guardHook(owner, 'bind', () => {
      const hooks = opclass.consistent ? opclass : opclass.bind(column);
      const [problem] = validateHooks(hooks);
      if (problem) throw new TypeError(`its result ${problem}`);
      return hooks;
    })();
    const { storage, compare = storage.compare as Comparator } = this.hooks;
    this.storage = storage;
    this.isHashable = !this.hooks.compare;
    this.ordinal = this.hooks.compare ? undefined : storage.ordinal;
    this.compare = (a, b) => {
      try {
        return expectNumber(compare(a, b));
      } catch (cause) {
        throw hookError(owner, 'compare', cause);
      }
    };
  }

  marker(category: number): Key {
    return new Key(this.tag + category);
  }

  keyOf(value: unknown, hook: string): Key {
    if (value === null) return this.marker(Category.nullKey);
    const ordinal = value === undefined ? NaN : this.ordinal ? this.ordinal.of(value) : 0;
    if (typeof ordinal === 'number' && ordinal === ordinal)
      return new Key(this.tag, ordinal, value);
    const problem = `it returned ${show(value)}, which is no key of type ${this.storage.name}`;
    throw hookError(this.owner, hook, problem);
  }

  extractValue(value: unknown): readonly unknown[] {
    try {
      return expectList(this.hooks.extractValue(value));
    } catch (cause) {
      throw hookError(this.owner, 'extractValue', cause);
    }
  }

  extractQuery(condition: GinCondition): GinQuery {
    try {
      const query = this.hooks.extractQuery(condition);
      expectList(query?.keys);
      expectList(query.ranges ?? []);
      expectNumber(query.atLeast ?? 1);
      return query;
    } catch (cause) {
      throw hookError(this.owner, 'extractQuery', cause);
    }
  }

  consistent(present: Uint8Array, query: GinQuery, condition: GinCondition): GinVerdict {
    try {
      const verdict = this.hooks.consistent(present, query, condition);
      if (verdict === true || verdict === false || verdict === 'maybe') return verdict;
      throw new TypeError(`it returned ${show(verdict)} rather than true, false or 'maybe'`);
    } catch (cause) {
      throw hookError(this.owner, 'consistent', cause);
    }
  }

  /** Whether the ordinal says all there is to say of a key, whose bytes are then left out. */
  isRestorable(ordinal: number): boolean {
    return this.ordinal?.restore !== undefined && this.ordinal.isExact(ordinal);
  }
}

/** Writes, reads and orders the keys of all the columns of an index. */
export class Keys {
  readonly columns: readonly KeyColumn[];
  private readonly reader = new ByteReader();
  private readonly indexName: string;

  constructor({ columns, name }: IndexContext<GinClass>) {
    this.columns = columns.map((column, at) => new KeyColumn(column, at * CATEGORIES));
    this.indexName = name;
  }

  /** The lists that a row belongs in, each once and in order. */
  ofRow(values: readonly unknown[]): Key[] {
    const keys: Key[] = [];
    this.columns.forEach((column, at) => {
      if (values[at] === null) return void keys.push(column.marker(Category.nullValue));
      const extracted = column.extractValue(values[at]);
      for (const value of extracted) keys.push(column.keyOf(value, 'extractValue'));
      if (extracted.length === 0) keys.push(column.marker(Category.empty));
      keys.push(column.marker(Category.anyValue));
    });
    keys.sort(this.compare);
    return keys.filter((key, at) => at === 0 || this.compare(keys[at - 1], key) !== 0);
  }

  readonly compare = (a: Key, b: Key): number => {
    if (a.tag !== b.tag) return a.tag - b.tag;
    if (a.ordinal !== b.ordinal) return a.ordinal < b.ordinal ? -1 : 1;
    return this.isSettled(a) ? 0 : this.columnOf(a.tag).compare(a.value, b.value);
  };

  /** Orders the key that is stored at `at` against another. */
  compareStored(source: Bytes, at: number, key: Key): number {
    const tag = source.bytes[at + KeyField.tag];
    if (tag !== key.tag) return tag - key.tag;
    const ordinal = source.view.getFloat64(at + KeyField.ordinal, true);
    if (ordinal !== key.ordinal) return ordinal < key.ordinal ? -1 : 1;
    if (this.isSettled(key)) return 0;
    const column = this.columnOf(tag);
    return column.compare(this.decode(column, source, at), key.value);
  }

  write({ tag, ordinal, value }: Key, out: ByteWriter): void {
    const start = out.length;
    out.u8(tag).f64(ordinal).u16(0);
    const column = this.columnOf(tag);
    if (value === undefined || column.isRestorable(ordinal)) return;
    try {
      column.storage.encode(value, out);
    } catch (cause) {
      throw hookError(`type "${column.storage.name}"`, 'encode', cause);
    }
    const length = out.length - start - KeyField.bytes;
    if (length > MAX_KEY_SIZE) throw oversize(this.indexName, length);
    out.view.setUint16(start + KeyField.length, length, true);
  }

  read(source: Bytes, at: number): Key {
    const tag = source.bytes[at + KeyField.tag];
    if (tag % CATEGORIES !== Category.key) return new Key(tag);
    const ordinal = source.view.getFloat64(at + KeyField.ordinal, true);
    const column = this.columnOf(tag);
    const value = column.isRestorable(ordinal)
      ? column.ordinal?.restore?.(ordinal)
      : this.decode(column, source, at);
    return new Key(tag, ordinal, value);
  }

  /** A key in words. */
  format({ tag, value }: Key): string {
    if (value !== undefined) return this.columnOf(tag).storage.format(value);
    return ['', '(NULL key)', '(no keys)', '(NULL)', '(not NULL)'][tag % CATEGORIES];
  }

  columnOf(tag: number): KeyColumn {
    return this.columns[(tag / CATEGORIES) | 0];
  }

  /** Whether all keys with this one's tag and ordinal are equal. */
  private isSettled({ tag, ordinal, value }: Key): boolean {
    return value === undefined || this.columnOf(tag).ordinal?.isExact(ordinal) === true;
  }

  private decode({ storage }: KeyColumn, source: Bytes, at: number): unknown {
    const length = source.view.getUint16(at + KeyField.length, true);
    try {
      return storage.decode(this.reader.seek(source, at + KeyField.bytes), length);
    } catch (cause) {
      throw hookError(`type "${storage.name}"`, 'decode', cause);
    }
  }
}

function expectNumber(result: unknown): number {
  if (typeof result === 'number' && !Number.isNaN(result)) return result;
  throw new TypeError(`it gave ${show(result)} in place of a number`);
}

function expectList(result: unknown): readonly unknown[] {
  if (Array.isArray(result)) return result;
  throw new TypeError(`it gave ${show(result)} in place of an array`);
}

function oversize(index: string, size: number): CoppiceError {
  const limit = `exceeds the maximum of ${MAX_KEY_SIZE} for index "${index}"`;
  return new CoppiceError(SqlState.limitExceeded, `index key size ${size} ${limit}`, {
    index,
    hint: 'A value may be of any size, but not one of its keys. Index a hash of each.',
  });
}
