import type { Database, Settings, Transaction, Type } from '@coppice/core';
import type { Node } from 'libpg-query';
import { sqlError } from '../errors';
import { Variables } from './variables';

/** What lies between BEGIN and COMMIT. */
export interface TransactionBlock {
  readonly startedAt: number;
  /** Its isolation level, as SQL named it. */
  isolation: string;
  /** The session that began it. */
  readonly caller: object | undefined;
}

/** What SQL knows of a level of the database's transaction. */
interface Mark {
  /** Set if BEGIN opened it. */
  readonly block?: TransactionBlock;
  /** Its name, if SAVEPOINT did. */
  readonly savepoint?: string;
}

/** What PREPARE keeps. */
export interface NamedStatement {
  readonly query: Node;
  readonly types: readonly Type[];
}

/** Where the loading of `pg_dump`'s output has got to. */
export interface DumpState {
  /** Whether a `\restrict` has begun it, and no `\unrestrict` ended it. */
  isOpen: boolean;
  /** The name in its CREATE DATABASE. */
  database?: string;
  /** The warnings that it has had. */
  readonly warnings: Set<string>;
}

/** The state that SQL keeps for one session of a database, beyond what core does. */
export class Connection {
  readonly variables: Variables;
  /** The SQL session whose statement is running, of those that share this. */
  caller: object | undefined = undefined;
  /** When the running statement started, in milliseconds, once something has asked. */
  startedAt: number | undefined;
  /** How many statements and SQL functions are running within each other. */
  depth = 0;
  /** The statements of PREPARE. */
  readonly prepared = new Map<string, NamedStatement>();
  /** The temporary tables that each commit drops or empties, by OID. */
  readonly onCommit = new Map<number, 'drop' | 'empty'>();
  readonly dump: DumpState = { isOpen: false, warnings: new Set() };
  private notices: string[] = [];
  private readonly marks = new WeakMap<Transaction, Mark>();
  /** The levels that will put the variables back if they are rolled back. */
  private readonly restoring = new WeakSet<Transaction>();
  /** The values that SET LOCAL has hidden until the transaction ends. */
  private hidden = new Map<string, string>();

  constructor(readonly database: Database) {
    this.variables = new Variables(database, this);
  }

  /** The block that BEGIN has opened, unless it has been ended, by SQL or by a typed call. */
  get block(): TransactionBlock | undefined {
    for (let level = this.database.currentTransaction; level; level = level.outer) {
      const block = this.marks.get(level)?.block;
      if (block) return block;
    }
    return undefined;
  }

  get isolation(): string {
    const { block, database, variables } = this;
    return (
      block?.isolation ??
      database.currentTransaction?.isolation ??
      variables.get('default_transaction_isolation')
    );
  }

  /** Whether a statement that starts now may not write. */
  get isReadOnly(): boolean {
    const { readOnly, currentTransaction } = this.database;
    return (
      readOnly ||
      (currentTransaction?.readOnly ?? this.variables.get('default_transaction_read_only') === 'on')
    );
  }

  /** The open levels of the transaction, innermost first. */
  levels(): Transaction[] {
    const levels: Transaction[] = [];
    for (let level = this.database.currentTransaction; level; level = level.outer)
      levels.push(level);
    return levels;
  }

  /** Notes that SQL has opened the innermost level. */
  mark(mark: Mark): void {
    this.marks.set(this.database.currentTransaction as Transaction, mark);
  }

  markOf(level: Transaction): Mark | undefined {
    return this.marks.get(level);
  }

  /** Call after an error. Inside a BEGIN, the work since the last savepoint can then only be undone. */
  failBlock(): void {
    if (this.block)
      this.levels()
        .find((level) => this.marks.has(level))
        ?.fail();
  }

  /** Tells the user of something that is not an error. */
  notice(message: string): void {
    if (!/^(warning|error)$/.test(this.variables.get('client_min_messages')))
      this.notices.push(message);
  }

  /** Like {@link notice}, for what is told even when notices are off. */
  warn(message: string): void {
    if (this.variables.get('client_min_messages') !== 'error') this.notices.push(message);
  }

  /** Tells the user that a clause concerns only what Coppice lacks, and changes no result. */
  ignore(clause: string): void {
    this.notice(`${clause} has no effect in Coppice`);
  }

  /** The notices since this was last called. */
  takeNotices(): string[] {
    const { notices } = this;
    this.notices = [];
    return notices;
  }

  /** Sets a variable: for good, or with `isLocal` until the transaction ends. */
  setVariable(name: string, value: string | undefined, isLocal = false): void {
    const { variables } = this;
    const key = name.toLowerCase();
    const before = variables.has(name) ? variables.get(name) : '';
    const level = this.beforeVariablesChange();
    variables.set(name, value);
    if (value !== undefined && variables.isInert(name)) this.ignore(key);
    if (!isLocal) this.hidden.delete(key);
    else if (!level) variables.set(name, before);
    else if (!this.hidden.has(key)) this.hidden.set(key, before);
  }

  /** RESET ALL. */
  resetVariables(): void {
    this.beforeVariablesChange();
    this.hidden.clear();
    this.variables.resetAll();
  }

  /** Has the innermost level, which it returns, see to the variables when it ends. */
  private beforeVariablesChange(): Transaction | undefined {
    const level = this.database.currentTransaction;
    if (!level || this.restoring.has(level)) return level;
    const [restore, hidden] = [this.variables.snapshot(), new Map(this.hidden)];
    this.restoring.add(level);
    level.afterEnd((isCommitted) => {
      if (isCommitted) for (const [name, value] of this.hidden) this.variables.set(name, value);
      else restore();
      this.hidden = isCommitted ? new Map() : hidden;
    });
    return level;
  }
}

// A function is given its database's settings, which are always the same object, and no more.
const connections = /* @__PURE__ */ new WeakMap<Settings, Connection>();

/** The connection of a database. All its sessions share it, as they share its transaction. */
export function connectionOf(database: Database): Connection {
  let connection = connections.get(database.settings);
  if (!connection) connections.set(database.settings, (connection = new Connection(database)));
  return connection;
}

/** The connection of the database with these settings, if SQL has been used on it. */
export function findConnection(settings: Settings): Connection | undefined {
  return connections.get(settings);
}

/** Like {@link findConnection}, for a function that cannot do without one. */
export function requireConnection(settings: Settings): Connection {
  const connection = findConnection(settings);
  if (connection) return connection;
  throw sqlError('notInPrerequisiteState', 'this function needs a SQL session', undefined, {
    hint: 'Call createSession(database) first.',
  });
}
