import type { ClassOperator, OperatorClass, OperatorFamily, Type } from '@coppice/core';
import { clipName } from '../schema/array-type-name';
import type { CatalogBuilder } from './catalog-builder';
import { operatorOid } from './describe-operators';
import { handlerOf } from './handlers';
import { postgresFact, signatureKey } from './oid-space';
import { numberStrategies, type Member } from './strategies';
import { rolesOf } from './support-roles';

/** A class's place in the catalog. */
interface Placed {
  readonly opclass: OperatorClass;
  readonly method: number;
  readonly family: number;
  readonly type: number;
  /** The other type that its support functions take, if that is not its own. */
  readonly right?: number;
}

interface OperatorMember extends Member {
  readonly operator: number;
  readonly isDistance: boolean;
}

/** Fills `pg_am`, `pg_opfamily`, `pg_opclass`, `pg_amop` and `pg_amproc`. */
export function describeClasses(builder: CatalogBuilder): void {
  const { registry, types } = builder;
  for (const method of registry.methods) {
    builder.add('pg_am', {
      oid: builder.place('pg_am', method.name, method).oid,
      amname: clipName(method.name),
      amhandler: builder.function(
        handlerOf(method),
        [types.oidOf('internal')],
        types.oidOf('index_am_handler'),
      ),
    });
  }
  for (const family of registry.families) familyOid(family, builder);

  // Classes of one family may share members.
  const members = new Set<string>();
  const isNew = (key: string): boolean => members.size < members.add(key).size;
  const classes = registry.classes.flatMap((opclass) => describeClass(opclass, builder));
  for (const placed of classes) {
    describeOperatorMembers(placed, isNew, builder);
    describeSupportFunctions(placed, isNew, builder);
  }
  for (const placed of classes.flatMap((one) => acrossTypes(one, classes, builder))) {
    describeOperatorMembers(placed, isNew, builder);
    describeSupportFunctions(placed, isNew, builder);
  }
}

/**
 * A class as it would be with each other type of its B-tree family on the right. An index serves
 * such operators by what they imply for its own type.
 */
function acrossTypes(own: Placed, classes: readonly Placed[], builder: CatalogBuilder): Placed[] {
  const { opclass, family, type } = own;
  if (opclass.method !== 'btree' || builder.registry.originOf(opclass)?.object) return [];
  return classes.flatMap((other) => {
    if (other.family !== family || other.type === type) return [];
    const operand = other.opclass.type;
    const operators = ['<', '<=', '=', '>=', '>'].map((name) => ({ name, operand }));
    const exist = operators.every(
      ({ name }) =>
        builder.find('pg_operator', signatureKey(name, [type, other.type])) !== undefined,
    );
    return exist
      ? {
          ...own,
          right: other.type,
          opclass: { ...opclass, operators, supportFunctions: undefined },
        }
      : [];
  });
}

function familyName({ method, name, family = name }: OperatorClass): string {
  return `${method}/${family}`;
}

function familyOid(family: OperatorFamily, builder: CatalogBuilder): number {
  const key = `${family.method}/${family.name}`;
  const known = builder.find('pg_opfamily', key);
  if (known !== undefined) return known;
  const { oid, namespace } = builder.place('pg_opfamily', key, family);
  const opfmethod = builder.find('pg_am', family.method) ?? 0;
  builder.add('pg_opfamily', {
    oid,
    opfmethod,
    opfname: clipName(family.name),
    opfnamespace: namespace,
  });
  return oid;
}

function describeClass(opclass: OperatorClass, builder: CatalogBuilder): Placed[] {
  const key = `${opclass.method}/${opclass.name}`;
  if (builder.find('pg_opclass', key) !== undefined) return [];
  const { oid, namespace } = builder.place('pg_opclass', key, opclass);
  const method = builder.find('pg_am', opclass.method) ?? 0;
  const family = familyOid(
    { method: opclass.method, name: opclass.family ?? opclass.name },
    builder,
  );
  const type = builder.types.oidOf(opclass.type);
  const { storage } = opclass as { storage?: Type };
  builder.add('pg_opclass', {
    oid,
    opcmethod: method,
    opcname: clipName(opclass.name),
    opcnamespace: namespace,
    opcfamily: family,
    opcintype: type,
    opcdefault: opclass.default === true,
    opckeytype: storage?.array && storage !== opclass.type ? builder.types.oidOf(storage) : 0,
  });
  return [{ opclass, method, family, type }];
}

