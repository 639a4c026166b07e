// The select list: what each item stands for, and what its column is called.
import type { Node } from 'libpg-query';
import {
  as,
  dispatch,
  each,
  itemsOf,
  kindOf,
  locationOf,
  stringsOf,
  type Handlers,
} from '../parse/nodes';
import { bindIndirection, expandStar, namedFields } from './references';
import type { NamedValue, Scope } from './scope';

/** Binds an item of a list in which `t.*` and `(row).*` stand for several values. */
export function bindExpanding(scope: Scope, node: Node, alias?: string): NamedValue[] {
  const reference = as('ColumnRef', node);
  if (reference && as('A_Star', reference.fields?.at(-1))) return expandStar(scope, reference);
  const { arg, indirection = [] } = as('A_Indirection', node) ?? {};
  if (as('A_Star', indirection.at(-1))) {
    return namedFields(
      bindIndirection(scope, scope.bind(arg), indirection.slice(0, -1)),
      locationOf(arg),
    );
  }
  return [{ name: alias ?? columnName(node), value: scope.bind(node) }];
}

/** Binds a select list or a RETURNING list. */
export function bindTargets(scope: Scope, nodes: readonly Node[] | undefined): NamedValue[] {
  return each('ResTarget', nodes).flatMap(({ val, name }) =>
    bindExpanding(scope, val as Node, name),
  );
}

/** A name for a column, and whether it is better than that of a cast around it. */
type Naming = readonly [name: string, isStrong: boolean] | undefined;

const strong = (name: string | undefined): Naming =>
  name === undefined ? undefined : [name, true];

const orElse = (inner: Naming, name: string | undefined): Naming =>
  inner?.[1] || name === undefined ? inner : [name, false];

const NAMINGS: Handlers<undefined, Naming> = {
  ColumnRef: (_, { fields }) => strong(stringsOf(fields).at(-1)),
  A_Indirection: (_, { arg, indirection }) => strong(stringsOf(indirection).at(-1)) ?? naming(arg),
  FuncCall: (_, { funcname }) => strong(stringsOf(funcname).at(-1)),
  A_Expr: (_, { kind }) => strong(kind === 'AEXPR_NULLIF' ? 'nullif' : undefined),
  TypeCast: (_, { arg, typeName }) => orElse(naming(arg), stringsOf(typeName?.names).at(-1)),
  CollateClause: (_, { arg }) => naming(arg),
  CaseExpr: (_, { defresult }) => orElse(naming(defresult), 'case'),
  A_ArrayExpr: () => strong('array'),
  RowExpr: () => strong('row'),
  CoalesceExpr: () => strong('coalesce'),
  MinMaxExpr: (_, { op }) => strong(op === 'IS_GREATEST' ? 'greatest' : 'least'),
  SQLValueFunction: (_, { op = '' }) => strong(op.replace(/^SVFOP_|_N$/g, '').toLowerCase()),
  SubLink(_, { subLinkType, subselect }) {
    if (subLinkType === 'EXISTS_SUBLINK') return strong('exists');
    if (subLinkType === 'ARRAY_SUBLINK') return strong('array');
    if (subLinkType !== 'EXPR_SUBLINK') return undefined;
    let select = as('SelectStmt', subselect);
    while (select?.larg) select = select.larg;
    if (itemsOf(select?.valuesLists?.[0]).length > 0) return strong('column1');
    const [target] = each('ResTarget', select?.targetList);
    return strong(target?.name ?? columnName(target?.val));
  },
};

function naming(node: Node | undefined): Naming {
  return node && kindOf(node) in NAMINGS ? dispatch(NAMINGS, undefined, node) : undefined;
}

/** The name that PostgreSQL gives the column of an expression. */
export function columnName(node: Node | undefined, otherwise = '?column?'): string {
  return naming(node)?.[0] ?? otherwise;
}
