import type { Database, Settings, Type } from '@coppice/core';
import type { Node } from 'libpg-query';
import { sqlError } from '../errors';
import { Variables } from './variables';

/** A point that a transaction can go back to. The first is its BEGIN. */
export interface Savepoint {
  readonly name?: string;
  /** The database's transaction depth before it. */
  readonly depth: number;
  readonly restoreVariables: () => void;
}

/** What lies between BEGIN and COMMIT. */
export interface TransactionBlock {
  readonly startedAt: number;
  readonly savepoints: Savepoint[];
  /** The values that SET LOCAL has hidden until the end. */
  readonly hidden: Map<string, string>;
  isReadOnly: boolean;
  /** After an error, it can only be rolled back. */
  hasFailed: boolean;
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

/** The state that SQL keeps for one open database, beyond what core does. */
export class Connection {
  readonly variables: Variables;
  block: TransactionBlock | undefined;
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

  constructor(readonly database: Database) {
    this.variables = new Variables(database);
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
    const { block, variables } = this;
    const key = name.toLowerCase();
    const before = variables.has(name) ? variables.get(name) : '';
    variables.set(name, value);
    if (value !== undefined && variables.isInert(name)) this.ignore(key);
    if (!isLocal) block?.hidden.delete(key);
    else if (!block) variables.set(name, before);
    else if (!block.hidden.has(key)) block.hidden.set(key, before);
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
