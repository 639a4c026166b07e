// Stored operators and casts, each a new face for a function.
import { bindFunction, throughText } from '@coppice/core/authoring';
import type { Callable, CastDefinition, ObjectKind, Registry } from '@coppice/core';
import type { SqlFunction } from '../types/signature';
import {
  findFunction,
  renamedType,
  requireFunction,
  typeNamed,
  type FunctionRef,
} from './references';

/** An operator. Its object's name is made from its symbol and its operand types. */
export type OperatorData = {
  readonly symbol: string;
  readonly left?: string;
  readonly right: string;
  readonly returns: string;
  readonly function: FunctionRef;
  readonly commutator?: string;
  readonly negator?: string;
};

/** A cast: by a function, through the text form, or of a value as it is. */
export type CastData = {
  readonly from: string;
  readonly to: string;
  readonly context: NonNullable<CastDefinition['context']>;
  readonly function?: FunctionRef;
  readonly inout?: boolean;
};

function calling(
  registry: Registry,
  reference: FunctionRef,
): Callable & Pick<SqlFunction, 'writes'> {
  const { strict, volatility, writes, revision }: Partial<SqlFunction> =
    findFunction(registry, reference) ?? {};
  return {
    strict,
    volatility,
    writes,
    revision,
    bind: (site) => bindFunction(requireFunction(registry, reference), site),
  };
}

/** Keeps operators. */
export const operatorKind: ObjectKind<OperatorData> = {
  name: 'operator',
  standsAlone: true,
  revive({ data }, { registry }) {
    const { symbol: name, commutator, negator } = data;
    const [right, returns] = [data.right, data.returns].map((type) => typeNamed(registry, type));
    const left = data.left === undefined ? undefined : typeNamed(registry, data.left);
    const alias = findFunction(registry, data.function)?.name;
    return {
      operators: [
        {
          name,
          left,
          right,
          returns,
          commutator,
          negator,
          function: alias,
          ...calling(registry, data.function),
        },
      ],
    };
  },
  renameType: (data, from, to) => ({
    ...data,
    left: data.left && renamedType(data.left, from, to),
    right: renamedType(data.right, from, to),
    returns: renamedType(data.returns, from, to),
  }),
};

/** Keeps casts. */
export const castKind: ObjectKind<CastData> = {
  name: 'cast',
  standsAlone: true,
  revive({ data }, { registry }) {
    const plain = data.inout ? throughText : { call: (value: unknown) => value };
    const code = data.function ? calling(registry, data.function) : plain;
    return {
      casts: [
        {
          from: registry.type(data.from),
          to: registry.type(data.to),
          context: data.context,
          ...code,
        },
      ],
    };
  },
  renameType: (data, from, to) => ({
    ...data,
    from: renamedType(data.from, from, to),
    to: renamedType(data.to, from, to),
  }),
};
