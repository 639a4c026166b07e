import {
  anyarray,
  anyelement,
  CoppiceError,
  int4,
  int8,
  SqlState,
  type CallSite,
  type FunctionDefinition,
  type Implementation,
  type TypePattern,
} from '@coppice/core';
import { baseOf, extendHash } from '@coppice/core/authoring';
import type { EnumType } from './enum-type';

/** Any enum; the same one wherever it stands in a signature, and the same as `anyelement`. */
export const anyenum: TypePattern = {
  name: 'anyenum',
  oid: 3500,
  match: (type) =>
    type.kind === 'enum' ? { ...anyelement.match(type), anyenum: type } : undefined,
};

/** Binds code that needs the enum of its call. */
function withEnum(make: (type: EnumType) => Implementation): (site: CallSite) => Implementation {
  return ({ argumentTypes }) => make(baseOf(argumentTypes[0]) as EnumType);
}

// Labels leave through `parse`, which refuses those that are not committed.
function labelAt(type: EnumType, position: number): string {
  const label = type.labels.at(position);
  if (label !== undefined) return type.parse(label);
  throw new CoppiceError(SqlState.notInPrerequisiteState, `enum ${type.name} has no labels`);
}

function labelsBetween(type: EnumType, first: string | null, last: string | null): string[] {
  const { labels } = type;
  const start = first === null ? 0 : labels.indexOf(first);
  const end = last === null ? labels.length : labels.indexOf(last) + 1;
  return labels.slice(start, end).map((label) => type.parse(label));
}

/** The functions of all enums, beyond their comparisons. */
export function enumFunctions(): FunctionDefinition[] {
  const one = [anyenum];
  const two = [anyenum, anyenum];
  // These look only at the type of a NULL argument, and change when a label is added.
  const ofLabels = { strict: false, volatility: 'stable' } as const;
  return [
    {
      ...ofLabels,
      name: 'enum_first',
      parameters: one,
      returns: anyenum,
      bind: withEnum((type) => () => labelAt(type, 0)),
    },
    {
      ...ofLabels,
      name: 'enum_last',
      parameters: one,
      returns: anyenum,
      bind: withEnum((type) => () => labelAt(type, -1)),
    },
    {
      ...ofLabels,
      name: 'enum_range',
      parameters: one,
      returns: anyarray,
      bind: withEnum((type) => () => labelsBetween(type, null, null)),
    },
    {
      ...ofLabels,
      name: 'enum_range',
      parameters: two,
      returns: anyarray,
      bind: withEnum((type) => (first, last) => labelsBetween(type, first, last)),
    },
    {
      name: 'enum_cmp',
      parameters: two,
      returns: int4,
      bind: withEnum((type) => (a, b) => Math.sign(type.compare(a, b))),
    },
    {
      name: 'enum_smaller',
      parameters: two,
      returns: anyenum,
      bind: withEnum((type) => (a, b) => (type.compare(a, b) < 0 ? a : b)),
    },
    {
      name: 'enum_larger',
      parameters: two,
      returns: anyenum,
      bind: withEnum((type) => (a, b) => (type.compare(a, b) > 0 ? a : b)),
    },
    { name: 'hashenum', parameters: one, returns: int4, bind: withEnum((type) => type.hash) },
    {
      name: 'hashenumextended',
      parameters: [anyenum, int8],
      returns: int8,
      bind: withEnum((type) => (label, seed) => extendHash(type.hash(label), seed)),
    },
  ];
}
