import type { ByteReader } from '../../base/byte-reader';
import type { ByteWriter } from '../../base/byte-writer';
import type { Json } from '../../base/json';
import type { Collation } from './collation';
import type { Settings } from './settings';

/** Negative, zero or positive as `a` sorts before, with or after `b`. */
export type Comparator<Value = unknown> = { compare(a: Value, b: Value): number }['compare'];

/**
 * A type's order as 64-bit floats, which lets indexes sort and search it in typed arrays.
 *
 * If `a < b` then `of(a) <= of(b)`, equal values have equal ordinals, and none is NaN. It
 * describes the order without a collation, and is part of the type's stored encoding.
 */
export interface Ordinal<Value = unknown> {
  /** The ordinal of a value. */
  of(value: Value): number;
  /** Whether all values with this ordinal are equal, so that it settles comparisons alone. */
  isExact(ordinal: number): boolean;
  /** Whether every ordinal is exact, so that an index of ordinals can give the values back. */
  readonly alwaysExact?: boolean;
  /** The value with this exact ordinal. Leave it out if equal values can differ, as 0 and -0 do. */
  restore?(ordinal: number): Value;
}

/** The numbers in a declaration such as `numeric(10, 2)`, and what they do to a value. */
export interface TypeModifier<Value = unknown> {
  /** For a modifier with words in it, as in `geometry(Point, 4326)`: turns its items into numbers. */
  parse?(items: readonly string[]): readonly number[];
  /** The inverse of `parse`. Catalogs keep only the first number, so pack everything into that. */
  format?(modifier: readonly number[]): readonly string[];
  /** Checks the numbers, and returns them with defaults filled in. */
  validate(modifier: readonly number[]): readonly number[];
  /** Rounds, pads or refuses a value. `explicit` is true in a cast, and false when storing. */
  apply(value: Value, modifier: readonly number[], explicit: boolean): Value;
  /** Reads a literal of SQL, if the numbers bear on its meaning, as in `interval '3' day`. */
  readLiteral?(text: string, modifier: readonly number[]): Value;
}

/** A type's own analysis of a column, for operators that a histogram cannot estimate. */
export interface TypeStatistics<Value = unknown> {
  /** Condenses a random sample of a column's non-NULL values to a few kilobytes. */
  summarize(sample: readonly Value[]): Json;
  /**
   * A quick function from an operand to the share of non-NULL values that match it, from 0 to 1,
   * or `undefined` to leave this operator to the planner's general estimate.
   */
  estimator(
    summary: Json,
    operator: string,
    operandType: Type,
  ): ((operand: never) => number) | undefined;
}

/** What {@link defineType} takes. No hook ever sees NULL, and values are never mutated. */
export interface TypeDefinition<Value, Output = Value> {
  /** The name that files and SQL know it by. */
  readonly name: string;
  /** One line on what it holds. */
  readonly description?: string;
  /** The version of the stored encoding and the order, 1 by default. */
  readonly version?: number;
  /**
   * The earlier versions whose stored forms `decode` reads too, with the same `width`. Their
   * indexes are stale, and are rebuilt. A file with any other version does not open.
   */
  readonly reads?: readonly number[];
  /** Other names in SQL, such as `integer`. The first is the one that SQL prints. */
  readonly aliases?: readonly string[];
  /** PostgreSQL's OID, for a type that PostgreSQL has. */
  readonly oid?: number;
  /** PostgreSQL's OID for the array type. */
  readonly arrayOid?: number;
  /** Its family, such as `enum`, `range`, `composite` or `domain`; `base` by default. */
  readonly kind?: string;
  /** PostgreSQL's one-letter category, which guides overloads in SQL; `U` by default. */
  readonly category?: string;
  /** Whether SQL prefers it within its category. */
  readonly preferred?: boolean;
  /** What separates its values in an array's text form; a comma by default. */
  readonly delimiter?: string;
  /** For an array type, the type of its elements. */
  readonly element?: Type;
  /** For a row type, its fields. Each value is an array of theirs, in this order. */
  readonly fields?: readonly {
    readonly name: string;
    readonly type: Type;
    readonly modifier?: readonly number[];
  }[];
  /** For a domain, the type whose values, operators and classes it shares. */
  readonly base?: Type;
  /** Whether it has a text form and casts of its own beside its `base`, as `cidr` beside `inet`. */
  readonly distinct?: boolean;
  /** For a domain: passes on a value of its base type, or NULL, that meets its constraints. */
  admit?(value: Value | null): Value | null;
  /** The types that its encoding is made of, such as a range's subtype. */
  readonly parts?: readonly Type[];
  /** For a type that lives in the schema, such as an enum: the object to store when it is used. */
  readonly declaration?: { readonly kind: string; readonly data: Json };

  /** Reads the text form. Bad text is a {@link CoppiceError}, usually 22P02. */
  parse(text: string, settings: Settings): Value;
  /** Writes the text form, which `parse` reads back to an equal value. */
  format(value: Value, settings: Settings): string;
  /** The JSON text that SQL's `to_json` gives; by default, the text form as a JSON string. */
  formatJson?(value: Value, settings: Settings): string;
  /** Whether an input other than a string has this type's shape. It must be quick and not throw. */
  accepts(input: unknown): boolean;
  /** Checks an input that `accepts` took, and returns a value that shares nothing mutable with it. */
  from(input: never, settings: Settings): Value;
  /** Reads a program's string, for a type that takes it as a value and not as its text form. */
  fromString?(input: string, settings: Settings): Value;
  /** What the typed API shows for a value, if that is not the value itself. */
  present?(value: Value): Output;
  /**
   * Whether core may keep a large value once it is decoded, and give the same one to many reads.
   * `present` must then share nothing mutable with it.
   */
  readonly reusable?: boolean;

