// What the statements other than queries are given, and what they give.
import type { Database } from '@coppice/core';
import type { OutputColumn } from '../bind/tree';
import type { Connection } from '../connection/connection';
import type { Row } from '../execute/frame';

/** One run of a statement. */
export interface Run {
  readonly connection: Connection;
  readonly database: Database;
  /** The text that holds the statement. */
  readonly text: string;
  /** The values of its parameters. */
  readonly values: readonly unknown[];
  /** The text that a COPY reads, in pieces. */
  readonly data?: Iterable<string>;
}

/** What a statement did. A bare text is its command, such as `CREATE TABLE`. */
export interface Outcome {
  readonly command: string;
  /** How many rows it gave or changed, for a command whose tag says so. */
  readonly count?: number;
  readonly columns?: readonly OutputColumn[];
  readonly rows?: readonly Row[];
}

/** Notes that IF EXISTS or IF NOT EXISTS has made a statement do nothing. */
export function skip({ connection }: Run, reason: string): void {
  connection.notice(`${reason}, skipping`);
}
