import { supportRoles } from '../live/support-roles';
import type { SystemRow } from '../live/system-catalogs';
import type { CatalogView } from './catalog-view';

type OperatorRow = SystemRow<'pg_operator'>;

/** The support numbers that classes of PostgreSQL's other methods must have. */
const REQUIRED_ELSEWHERE = /* @__PURE__ */ new Map([['brin', [1, 2, 3, 4]]]);

function describe({ oprname, oprleft, oprright }: OperatorRow, catalog: CatalogView): string {
  return `${oprname}(${oprleft ? catalog.typeName(oprleft) : 0},${catalog.typeName(oprright)})`;
}

export function* operatorFunctions(catalog: CatalogView): Iterable<string> {
  for (const operator of catalog.rows('pg_operator')) {
    const { oprleft, oprright, oprresult, oprcode } = operator;
    if (oprcode === 0) yield `operator ${describe(operator, catalog)} is named, but never declared`;
    const found = catalog.get('pg_proc', oprcode);
    if (!found) continue;
    const operands = oprleft === 0 ? [oprright] : [oprleft, oprright];
    const takes =
      operands.length === found.proargtypes.length &&
      operands.every((oid, at) => catalog.fits(oid, found.proargtypes[at]));
    if (takes && catalog.fits(found.prorettype, oprresult)) continue;
    yield `operator ${describe(operator, catalog)} does not fit its function ${catalog.signature(found)}`;
  }
}

export function commutators(catalog: CatalogView): Iterable<string> {
  return partners(catalog, 'oprcom', 'commutator', (one, other) => {
    if (one.oprleft !== other.oprright || one.oprright !== other.oprleft) {
      return 'does not take the same operands, swapped';
    }
    return one.oprresult === other.oprresult ? undefined : 'returns another type';
  });
}

export function negators(catalog: CatalogView): Iterable<string> {
  return partners(catalog, 'oprnegate', 'negator', (one, other) => {
    if (one === other) return 'is itself';
    if (one.oprleft !== other.oprleft || one.oprright !== other.oprright) {
      return 'does not take the same operands';
    }
    const areTests = [one, other].every(({ oprresult }) => catalog.typeName(oprresult) === 'bool');
    return areTests ? undefined : 'cannot negate it, as both must return bool';
  });
}

function* partners(
  catalog: CatalogView,
  column: 'oprcom' | 'oprnegate',
  role: string,
  faultOf: (one: OperatorRow, other: OperatorRow) => string | undefined,
): Iterable<string> {
  for (const one of catalog.rows('pg_operator')) {
    const other = catalog.get('pg_operator', one[column]);
    if (!other || one.oprcode === 0 || other.oprcode === 0) continue;
    const fault = other[column] === one.oid ? faultOf(one, other) : 'does not link back to it';
    if (fault) {
      yield `the ${role} of ${describe(one, catalog)} is ${describe(other, catalog)}, which ${fault}`;
    }
  }
}

export function* classOperators(catalog: CatalogView): Iterable<string> {
  const seen = new Set<string>();
  for (const member of catalog.rows('pg_amop')) {
    const { amopfamily, amoplefttype, amoprighttype, amopstrategy, amoppurpose } = member;
    const family = catalog.get('pg_opfamily', amopfamily);
    const operator = catalog.get('pg_operator', member.amopopr);
    if (!family || !operator) continue;
    const subject = `operator ${describe(operator, catalog)} in family ${family.opfname}`;
    const slot = [amopfamily, amoplefttype, amoprighttype, amopstrategy].join();
    if (seen.has(slot)) yield `${subject} shares strategy ${amopstrategy} with another`;
    seen.add(slot);
    if (member.amopmethod !== family.opfmethod) yield `${subject} is listed under another method`;
    if (
      !catalog.fits(amoplefttype, operator.oprleft) ||
      !catalog.fits(amoprighttype, operator.oprright)
    ) {
      yield `${subject} is listed for other types`;
    }
    if (amoppurpose === 's' && catalog.typeName(operator.oprresult) !== 'bool') {
      yield `${subject} is searched by, but does not return bool`;
    }
  }
}

export function* supportFunctions(catalog: CatalogView): Iterable<string> {
  const present = new Set(
    catalog
      .rows('pg_amproc')
      .map((row) =>
        [row.amprocfamily, row.amproclefttype, row.amprocrighttype, row.amprocnum].join(),
      ),
  );
  for (const { opcname, opcmethod, opcfamily, opcintype } of catalog.rows('pg_opclass')) {
    const method = catalog.get('pg_am', opcmethod)?.amname ?? '';
    const roles = supportRoles(method)?.filter(({ required }) => required);
    for (const number of roles?.map((role) => role.number) ??
      REQUIRED_ELSEWHERE.get(method) ??
      []) {
      if (present.has([opcfamily, opcintype, opcintype, number].join())) continue;
      yield `class ${method}/${opcname} lacks support function ${number}`;
    }
  }
}
