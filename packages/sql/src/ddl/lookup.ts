// Finding the things that ALTER, DROP and COMMENT name.
import { parametersOf } from '@coppice/core/authoring';
import type {
  Database,
  FunctionDefinition,
  Json,
  OperatorDefinition,
  SchemaAddress,
  SchemaObject,
} from '@coppice/core';
import type { Node, ObjectType, ObjectWithArgs, TypeName } from 'libpg-query';
import { requireRelation, requireStored } from '../bind/relations';
import { resolveTypeRef } from '../bind/type-names';
import { sqlError, unsupported } from '../errors';
import { hasSignature } from '../objects/references';
import { asRoutine, inputsOf } from '../objects/routines';
import { as, each, inWords, itemsOf, nameOf, stringsOf, unqualified } from '../parse/nodes';
import type { SqlFunction } from '../types/signature';
import { givesWay } from '../types/yielding';

/** The detail of an error about a name that only a yielding plugin has. `IF EXISTS` passes it over. */
export const NOT_OWN = 'The database has none of its own by that name.';

/** The schema object behind a declaration. What a plugin or another object brings cannot be changed. */
export function objectOf<Data = Json>(
  database: Database,
  declaration: object,
  what: string,
  kind?: string,
): SchemaObject<Data> {
  const { oid } = database.registry.originOf(declaration)?.object ?? {};
  const object = database.schema.objects.find((each) => each.oid === oid);
  if (object && object.kind === (kind ?? object.kind)) return object as SchemaObject<Data>;
  const reason = object ? `${object.kind} ${object.name} requires it` : 'a plugin brings it';
  throw sqlError(
    'dependentObjectsExist',
    `cannot change or drop ${what}, because ${reason}`,
    undefined,
    {
      detail: givesWay(database.registry, declaration) ? NOT_OWN : undefined,
    },
  );
}

/** The object of a stored type, which with `kind` must be of that kind. */
export function typeObject<Data = Json>(
  database: Database,
  node: TypeName,
  kind?: string,
): SchemaObject<Data> {
  const type = resolveTypeRef(database, node);
  const isType = 'kind' in type;
  const isFirm = !givesWay(database.registry, type);
  if (kind && isFirm && (!isType || type.kind !== kind || !database.registry.findType(type.name)))
    throw sqlError('wrongObjectType', `${type.name} is not a ${kind} type`);
  const object = objectOf<Data>(database, type, `type ${type.name}`);
  if (object.name === type.name) return object;
  throw sqlError(
    'dependentObjectsExist',
    `cannot change or drop type ${type.name}, because type ${object.name} requires it`,
  );
}

/** Refuses to alter by itself a type that follows another thing: an array, or a table's row. */
export function requireAlterable(database: Database, names: readonly Node[] | undefined): void {
  const type = resolveTypeRef(database, { names: names && [...names] });
  if (!('kind' in type)) return;
  if (type.kind === 'shell')
    throw sqlError('undefinedObject', `type "${type.name}" is only a shell`);
  if (type.kind === 'array')
    throw sqlError('wrongObjectType', `cannot alter array type ${type.name}`);
  if (!database.registry.findType(type.name))
    throw sqlError('wrongObjectType', `${type.name} is a table's row type`);
}

/** The names of the types in a list. */
export function typeNames(database: Database, nodes: readonly Node[] | undefined): string[] {
  return each('TypeName', nodes).map((node) => resolveTypeRef(database, node).name);
}

/** The function or procedure with this name and signature. Without one, the name must be unique. */
export function findRoutine(
  database: Database,
  { objname, objargs, args_unspecified: isBare }: ObjectWithArgs = {},
): SqlFunction {
  const { registry } = database;
  const name = nameOf(objname);
  const types = typeNames(database, objargs);
  const isMeant = (definition: FunctionDefinition): boolean => {
    const routine = asRoutine(registry.originOf(definition)?.object)?.data;
    if (!routine) return hasSignature(definition.parameters, types);
    const inputs = inputsOf(routine);
    return [inputs, inputs.filter(({ mode }) => mode !== 'out')].some(
      (list) => list.map(({ type }) => type).join() === types.join(),
    );
  };
  const named = registry.functionsNamed(name).filter((definition) => isBare || isMeant(definition));
  const firm = named.filter((definition) => !givesWay(registry, definition));
  const found = firm.length > 0 ? firm : named;
  if (found.length > 1)
    throw sqlError('ambiguousFunction', `function name "${name}" is not unique`, undefined, {
      detail: firm.length === 0 ? NOT_OWN : undefined,
      hint: 'Give its argument types.',
    });
  if (found.length === 1) return found[0];
  throw sqlError(
    'undefinedFunction',
    `function ${name}${isBare ? '' : `(${types.join(', ')})`} does not exist`,
  );
}

