// Stored operator classes and families.
import { isPattern } from '@coppice/core/authoring';
import type {
  ClassOperator,
  ObjectKind,
  OperatorClass,
  Registry,
  RevivalContext,
  Type,
} from '@coppice/core';
import { sqlError, unsupported } from '../errors';
import { modelsOf } from './models';
import { findFunction, lazyFunction, renamedType, typeNamed, type FunctionRef } from './references';

/** An operator under its strategy number, or a function under its support number. */
export type MemberData = {
  readonly number: number;
  readonly left: string;
  readonly right: string;
  readonly operator?: string;
  /** Whether the operator is a distance to order by. */
  readonly ordering?: boolean;
  readonly function?: FunctionRef;
};

/** A family, with the members that were added to it rather than to one of its classes. */
export type FamilyData = {
  readonly name: string;
  readonly method: string;
  readonly members: readonly MemberData[];
};

/** A class. With a `model`, it has the hooks of that built-in class, and operators of its own choice. */
export type ClassData = FamilyData & {
  readonly type: string;
  readonly default?: boolean;
  readonly storage?: string;
  readonly model?: string;
  /** Its family: a stored one by its OID, any other by its name. */
  readonly family?: number | string;
};

function renameMembers<Data extends FamilyData>(data: Data, from: string, to: string): Data {
  const members = data.members.map((member) => ({
    ...member,
    left: renamedType(member.left, from, to),
    right: renamedType(member.right, from, to),
  }));
  return { ...data, members };
}

/** Keeps operator families. */
export const familyKind: ObjectKind<FamilyData> = {
  name: 'operator family',
  standsAlone: true,
  revive: ({ data: { name, method } }) => ({ families: [{ name, method }] }),
  renameType: renameMembers,
};

/** Keeps operator classes. Like any class, one sleeps while its method is not loaded. */
export const classKind: ObjectKind<ClassData> = {
  name: 'operator class',
  standsAlone: true,
  revive: ({ data }, context) => ({
    classes: context.registry.methods.some(({ name }) => name === data.method)
      ? [assemble(data, context)]
      : [],
  }),
  renameType: (data, from, to) => ({
    ...renameMembers(data, from, to),
    type: renamedType(data.type, from, to),
    storage: data.storage && renamedType(data.storage, from, to),
  }),
};

/** The stored family that a class belongs to. */
export function familyOf(registry: Registry, { family }: ClassData): FamilyData | undefined {
  const objects =
    typeof family === 'number'
      ? registry.families.map((each) => registry.originOf(each)?.object)
      : [];
  return objects.find((object) => object?.oid === family)?.data as FamilyData | undefined;
}

function assemble(
  data: ClassData,
  { registry, database }: Omit<RevivalContext, 'committed'>,
): OperatorClass {
  const family = familyOf(registry, data);
  const members = [...data.members, ...(family?.members ?? [])].filter(
    ({ left }) => left === data.type,
  );
  const type = typeNamed(registry, data.type);
  const listed = (isDistance: boolean): ClassOperator[] =>
    members.flatMap(({ operator, right, number, ordering = false }) => {
      return operator && ordering === isDistance
        ? { name: operator, operand: typeNamed(registry, right), strategy: number }
        : [];
    });
  const functions = members.flatMap(({ number, right, function: reference }) =>
    reference && right === data.type ? { number, reference } : [],
  );
  const opclass: OperatorClass = {
    name: data.name,
    method: data.method,
    type,
    default: data.default,
    family: family?.name ?? (data.family as string | undefined),
    operators: listed(false),
    distances: listed(true),
  };
  const method = registry.method(data.method);
  if (data.model !== undefined) {
    const generic = modelsOf(registry, data.method).find(
      (each) => each.name === data.model && each.type.name === type.name,
    );
    if (!generic && isPattern(type))
      throw unsupported(`a class for ${type.name} with the support functions of "${data.model}"`);
    const { name } = method.aliasOf ?? method;
    return modelledOn(generic ?? registry.operatorClass(name, type as Type, data.model), opclass);
  }

  if (!method.assembleClass)
    throw unsupported(`CREATE OPERATOR CLASS for access method "${method.name}"`);
  const storage = data.storage === undefined ? undefined : registry.type(data.storage);
  const actual = (): Type => {
    if (isPattern(type))
      throw unsupported(`a polymorphic support function in a class for ${type.name}`);
    return type;
  };
  const names = functions.map(({ number, reference }) => [
    number,
    findFunction(registry, reference)?.name ?? reference.name,
  ]);
  const support = new Map(
    functions.map(({ number, reference }) => [
      number,
      lazyFunction(registry, database, reference, actual),
    ]),
  );
  const outline = { ...opclass, supportFunctions: Object.fromEntries(names) };
  const assembled = method.assembleClass(outline, support, storage);
  // The hook knows its method only by the name that its plugin gave it.
  return method.aliasOf ? { ...assembled, method: method.name } : assembled;
}

function modelledOn(model: OperatorClass, own: OperatorClass): OperatorClass {
  const keysOf = ({ type, operators, distances = [] }: OperatorClass): string[] =>
    [...operators, ...distances].map((each) =>
      typeof each === 'string' ? `${each} ${type.name}` : `${each.name} ${each.operand.name}`,
    );
  const stray = keysOf(own).find((key) => !keysOf(model).includes(key));
  if (stray === undefined) return { ...model, oid: undefined, ...own };
  const message = `the support functions of "${model.name}" know nothing of the operator ${stray}`;
  throw sqlError('invalidObjectDefinition', message);
}
