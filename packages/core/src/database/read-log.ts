import { isCoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import type { Plugin } from '../contracts/plugin/plugin';
import { loadPlugins } from '../contracts/plugin/load-plugins';
import { rowRedoer } from '../tables/rows/redo';
import { builtins } from '../library/scalars/builtins';
import type { Storage } from '../storage/file';
import { decodeRedoers, forEachRecord, pageRedoer, passingOver } from '../storage/log-records';
import { PageFile } from '../storage/page-file';

export function isDamage(error: unknown): boolean {
  return isCoppiceError(error) && error.code === SqlState.dataCorrupted;
}

/** One record of the write-ahead log. */
export interface LogRecord {
  /** Which commit since the last checkpoint it belongs to, from 1. */
  readonly commit: number;
  /** The page that it changes. */
  readonly page: number;
  /** Who wrote it: an access method, or a part of core. */
  readonly owner: string;
  /** The size of its payload in bytes. */
  readonly length: number;
  /** What it does, in its owner's words. */
  readonly description: string;
}

/**
 * The commits that recovery would redo. It only reads the files.
 *
 * @param hasChanged - Whether a writer has been at them. What looks like damage is then its work,
 *   and ends the list.
 */
export function readLogOf(
  storage: Storage,
  plugins: readonly Plugin[],
  hasChanged: () => boolean,
): LogRecord[] {
  const { methods } = loadPlugins([builtins, ...plugins]);
  const known = [pageRedoer, rowRedoer, ...methods, ...passingOver(methods)];
  const records: LogRecord[] = [];
  const commits: Uint8Array[] = [];
  try {
    new PageFile(storage, false).open((commit) => commits.push(commit));
  } catch (error) {
    if (!isDamage(error) || !hasChanged()) throw error;
  }
  commits.forEach((frame, at) => {
    const { redoers, start } = decodeRedoers(frame, known);
    forEachRecord(frame, start, redoers, (page, redoer, kind, record, length) => {
      const description = redoer.describe(kind, record, length);
      records.push({ commit: at + 1, page, owner: redoer.name, length, description });
    });
  });
  return records;
}
