// CREATE OPERATOR CLASS, and CREATE and ALTER OPERATOR FAMILY.
import { bool, type Database, type FunctionDefinition, type Type } from '@coppice/core';
import type {
  AlterOpFamilyStmt,
  CreateOpClassItem,
  CreateOpClassStmt,
  CreateOpFamilyStmt,
} from 'libpg-query';
import { resolveType, resolveTypeRef } from '../bind/type-names';
import { sqlError, unsupported } from '../errors';
import type { ClassData, FamilyData, MemberData } from '../objects/classes';
import { modelFor, modelsOf, supportFunctionsOf } from '../objects/models';
import { dependenciesOn, referTo } from '../objects/references';
import { each, nameOf } from '../parse/nodes';
import { findOfMethod, findOperator, findRoutine, objectOf, typeNames } from './lookup';
import type { Run } from './statement';

/** The parser's numbers for the kinds of item. */
const OPERATOR = 1;
const STORAGE = 3;

/** PostgreSQL's optional support functions that only make its own code faster. */
const SHORTCUTS = /(sortsupport|skipsupport|equalimage|triconsistent\w*)$/;

interface Member {
  readonly data: MemberData;
  readonly declaration: object;
}

function invalid(message: string): Error {
  return sqlError('invalidObjectDefinition', message);
}

function readMember(
  database: Database,
  method: string,
  item: CreateOpClassItem,
  indexed?: string,
): Member {
  const { itemtype, name, number = 0, order_family: ordering } = item;
  const role = itemtype === OPERATOR ? 'operator' : 'function';
  const { highest, orderOf } = database.registry.method(method);
  if (number < 1 || number > (highest?.[role] ?? Infinity))
    throw invalid(`invalid ${role} number ${number} for access method "${method}"`);
  if (itemtype === OPERATOR) {
    const [left = indexed, right = left] = typeNames(database, name?.objargs);
    if (left === undefined || right === undefined)
      throw sqlError(
        'syntaxError',
        'operator argument types must be specified in ALTER OPERATOR FAMILY',
      );
    const declaration = findOperator(database, nameOf(name?.objname), [left, right]);
    if (ordering)
      findOfMethod(database, 'families', nameOf(ordering), database.registry.method().name);
    if (!ordering && declaration.returns.name !== bool.name)
      throw invalid('index search operators must return boolean');
    if (ordering && !database.registry.method(method).capabilities.nearestFirst)
      throw invalid(`access method "${method}" does not support ordering operators`);
    return {
      declaration,
      data: { number, left, right, operator: declaration.name, ordering: ordering && true },
    };
  }
  const declaration = findRoutine(database, name);
  const isOrder = orderOf !== undefined && number === 1;
  if (isOrder) checkOrder(declaration);
  const implied = isOrder ? declaration.parameters.map((parameter) => parameter.name) : [];
  const [left = indexed, right = left] = item.class_args
    ? typeNames(database, item.class_args)
    : implied;
  if (left === undefined || right === undefined)
    throw invalid('associated data types must be specified for index support function');
  return {
    declaration,
    data: { number, left, right, function: referTo(database.registry, declaration) },
  };
}

function checkOrder({ parameters, returns }: FunctionDefinition): void {
  if (parameters.length !== 2 || returns.name !== 'int4')
    throw invalid('a comparison function must take two arguments, and return integer');
}

function keyOf({ operator, number, left, right }: MemberData): string {
  return `${operator === undefined ? 'function' : 'operator'} ${number}(${left}, ${right})`;
}

function findRepeat(members: readonly MemberData[]): string | undefined {
  return members.map(keyOf).find((key, at, keys) => keys.indexOf(key) < at);
}

/** CREATE OPERATOR CLASS. */
export function createClass(
  { database, connection }: Run,
  {
    opclassname,
    opfamilyname,
    amname: method = '',
    datatype,
    items: nodes,
    isDefault,
  }: CreateOpClassStmt,
): string {
  database.registry.method(method);
  const name = nameOf(opclassname);
  // As in PostgreSQL, a class that names no family gets one of its own name.
  const familyName = opfamilyname ? nameOf(opfamilyname) : name;
  if (!opfamilyname && !hasFamily(database, name, method)) saveFamily(database, name, method);
  const { registry } = database;
  const type = resolveTypeRef(database, datatype);
  const family = findOfMethod(database, 'families', familyName, method);
  const items = each('CreateOpClassItem', nodes);
  const functions = items.filter(({ itemtype }) => itemtype !== OPERATOR && itemtype !== STORAGE);
  const modelClass = modelFor(registry, method, (number, support) =>
    functions.some((item) => item.number === number && nameOf(item.name?.objname) === support),
  );
  const model = modelClass?.name;
  const hooks = supportFunctionsOf(modelClass);
  const isOwn = (item: CreateOpClassItem): boolean => {
    const name = nameOf(item.name?.objname);
    if (registry.functionsNamed(name).length > 0) return true;
    if (SHORTCUTS.test(name)) return (connection.ignore(`the support function ${name}`), false);
    return !hooks.some(([number, hook]) => number === item.number && hook === name);
  };
  const own = functions.filter(isOwn);
  if (model && own.length > 0)
    throw unsupported(
      `mixing ${findRoutine(database, own[0].name).name} with the support functions of "${model}"`,
    );

  const listed = items.filter((item) => item.itemtype === OPERATOR || own.includes(item));
  const members = listed.map((item) => readMember(database, method, item, type.name));
  const stored = items.find(({ itemtype }) => itemtype === STORAGE)?.storedtype;
  const storage: Type | undefined = stored && resolveType(database, stored).type;
  if (registry.method(method).orderOf && storage && storage.name !== type.name)
    throw invalid('the storage type of a B-tree class must be its data type');
  const repeat = findRepeat(members.map(({ data }) => data));
  if (repeat) throw invalid(`${repeat} appears more than once`);
  const rival = registry.classes.find(
    (other) =>
      other.method === method &&
      !registry.originOf(other)?.yields &&
      (other.name === name || (isDefault && other.default && other.type.name === type.name)),
  );
  if (rival)
    throw sqlError(
      'duplicateObject',
      `access method "${method}" already has the operator class "${rival.name}"`,
    );

  const [familyOid] = dependenciesOn(registry, [family]);
  const data: ClassData = {
    ...{ name, method, model, type: type.name, default: isDefault, storage: storage?.name },
    family: familyOid ?? familyName,
    members: members.map((member) => member.data),
  };
  const dependencies = dependenciesOn(registry, [
    type,
    storage,
    family,
    ...members.map(({ declaration }) => declaration),
  ]);
  database.createObject({
    kind: 'operator class',
    name: `${name} using ${method}`,
    data,
    dependencies,
  });
  return 'CREATE OPERATOR CLASS';
}

