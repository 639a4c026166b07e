import type { Callable, Database, Registry, Type } from '@coppice/core';
import type { Node, WindowDef } from 'libpg-query';
import { sqlError, type Location } from '../errors';
import type { SqlFunction } from '../types/signature';
import { referencesOf } from './expressions';
import type { Parameters } from './parameters';
import type {
  AggregateCall,
  ColumnRef,
  CommonTable,
  Expr,
  FunctionsItem,
  Query,
  TableItem,
  WindowCall,
} from './tree';

/** The slot that holds the parameters. */
export const PARAMETER_SLOT = 0;

/** The entry points of the binder, through which its parts call each other. */
export interface Binder {
  expression(scope: Scope, node: Node): Expr;
  /** Binds a query in a new level of names. Untyped literals in its result stay so if asked. */
  query(parent: Scope, node: Node, keepUnknown?: boolean): Query;
}

/** What binding learns about one whole statement. */
export class BindContext {
  /** How many slots its frame needs. */
  slots = PARAMETER_SLOT + 1;
  /** Its tables, by slot. */
  readonly tables = new Map<number, TableItem>();
  /** Its WITH queries that write, which run whether or not they are read. */
  readonly writers: CommonTable[] = [];
  /** Whether it calls a function that may write. */
  callsWriter = false;
  /** Whether it has FOR UPDATE or the like, and so needs the turn to write. */
  locksRows = false;
  /** Whether it calls a routine that must see the tables as they were when it began. */
  callsReader = false;
  /** Whether the binding holds only for now, as that of `'today'::date` does. */
  isFleeting = false;
  /** The name of the function whose body this is, which may qualify its parameters. */
  routine?: string;

  constructor(
    readonly database: Database,
    readonly parameters: Parameters,
    readonly binder: Binder,
  ) {}

  /** Notes what a function, an operator or a cast that the statement calls may do. */
  noteCall(callable: Callable): void {
    this.callsWriter ||= (callable as Partial<SqlFunction>).writes === true;
    this.callsReader ||= this.isReader(callable);
  }

  /** Whether code is stored in the database, and may read it, but not see a statement's own writes. */
  isReader(callable: Callable): boolean {
    const kind = this.database.registry.originOf(callable)?.object?.kind ?? '';
    return callable.volatility !== 'volatile' && /^(function|operator|cast)$/.test(kind);
  }

  /** A slot that nothing else uses. */
  newSlot(): number {
    return this.slots++;
  }
}

/** A column as a name finds it. */
export interface NamedValue {
  readonly name: string;
  readonly value: Expr;
}

/** What a FROM item lets the query see. */
export interface Visible {
  readonly alias?: string;
  readonly columns: readonly NamedValue[];
  /** Whether its columns need its alias, as those of the two sides of a join do. */
  readonly qualifiedOnly?: boolean;
  /** The type of its whole row, if that has a name. */
  readonly rowType?: () => Type;
  /** Whether it is a function's one value, which its alias stands for rather than for a row. */
  readonly isScalar?: boolean;
  /** NULL where an outer join found no row of it. */
  readonly presence?: Expr;
}

/** The part of a statement that is being bound, and the kinds of call that it allows. */
export interface Clause {
  readonly name: string;
  readonly aggregates?: boolean;
  readonly windows?: boolean;
  readonly sets?: boolean;
  /** Whether it is stored, and so may hold no subquery. */
  readonly stored?: boolean;
}

/** The names of one level of a query, and what its expressions have asked for so far. */
export class Scope {
  visible: readonly Visible[] = [];
  clause: Clause = { name: 'this clause' };
  readonly commonTables = new Map<string, CommonTable>();
  readonly namedWindows = new Map<string, WindowDef>();
  readonly outer: ColumnRef[] = [];
  readonly aggregates: AggregateCall[] = [];
  readonly aggregateSlot: number;
  readonly windows: WindowCall[] = [];
  readonly expansions: FunctionsItem[] = [];

  constructor(
    readonly context: BindContext,
    readonly parent?: Scope,
  ) {
    this.aggregateSlot = context.newSlot();
  }

  get registry(): Registry {
    return this.context.database.registry;
  }

  /** Binds an expression of the current clause. */
  bind(node: Node | undefined): Expr {
    return this.context.binder.expression(this, node as Node);
  }

  /** Runs `work` as part of another clause. */
  within<Result>(clause: Clause, work: () => Result): Result {
    const before = this.clause;
    this.clause = clause;
    const result = work();
    this.clause = before;
    return result;
  }

  /** Runs `work` with only these items of this level in sight. */
  seeing<Result>(visible: readonly Visible[], work: () => Result): Result {
    const before = this.visible;
    this.visible = visible;
    const result = work();
    this.visible = before;
    return result;
  }

  /** The column of this level with an unqualified name. */
  ownColumn(name: string, location: Location): Expr | undefined {
    const open = this.visible.filter(({ qualifiedOnly }) => !qualifiedOnly);
    return pickColumn(open, name, location);
  }

  /** This level and those around it, from the inside. */
  levels(): Scope[] {
    return [this, ...(this.parent?.levels() ?? [])];
  }

  /** The nearest level for which `find` gives something, with what it gave. */
  search<Found>(find: (level: Scope) => Found | undefined): [Found, Scope] | undefined {
    const found = find(this);
    return found === undefined ? this.parent?.search(find) : [found, this];
  }

  /** Notes that this level reads a value which belongs to `owner`. */
  use<Used extends Expr>(value: Used, owner: Scope = this): Used {
    const references = referencesOf(value);
    for (const { slot, index } of references) this.context.tables.get(slot)?.used.add(index);
    this.dependOn(references, owner);
    return value;
  }

  /** Notes that every level from this one up to `owner` depends on these columns. */
  dependOn(references: readonly ColumnRef[], owner: Scope): void {
    if (owner === this) return;
    this.outer.push(...references);
    this.parent?.dependOn(references, owner);
  }
}

/** The one column of these items with this name. Several are error 42702. */
export function pickColumn(
  items: readonly Visible[],
  name: string,
  location: Location,
): Expr | undefined {
  const found = items.flatMap(({ columns }) => columns.filter((column) => column.name === name));
  if (found.length <= 1) return found[0]?.value;
  throw sqlError('ambiguousColumn', `column reference "${name}" is ambiguous`, location);
}

/** Columns under their own names. */
export function named(columns: readonly ColumnRef[]): NamedValue[] {
  return columns.map((value) => ({ name: value.name, value }));
}