  /** The number of bytes that `encode` always writes. Leave it out if that varies. */
  readonly width?: number;
  /** Appends the stored form. It need not mark its own end. */
  encode(value: Value, out: ByteWriter): void;
  /** Reads `length` bytes of stored form into a value that shares nothing with the buffer. */
  decode(from: ByteReader, length: number): Value;
  /** Appends PostgreSQL's binary form, if that is more than `encode` in big-endian order. */
  send?(value: Value, out: ByteWriter): void;
  /** Reads and checks PostgreSQL's binary form, if `decode` in big-endian order does not. */
  receive?(from: ByteReader, length: number): Value;

  /** A total order. With it the type gets `=`, `<>`, `<`, `<=`, `>`, `>=` and ordered indexes. */
  compare?(a: Value, b: Value): number;
  /** The order under a named collation, for a type that holds text. */
  collate?(collation: Collation): Comparator<Value>;
  /** A collation that is part of its own order, as in a range of text. Indexes fingerprint it. */
  readonly ownCollation?: Collation;
  /** A 32-bit hash, the same for values that compare equal. By default, of the stored form. */
  hash?(value: Value): number;
  /** `a - b` as a float whose sign agrees with `compare`, for distances and index balance. */
  difference?(a: Value, b: Value): number;
  /** Its order as floats, for faster indexes. */
  readonly ordinal?: Ordinal<Value>;
  /** Whether `compare` is the order of the stored bytes, so that indexes compare them in place. */
  readonly bytewise?: boolean;
  /** Its length or precision, if it takes one. */
  readonly modifier?: TypeModifier<Value>;
  /** Its own analysis for the planner. */
  readonly statistics?: TypeStatistics<Value>;
}

/** The operands of the six comparisons, which every ordered type has. */
export type Comparisons<Input> = Record<'=' | '<>' | '<' | '<=' | '>' | '>=', Input>;

/** An array as it goes in and comes out. Its elements may be NULL. */
export type ArrayOf<Element> = readonly (Element | null)[];

/** The operands of an array column's operators. */
export type ArrayOperands<Input> = Comparisons<ArrayOf<Input> | string> &
  Record<'@>' | '<@' | '&&', ArrayOf<Input> | string>;

/**
 * A column type, made by {@link defineType}.
 *
 * @typeParam Value - What hooks, operators and indexes work with.
 * @typeParam Input - What a program may pass for it.
 * @typeParam Operands - Its operators by name, each with the operands it takes.
 * @typeParam Output - What rows hold.
 */
export interface Type<
  Value = unknown,
  Input = unknown,
  Operands = unknown,
  Output = Value,
> extends TypeDefinition<Value, Output> {
  /** The version of the stored encoding. */
  readonly version: number;
  /** Its family: `base`, `array`, or one that a plugin brings. */
  readonly kind: string;
  /** PostgreSQL's one-letter category. */
  readonly category: string;
  /** The type of arrays of it. That of an array type is itself. */
  readonly array: Type<
    ArrayOf<Value>,
    ArrayOf<Input> | string,
    ArrayOperands<Input>,
    (Output | null)[]
  >;
  /** Reads the text form. */
  parse(text: string, settings?: Settings): Value;
  /** Writes the text form. */
  format(value: Value, settings?: Settings): string;
  /** Turns a program's input, or a text form, into a value. */
  input(input: Input, settings?: Settings): Value;
  /** A 32-bit hash, the same for values that compare equal. */
  hash(value: Value): number;
  /** PostgreSQL's binary form of a value. */
  toBinary(value: Value): Uint8Array;
  /** Reads PostgreSQL's binary form. Bad bytes are error 22P03. */
  fromBinary(bytes: Uint8Array): Value;
  /** Carries the type parameters for the compiler; absent at run time. */
  readonly typing?: { readonly input: Input; readonly operands: Operands; readonly output: Output };
}

/** The order of a type under a collation, or `undefined` if it has none. */
export function comparatorOf<Value>(
  type: Type<Value, unknown, unknown, unknown>,
  collation?: Collation,
): Comparator<Value> | undefined {
  return collation && type.collate ? type.collate(collation) : type.compare;
}

/** The fingerprint of the collation that orders a type here, if one does. */
export function fingerprintOf(type: Type, collation: Collation | undefined): string | undefined {
  return (collation ?? baseOf(type).ownCollation)?.fingerprint();
}

/** The type under any number of domains. */
export function baseOf(type: Type): Type {
  while (type.base) type = type.base;
  return type;
}

/** A type and all that its values are made of, parts first. Array types are left out. */
export function partsOf(type: Type): Type[] {
  const inner = [type.element, type.base, ...(type.parts ?? [])];
  const parts = inner.flatMap((part) => (part ? partsOf(part) : []));
  return [...new Set(type.element ? parts : [...parts, type])];
}

/** The type whose text form and casts a value has: as {@link baseOf}, but a `distinct` one stays. */
export function actualTypeOf(type: Type): Type {
  while (type.base && !type.distinct) type = type.base;
  return type;
}
