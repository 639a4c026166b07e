// The kinds of stored type that SQL brings: shells, composites, domains and base types.
import { defineType } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import type { CompiledExpression, Expression, ObjectKind, Type } from '@coppice/core';
import { sqlError } from '../errors';
import { domainType, rulesOf } from '../types/domain';
import { compositeType } from '../types/record';
import { lazyFunction, renamedIn, renamedType, shellType, type FunctionRef } from './references';

/** A field of a stored composite type. */
export type FieldData = {
  readonly name: string;
  readonly number: number;
  readonly type: string;
  readonly modifier?: readonly number[];
  readonly collation?: string;
};

/** A composite type. `numbered` counts its dropped fields too, whose numbers are not used again. */
export type CompositeData = { readonly fields: readonly FieldData[]; readonly numbered: number };

/** A domain. In its checks, the value is the column `value`. */
export type DomainData = {
  readonly base: string;
  readonly modifier?: readonly number[];
  readonly collation?: string;
  readonly notNull?: boolean;
  /** The name of that constraint, if it was given one. */
  readonly notNullName?: string;
  readonly default?: Expression;
  readonly checks: readonly { readonly name: string; readonly check: Expression }[];
};

/** A base type. Its values are kept as those of `storage`, the type that its input function makes. */
export type BaseTypeData = {
  readonly storage: string;
  readonly input: FunctionRef;
  readonly output: FunctionRef;
  readonly category?: string;
  readonly preferred?: boolean;
  readonly delimiter?: string;
  /** The text form of the value of a column that has no default of its own. */
  readonly default?: string;
};

/** Keeps the names that `CREATE TYPE name` reserves. */
export const shellKind: ObjectKind = {
  name: 'shell',
  standsAlone: true,
  revive: ({ name }) => ({ types: [shellType(name)] }),
};

/** Keeps composite types. */
export const compositeKind: ObjectKind<CompositeData> = {
  name: 'composite',
  standsAlone: true,
  revive({ name, data }, { registry }) {
    const fields = data.fields.map((field) => {
      return {
        ...field,
        type: registry.type(field.type),
        collation: registry.collation(field.collation),
      };
    });
    return { types: [compositeType(name, fields)] };
  },
  renameType: (data, from, to) => ({
    ...data,
    fields: data.fields.map((field) => ({ ...field, type: renamedType(field.type, from, to) })),
  }),
};

/** Keeps domains. */
export const domainKind: ObjectKind<DomainData> = {
  name: 'domain',
  standsAlone: true,
  revive({ name, data }, { registry, database }) {
    const base = registry.type(data.base);
    const inherited = rulesOf(base);
    let tests: CompiledExpression[] | undefined;
    const admit = (given: unknown): unknown => {
      let value = inherited ? inherited.admit(given) : given;
      if (value === null && data.notNull)
        throw sqlError('notNullViolation', `domain ${name} does not allow null values`);
      if (value !== null && data.modifier && base.modifier)
        value = base.modifier.apply(value, data.modifier, false);
      tests ??= data.checks.map(({ check }) =>
        database.compile(check, [{ name: 'value', type: base }]),
      );
      const broken = data.checks[tests.findIndex((test) => test.evaluate([value]) === false)];
      if (!broken) return value;
      const message = `value for domain ${name} violates check constraint "${broken.name}"`;
      const detail = `The value is ${value === null ? 'NULL' : show(base.format(value))}.`;
      throw sqlError('checkViolation', message, undefined, { constraint: broken.name, detail });
    };
    const { notNull = inherited?.notNull ?? false, collation = inherited?.collation } = data;
    return {
      types: [
        domainType(name, base, {
          admit,
          notNull,
          collation,
          modifier: data.modifier,
          default: data.default ?? inherited?.default,
        }),
      ],
    };
  },
  renameType: (data, from, to) => ({
    ...data,
    base: renamedType(data.base, from, to),
    default: renamedIn(data.default, from, to),
    checks: data.checks.map(({ name, check }) => ({ name, check: renamedIn(check, from, to) })),
  }),
};

/** Keeps base types. They have no order or operator until SQL gives them some. */
export const baseTypeKind: ObjectKind<BaseTypeData> = {
  name: 'base type',
  standsAlone: true,
  revive({ name, data }, { registry, database }) {
    const storage = registry.type(data.storage);
    const { width, encode, decode, send, receive, accepts, present } = storage;
    const [read, write] = [data.input, data.output].map((each) =>
      lazyFunction(registry, database, each, () => storage),
    );
    const { category, preferred, delimiter } = data;
    const definition = {
      name,
      category,
      preferred,
      delimiter,
      storage,
      parts: [storage],
      defaultText: data.default,
    };
    const type: Type = defineType<unknown>({
      ...definition,
      ...{ width, encode, decode, send, receive, accepts, present },
      parse: (text) => read(text),
      format: (value) => write(value) as string,
      from: (input, settings) => read(write(storage.input(input, settings))),
    });
    return { types: [type] };
  },
  renameType: (data, from, to) => ({ ...data, storage: renamedType(data.storage, from, to) }),
};