function describeOperatorMembers(
  { opclass, method, family, type }: Placed,
  isNew: (key: string) => boolean,
  builder: CatalogBuilder,
): void {
  const byOperand = new Map<number, OperatorMember[]>();
  const collect = (listed: ClassOperator, isDistance: boolean): void => {
    const { name, operand, strategy } =
      typeof listed === 'string'
        ? { name: listed, operand: opclass.type, strategy: undefined }
        : listed;
    const operator = operatorOid(name, opclass.type, operand, builder);
    const right = builder.types.oidOf(operand);
    const key = `${familyName(opclass)}/${signatureKey(name, [type, right])}`;
    if (operator === undefined || !isNew(key)) return;
    const others = byOperand.get(right) ?? [];
    byOperand.set(right, [...others, { name, key, strategy, operator, isDistance }]);
  };
  for (const listed of opclass.operators) collect(listed, false);
  for (const listed of opclass.distances ?? []) collect(listed, true);

  for (const [right, members] of byOperand) {
    const strategies = numberStrategies(opclass, members);
    for (const [at, { key, operator, isDistance }] of members.entries()) {
      builder.add('pg_amop', {
        oid: builder.oids.oidOf('pg_amop', key),
        amopfamily: family,
        amoplefttype: type,
        amoprighttype: right,
        amopstrategy: strategies[at],
        amoppurpose: isDistance ? 'o' : 's',
        amopopr: operator,
        amopmethod: method,
        amopsortfamily: isDistance ? builder.find('pg_opfamily', 'btree/float_ops') : 0,
      });
    }
  }
}

function describeSupportFunctions(
  placed: Placed,
  isNew: (key: string) => boolean,
  builder: CatalogBuilder,
): void {
  const { opclass, family, type, right = type } = placed;
  const { name: method } = builder.registry.method(opclass.method).aliasOf ?? {
    name: opclass.method,
  };
  const across = right === type ? '' : `,${right}`;
  for (const { number, hook } of rolesOf({ ...opclass, method })) {
    const key = `${familyName(opclass)}/${type}${across}/${number}`;
    if (!isNew(key)) continue;
    const named = opclass.supportFunctions?.[number] ?? postgresFact('supports', key);
    builder.add('pg_amproc', {
      oid: builder.oids.oidOf('pg_amproc', key),
      amprocfamily: family,
      amproclefttype: type,
      amprocrighttype: right,
      amprocnum: number,
      amproc: supportFunction({ ...placed, opclass: { ...opclass, method } }, hook, named, builder),
    });
  }
}

/** The function that a class or PostgreSQL names for a hook, or else one named after the class. */
function supportFunction(
  { opclass, type, right = type }: Placed,
  hook: string,
  named: string | undefined,
  builder: CatalogBuilder,
): number {
  const { types } = builder;
  const stem = opclass.name.replace(/_ops$/, '');
  if (opclass.method === 'btree')
    return builder.function(named ?? `${stem}_cmp`, [type, right], types.oidOf('int4'));
  const signature = postgresFact('signatures', named ?? '')
    ?.split(',')
    .map(Number);
  // A function may need a type that no loaded plugin brings.
  if (named && signature?.every((oid) => types.entries.some((entry) => entry.oid === oid)))
    return builder.function(named, signature.slice(1), signature[0]);
  if (opclass.method === 'hash')
    return builder.function(named ?? `${stem}_hash`, [type], types.oidOf('int4'));
  const declared = named && builder.rows('pg_proc').find(({ proname }) => proname === named);
  if (declared) return declared.oid;
  const job = hook.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  const prefix = stem.startsWith(`${opclass.method}_`) ? stem : `${opclass.method}_${stem}`;
  const internal = types.oidOf('internal');
  return builder.function(named ?? `${prefix}_${job}`, [internal], internal);
}
