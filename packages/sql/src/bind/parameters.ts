import { bool, bytea, float8, int4, int8, text, timestamptz } from '@coppice/core';
import type { Settings, Type } from '@coppice/core';
import { sqlError, type Location } from '../errors';
import { unknown } from '../types/pseudo-types';
import type { Parameter } from './tree';

/** A parameter whose type is declared, as those of a function are. */
export interface DeclaredParameter {
  readonly name?: string;
  readonly type: Type;
  readonly collation?: string;
}

/**
 * The parameters of one statement.
 *
 * A program's parameter gets its type from where it stands, as a quoted literal does. Where that
 * leaves a choice, the value of the first run decides, and the binding lasts while values fit.
 */
export class Parameters {
  /** The highest number that the statement mentions. */
  count = 0;
  private readonly uses: { readonly number: number; readonly type: Type }[] = [];
  private readonly consulted = new Map<number, string>();

  constructor(
    readonly declared: readonly DeclaredParameter[] = [],
    /** The values of the first run. Without them, only declared parameters exist. */
    private readonly samples?: readonly unknown[],
  ) {}

  /** The expression `$number`. */
  reference(number: number, location?: Location): Parameter {
    const { type, collation: name }: Partial<DeclaredParameter> = this.declared[number - 1] ?? {};
    if (number < 1 || number > (this.samples ?? this.declared).length) {
      throw sqlError('undefinedParameter', `there is no parameter $${number}`, location);
    }
    this.count = Math.max(this.count, number);
    const open: Parameter = {
      kind: 'parameter',
      number,
      index: -1,
      type: unknown,
      args: [],
      collation: name === undefined ? undefined : { name },
      location,
    };
    return type ? this.typed(open, type) : open;
  }

  /** A parameter as a value of this type. */
  typed(parameter: Parameter, type: Type): Parameter {
    return { ...parameter, type, index: this.uses.push({ number: parameter.number, type }) - 1 };
  }

  /** The type of each parameter: as declared, or as first used. */
  types(): Type[] {
    return Array.from({ length: Math.max(this.count, this.declared.length) }, (_, at) => {
      const type = (this.declared[at] ?? this.uses.find(({ number }) => number === at + 1))?.type;
      if (type) return type;
      throw sqlError(
        'indeterminateDatatype',
        `could not determine data type of parameter $${at + 1}`,
      );
    });
  }

  /** Whether the value at hand could be of this type. */
  mayBe({ number }: Parameter, type: Type): boolean {
    const value = this.consult(number);
    return value === null || typeof value === 'string' || type.accepts(value);
  }

  /** The type that the value at hand has by itself. */
  naturalType({ number }: Parameter): Type {
    return naturalType(this.consult(number));
  }

  /** Whether the choices made for the first values hold for these. */
  fit(values: readonly unknown[]): boolean {
    if (this.consulted.size === 0) return true;
    for (const [number, shape] of this.consulted) {
      if (shapeOf(values[number - 1]) !== shape) return false;
    }
    return true;
  }

  /** The frame's parameters, from a program's inputs or the values of declared parameters. */
  convert(values: readonly unknown[], settings: Settings): unknown[] {
    if (!this.samples) return this.uses.map(({ number }) => values[number - 1]);
    if (values.length !== this.count) {
      const message = `the statement takes ${this.count} parameters, but ${values.length} were given`;
      throw sqlError('protocolViolation', message);
    }
    return this.uses.map(({ number, type }) => {
      const value = values[number - 1] ?? null;
      if (value === null) return null;
      const isSpelled = type.category === 'S' && /^(number|bigint|boolean)$/.test(typeof value);
      return type.input(isSpelled ? String(value) : value, settings);
    });
  }

  private consult(number: number): unknown {
    const value = this.samples?.[number - 1] ?? null;
    this.consulted.set(number, shapeOf(value));
    return value;
  }
}

function naturalType(value: unknown): Type {
  if (typeof value === 'number') return value === (value | 0) ? int4 : float8;
  if (typeof value === 'bigint') return int8;
  if (typeof value === 'boolean') return bool;
  if (value instanceof Date) return timestamptz;
  if (value instanceof Uint8Array) return bytea;
  if (!Array.isArray(value)) return text;
  const types = value.flat(5).flatMap((item) => (item === null ? [] : naturalType(item)));
  return (types.includes(float8) ? float8 : (types[0] ?? text)).array;
}

/** A text that is the same for values that the same types accept. */
function shapeOf(value: unknown): string {
  if (value === null || value === undefined) return 'null';
  if (value === Infinity || value === -Infinity) return 'infinity';
  if (typeof value !== 'object' || Array.isArray(value)) return naturalType(value).name;
  if (ArrayBuffer.isView(value)) return 'bytes';
  let shape = value.constructor?.name ?? '';
  for (const key in value) shape += key;
  return shape;
}
