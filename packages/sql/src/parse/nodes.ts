// The parser wraps a node as `{ Kind: fields }`, and leaves out fields that are 0, false or empty.
import type { DefElem, Node, RangeVar } from 'libpg-query';
import { sqlError, unsupported, type Location } from '../errors';

type KindOf<Wrapped> = Wrapped extends unknown ? keyof Wrapped : never;

/** The name of a kind of node. */
export type NodeKind = KindOf<Node>;

/** The fields of a node of one kind. */
export type Fields<Kind extends NodeKind> = Extract<Node, Record<Kind, unknown>>[Kind];

/** A function for each of some kinds of node. */
export type Handlers<Context, Result> = {
  readonly [Kind in NodeKind]?: (context: Context, node: Fields<Kind>) => Result;
};

/** The namespaces that exist. Names are unique across all of them. */
export const NAMESPACES: readonly string[] = ['pg_catalog', 'public', 'pg_temp'];

/** The kind of a node. */
export function kindOf(node: Node): NodeKind {
  return Object.keys(node)[0] as NodeKind;
}

/** The fields of a node, if it is of this kind. */
export function as<Kind extends NodeKind>(
  kind: Kind,
  node: Node | undefined,
): Fields<Kind> | undefined {
  return (node as Partial<Record<Kind, Fields<Kind>>> | undefined)?.[kind];
}

/** The fields of those nodes of a list that are of this kind. */
export function each<Kind extends NodeKind>(
  kind: Kind,
  nodes: readonly Node[] = [],
): Fields<Kind>[] {
  return nodes.map((node) => as(kind, node)).filter((fields) => fields !== undefined);
}

/** The items of a list node. Any other node is a list of one. */
export function itemsOf(node: Node | undefined): Node[] {
  if (node === undefined) return [];
  return 'List' in node ? (node.List.items ?? []) : [node];
}

/** Calls the handler for a node's kind. A kind without one is error 0A000. */
export function dispatch<Context, Result>(
  handlers: Handlers<Context, Result>,
  context: Context,
  node: Node,
): Result {
  const kind = kindOf(node);
  const handler = handlers[kind] as ((context: Context, node: unknown) => Result) | undefined;
  if (handler) return handler(context, as(kind, node));
  throw unsupported(inWords(kind), locationOf(node));
}

/** The parser's names that do not spell their SQL. */
const SPELLINGS: Readonly<Record<string, string>> = {
  ViewStmt: 'CREATE VIEW',
  CreateTrigStmt: 'CREATE TRIGGER',
  RuleStmt: 'CREATE RULE',
  CreateAmStmt: 'CREATE ACCESS METHOD',
  CreateStatsStmt: 'CREATE STATISTICS',
  AlterObjectSchemaStmt: 'ALTER … SET SCHEMA',
  AlterTypeStmt: 'ALTER TYPE … SET',
  GrantStmt: 'GRANT or REVOKE',
  CreatedbStmt: 'CREATE DATABASE',
  DropdbStmt: 'DROP DATABASE',
  AT_DisableTrigAll: 'DISABLE TRIGGER ALL',
  AT_EnableTrigAll: 'ENABLE TRIGGER ALL',
  AT_SetTableSpace: 'SET TABLESPACE',
  GroupingSet: 'ROLLUP, CUBE or GROUPING SETS',
  RangeTableSample: 'TABLESAMPLE',
};

/** One of the parser's names as SQL words: `CreateSchemaStmt` is `CREATE SCHEMA`. */
export function inWords(name: string): string {
  if (Object.hasOwn(SPELLINGS, name)) return SPELLINGS[name];
  const bare = name.replace(/^(AT|OBJECT|CONSTR|SVFOP|TRANS_STMT)_|(Stmt|Expr)$/g, '');
  return bare.replace(/(?<=[a-z])(?=[A-Z])|_/g, ' ').toUpperCase();
}

/** Where a node starts. */
export function locationOf(node: Node | undefined): Location {
  return node && (Object.values(node)[0] as { location?: number } | undefined)?.location;
}

/** The texts of a list of string nodes. */
export function stringsOf(nodes: readonly Node[] | undefined): string[] {
  return each('String', nodes).map(({ sval = '' }) => sval);
}

/** A name without its namespace, which must be one that exists. */
export function unqualified(parts: readonly string[], location?: Location): string {
  if (parts.length > 2) throw unsupported(`the cross-database name ${parts.join('.')}`, location);
  if (parts.length === 2 && parts[0] === 'information_schema')
    throw unsupported('information_schema', location);
  if (parts.length === 2 && !NAMESPACES.includes(parts[0])) {
    throw sqlError('invalidSchemaName', `schema "${parts[0]}" does not exist`, location);
  }
  return parts[parts.length - 1];
}

/** The name that a list of string nodes spells. */
export function nameOf(nodes: readonly Node[] | undefined, location?: Location): string {
  return unqualified(stringsOf(nodes), location);
}

/** The name of a table, an index or a sequence. */
export function relationName(relation: RangeVar = {}): string {
  const { catalogname, schemaname, relname, location } = relation;
  const parts = [catalogname, schemaname, relname].filter((part) => part !== undefined);
  return unqualified(parts, location);
}

/** The value of an option as text. An option without one is `true`. */
export function optionText({ arg }: DefElem): string {
  if (arg === undefined) return 'true';
  if ('TypeName' in arg) return nameOf(arg.TypeName.names);
  return 'List' in arg ? nameOf(arg.List.items) : literalText(arg);
}

/** The text of a string, a number or a truth value. */
export function literalText(node: Node): string {
  if ('String' in node) return node.String.sval ?? '';
  if ('Integer' in node) return String(node.Integer.ival ?? 0);
  if ('Float' in node) return node.Float.fval ?? '';
  if ('Boolean' in node) return String(node.Boolean.boolval ?? false);
  if (!('A_Const' in node)) throw sqlError('syntaxError', 'expected a constant', locationOf(node));
  const { sval, ival, fval, boolval } = node.A_Const;
  if (ival) return literalText({ Integer: ival });
  return boolval ? literalText({ Boolean: boolval }) : (sval?.sval ?? fval?.fval ?? '');
}

/** The value of an option that is on or off. */
export function optionFlag(option: DefElem | undefined): boolean {
  const text = option ? optionText(option).toLowerCase() : 'off';
  if (['true', 'on', '1'].includes(text)) return true;
  if (['false', 'off', '0'].includes(text)) return false;
  throw sqlError('syntaxError', `${option?.defname} requires a Boolean value`, option?.location);
}

/** A statement's options by name. One that is repeated, or not among `known`, is error 42601. */
export function optionsOf(
  nodes: readonly Node[] | undefined,
  known: readonly string[],
): Map<string, DefElem> {
  const options = new Map<string, DefElem>();
  for (const option of each('DefElem', nodes)) {
    const { defname = '', location } = option;
    if (!known.includes(defname)) {
      const detail = `Valid options are ${known.join(', ')}.`;
      throw sqlError('syntaxError', `option "${defname}" not recognized`, location, { detail });
    }
    if (options.has(defname)) {
      throw sqlError('syntaxError', `conflicting or redundant option "${defname}"`, location);
    }
    options.set(defname, option);
  }
  return options;
}