/** The operator with this symbol and these operand types. */
export function findOperator(
  database: Database,
  symbol: string,
  types: readonly string[],
): OperatorDefinition {
  const { registry } = database;
  const exact = registry
    .operatorsNamed(symbol)
    .find((each) => hasSignature(parametersOf(each), types));
  if (exact) return exact;
  throw sqlError(
    'undefinedFunction',
    `operator does not exist: ${types.slice(0, -1).join()} ${symbol} ${types.at(-1)}`,
  );
}

/** The class or the family of this name. */
export function findOfMethod(
  database: Database,
  what: 'classes' | 'families',
  name: string,
  method: string,
): object {
  database.registry.method(method);
  const found = database.registry[what].find(
    (each) => each.name === name && each.method === method,
  );
  if (found) return found;
  throw sqlError(
    'undefinedObject',
    `operator ${what === 'classes' ? 'class' : 'family'} "${name}" does not exist for access method "${method}"`,
  );
}

/** The schema object that a statement names. */
export function findObject<Data = Json>(
  database: Database,
  kind: ObjectType,
  node: Node | undefined,
): SchemaObject<Data> {
  const named = as('ObjectWithArgs', node);
  switch (kind) {
    case 'OBJECT_TYPE':
    case 'OBJECT_DOMAIN':
      return typeObject(
        database,
        as('TypeName', node) ?? { names: itemsOf(node) },
        kind === 'OBJECT_DOMAIN' ? 'domain' : undefined,
      );
    case 'OBJECT_FUNCTION':
    case 'OBJECT_PROCEDURE':
    case 'OBJECT_ROUTINE': {
      const routine = findRoutine(database, named);
      const isFirm = !givesWay(database.registry, routine);
      if (isFirm && kind === (routine.procedure ? 'OBJECT_FUNCTION' : 'OBJECT_PROCEDURE')) {
        throw sqlError(
          named?.args_unspecified ? 'undefinedFunction' : 'wrongObjectType',
          `${routine.name} is not a ${inWords(kind).toLowerCase()}`,
        );
      }
      return objectOf(database, routine, `function ${routine.name}`, 'function');
    }
    case 'OBJECT_OPERATOR':
      return objectOf(
        database,
        findOperator(database, nameOf(named?.objname), typeNames(database, named?.objargs)),
        'the operator',
        'operator',
      );
    case 'OBJECT_OPCLASS':
    case 'OBJECT_OPFAMILY': {
      const [method, ...name] = stringsOf(itemsOf(node));
      const found = findOfMethod(
        database,
        kind === 'OBJECT_OPCLASS' ? 'classes' : 'families',
        unqualified(name),
        method,
      );
      // A family that nobody declared is there for its classes.
      const member = database.registry.classes.find(
        (each) => each.method === method && (each.family ?? each.name) === name.at(-1),
      );
      const isImplied =
        !database.registry.originOf(found) && member && givesWay(database.registry, member);
      return objectOf(
        database,
        isImplied ? member : found,
        `"${name.at(-1)}"`,
        kind === 'OBJECT_OPCLASS' ? 'operator class' : 'operator family',
      );
    }
    case 'OBJECT_ACCESS_METHOD': {
      const name = as('String', node)?.sval ?? '';
      return objectOf(database, database.registry.method(name), `access method ${name}`);
    }
    case 'OBJECT_CAST': {
      const [from, to] = typeNames(database, itemsOf(node));
      const cast = database.registry.casts.find(
        (each) => each.from.name === from && each.to.name === to,
      );
      if (cast) return objectOf(database, cast, 'the cast', 'cast');
      throw sqlError('undefinedObject', `cast from type ${from} to type ${to} does not exist`);
    }
    default:
      throw unsupported(`the kind of object ${inWords(kind)}`);
  }
}

/** Anything in the schema that a statement names. */
export function findAddress(
  database: Database,
  kind: ObjectType,
  node: Node | undefined,
): SchemaAddress {
  const parts = stringsOf(itemsOf(node));
  if (kind === 'OBJECT_TABLE' || kind === 'OBJECT_INDEX' || kind === 'OBJECT_SEQUENCE') {
    const name = unqualified(parts);
    requireStored(database, name);
    return {
      oid: requireRelation(
        database,
        name,
        kind === 'OBJECT_TABLE' ? 'table' : kind === 'OBJECT_INDEX' ? 'index' : 'sequence',
      ),
    };
  }
  if (kind !== 'OBJECT_COLUMN' && kind !== 'OBJECT_TABCONSTRAINT')
    return { oid: findObject(database, kind, node).oid };
  const name = parts.pop();
  if (parts.length === 0)
    throw sqlError('syntaxError', 'a column name must be qualified by its table');
  const table = database.table(unqualified(parts)).info;
  if (kind === 'OBJECT_COLUMN') return { oid: table.oid, column: name };
  const constraint = table.constraints.find((each) => each.name === name);
  if (constraint) return { oid: constraint.oid };
  throw sqlError(
    'undefinedObject',
    `constraint "${name}" for table "${table.name}" does not exist`,
  );
}
