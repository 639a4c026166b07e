import { CoppiceError } from '@coppice/core';

/** A place in a source file. */
export interface Place {
  /** The file's name, as it was given. */
  readonly file: string;
  /** The line, from 1. */
  readonly line: number;
  /** The column, from 1. */
  readonly column?: number;
}

/** Something wrong in a `.dat` file, a schema or a BKI script. */
export interface Problem extends Place {
  /** What is wrong. */
  readonly message: string;
}

/** The error for bad source files. It lists everything that one run found. */
export interface SourceError extends CoppiceError {
  /** The problems, by file and line. */
  readonly problems: readonly Problem[];
}

/** A place as editors and terminals link to it: `file:line:column`. */
export function describePlace({ file, line, column }: Place): string {
  return column === undefined ? `${file}:${line}` : `${file}:${line}:${column}`;
}

/** Makes a problem at a place. */
export function problemAt({ file, line, column }: Place, message: string): Problem {
  return column === undefined ? { file, line, message } : { file, line, column, message };
}

/** One error for any number of problems. */
export function sourceError(
  code: string,
  found: readonly Problem[],
  fields: { readonly detail?: string; readonly hint?: string; readonly cause?: unknown } = {},
): SourceError {
  const problems = [...found].sort((a, b) =>
    a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1,
  );
  const lines = problems.map((problem) => `${describePlace(problem)}: ${problem.message}`);
  const error =
    lines.length === 1
      ? new CoppiceError(code, lines[0], fields)
      : new CoppiceError(code, `${lines.length} problems in the catalog's source files`, {
          detail: lines.join('\n'),
        });
  return Object.assign(error, { problems });
}

/** Throws the problems, if there are any. */
export function refuseProblems(code: string, problems: readonly Problem[]): void {
  if (problems.length > 0) throw sourceError(code, problems);
}