function saveFamily(database: Database, name: string, method: string): void {
  const data: FamilyData = { name, method, members: [] };
  const dependencies = dependenciesOn(database.registry, [database.registry.method(method)]);
  database.createObject({
    kind: 'operator family',
    name: `${name} using ${method}`,
    data,
    dependencies,
  });
}

function hasFamily({ registry }: Database, name: string, method: string): boolean {
  const family = registry.families.find((each) => each.name === name && each.method === method);
  if (!family) return false;
  // A family that nobody declared is implied by its classes, and gives way if they do.
  const owners = registry.originOf(family)
    ? [family]
    : registry.classes.filter(
        (each) => each.method === method && (each.family ?? each.name) === name,
      );
  return owners.some((owner) => !registry.originOf(owner)?.yields);
}

/** CREATE OPERATOR FAMILY. */
export function createFamily(
  { database }: Run,
  { opfamilyname, amname }: CreateOpFamilyStmt,
): string {
  const [name, method] = [nameOf(opfamilyname), database.registry.method(amname).name];
  if (hasFamily(database, name, method))
    throw sqlError(
      'duplicateObject',
      `operator family "${name}" for access method "${method}" already exists`,
    );
  saveFamily(database, name, method);
  return 'CREATE OPERATOR FAMILY';
}

/** ALTER OPERATOR FAMILY … ADD and DROP. */
export function alterFamily(
  { database }: Run,
  { opfamilyname, amname: method = '', items: nodes, isDrop }: AlterOpFamilyStmt,
): string {
  const name = nameOf(opfamilyname);
  const { oid, data, dependencies } = objectOf<FamilyData>(
    database,
    findOfMethod(database, 'families', name, method),
    `operator family "${name}"`,
    'operator family',
  );
  const items = each('CreateOpClassItem', nodes);
  if (isDrop) {
    const keys = items.map(({ itemtype, number = 0, class_args: types }) => {
      const [left, right = left] = typeNames(database, types);
      return keyOf({ number, left, right, operator: itemtype === OPERATOR ? '' : undefined });
    });
    const missing = keys.find((key) => !data.members.map(keyOf).includes(key));
    if (missing)
      throw sqlError('undefinedObject', `${missing} does not exist in operator family "${name}"`);
    database.updateObject(oid, {
      data: { ...data, members: data.members.filter((member) => !keys.includes(keyOf(member))) },
    });
  } else {
    if (items.some(({ itemtype }) => itemtype === STORAGE))
      throw sqlError('syntaxError', 'STORAGE cannot be specified in ALTER OPERATOR FAMILY');
    // pg_dump adds a class's optional support functions here, but they come with its model.
    const hooks = modelsOf(database.registry, method).flatMap(supportFunctionsOf);
    const isHook = ({ itemtype, number, name: named }: CreateOpClassItem): boolean => {
      const support = nameOf(named?.objname);
      if (itemtype === OPERATOR || database.registry.functionsNamed(support).length > 0)
        return false;
      return (
        SHORTCUTS.test(support) || hooks.some((hook) => hook[0] === number && hook[1] === support)
      );
    };
    const added = items
      .filter((item) => !isHook(item))
      .map((item) => readMember(database, method, item));
    const members = [...data.members, ...added.map((member) => member.data)];
    const classes = database.schema.objects
      .map((object) => object.data as ClassData | null)
      .filter((each) => each?.family === oid);
    const repeat = findRepeat([...members, ...classes.flatMap((each) => each?.members ?? [])]);
    if (repeat)
      throw sqlError('duplicateObject', `${repeat} already exists in operator family "${name}"`);
    const needs = dependenciesOn(
      database.registry,
      added.map(({ declaration }) => declaration),
    );
    database.updateObject(oid, {
      data: { ...data, members },
      dependencies: [...dependencies, ...needs],
    });
  }
  return 'ALTER OPERATOR FAMILY';
}
