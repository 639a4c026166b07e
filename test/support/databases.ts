import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  open,
  type CoppiceError,
  type Database,
  type Location,
  type OpenOptions,
} from '@coppice/core';
import { expect, onTestFinished } from 'vitest';

/** A path in a new folder, which is removed when the test ends. */
export function temporaryPath(name = 'test.db'): string {
  const folder = mkdtempSync(join(tmpdir(), 'coppice-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return join(folder, name);
}

/** A database that, if it is still open when the test ends, must pass its check. */
export function openChecked(options: OpenOptions = {}, location: Location = ':memory:'): Database {
  const db = open(location, options);
  onTestFinished(() => {
    try {
      expect(db.check()).toEqual([]);
    } catch (error) {
      if ((error as CoppiceError).code !== '08003') throw error;
    } finally {
      db.close();
    }
  });
  return db;
}

/** The files of an open database as a killed process would leave them, under a new path. */
export function crashCopy(path: string): string {
  const copy = temporaryPath();
  for (const suffix of ['', '-wal']) cpSync(path + suffix, copy + suffix);
  return copy;
}

/** What a call throws. It is a failure if it does not. */
export function errorOf(call: () => unknown): CoppiceError {
  try {
    call();
  } catch (error) {
    return error as CoppiceError;
  }
  throw new Error('the call did not throw');
}

/** The SQLSTATE that a call throws. */
export function codeOf(call: () => unknown): string {
  return errorOf(call).code;
}

export function ascending(ids: Iterable<number>): number[] {
  return [...ids].sort((a, b) => a - b);
}

/** Seeded numbers from 0 up to 1. */
export function seeded(seed: number): () => number {
  return () => {
    seed = (seed + 0x9e3779b9) | 0;
    const mixed = Math.imul(seed ^ (seed >>> 16), 0x21f0aaad);
    const result = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((result ^ (result >>> 15)) >>> 0) / 2 ** 32;
  };
}
