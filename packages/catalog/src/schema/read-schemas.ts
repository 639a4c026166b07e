import { SqlState } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import {
  problemAt,
  refuseProblems,
  sourceError,
  type Place,
  type Problem,
} from '../source/problem';
import { textOf, type SourceFile } from '../source/source-file';
import { LARGEST_OID, type CatalogSchemas } from './catalog-schema';

/** Checked schemas, which can say where they declare a name or an OID. */
export interface LocatedSchemas extends CatalogSchemas {
  placeOf(value: string | number): Place;
}

/** Reports what is wrong with the value at a path such as `catalogs[2].oid`. */
type Rule = (value: unknown, path: string, report: Report) => void;
type Report = (message: string, near: unknown) => void;

function scalar(expected: string, test: (value: unknown) => boolean): Rule {
  return (value, path, report) => {
    if (!test(value)) report(`${path} must be ${expected}, not ${show(value)}`, value);
  };
}

function matching(expected: string, pattern: RegExp): Rule {
  return scalar(expected, (value) => typeof value === 'string' && pattern.test(value));
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function listOf(rule: Rule, least = 0): Rule {
  return (value, path, report) => {
    if (!Array.isArray(value) || value.length < least) {
      return report(`${path} must be a ${least > 0 ? 'non-empty ' : ''}list`, value);
    }
    const names = new Set<unknown>();
    for (const [position, item] of value.entries()) {
      const name = isRecord(item) ? item.name : undefined;
      if (typeof name === 'string' && names.has(name)) report(`${path} has two "${name}"`, name);
      names.add(name);
      rule(item, `${path}[${typeof name === 'string' ? name : position}]`, report);
    }
  };
}

function recordOf(rule: Rule): Rule {
  return (value, path, report) => {
    if (!isRecord(value)) return report(`${path} must be an object`, value);
    for (const [key, item] of Object.entries(value)) rule(item, `${path}.${key}`, report);
  };
}

function shape(required: Record<string, Rule>, optional: Record<string, Rule> = {}): Rule {
  const rules = new Map(Object.entries({ ...required, ...optional }));
  return (value, path, report) => {
    if (!isRecord(value)) return report(`${path} must be an object`, value);
    for (const key of Object.keys(required)) {
      if (value[key] === undefined) report(`${path} lacks "${key}"`, value.name);
    }
    for (const [key, item] of Object.entries(value)) {
      const rule = rules.get(key);
      if (!rule) report(`${path} has the unknown key ${show(key)}`, key);
      else if (item !== undefined) rule(item, `${path}.${key}`, report);
    }
  };
}

function schemasRule(): Rule {
  const name = matching('a name of letters, digits and "_"', /^[A-Za-z_]\w*$/);
  const text = scalar('a string', (value) => typeof value === 'string');
  const flag = scalar('true or false', (value) => typeof value === 'boolean');
  const integer = scalar('an integer', Number.isInteger);
  const oid = scalar(
    `an OID from 1 to ${LARGEST_OID}`,
    (value) => Number.isInteger(value) && Number(value) > 0 && Number(value) <= LARGEST_OID,
  );
  const column = shape(
    { name, type: name },
    {
      default: text,
      arrayDefault: text,
      lookup: name,
      lookupOptional: flag,
      force: matching('"not null" or "null"', /^(not )?null$/),
    },
  );
  const index = shape(
    { name, oid, on: listOf(matching('a column and its class', /^\w+ \w+$/), 1) },
    { unique: flag, using: name },
  );
  const catalog = shape(
    { name, oid, columns: listOf(column, 1) },
    {
      oidSymbol: name,
      bootstrap: flag,
      shared: flag,
      rowtypeOid: oid,
      rowtypeOidSymbol: name,
      toast: shape({ oid, indexOid: oid }),
      indexes: listOf(index),
    },
  );
  return shape(
    { catalogs: listOf(catalog) },
    {
      banner: matching('one line of text', /^.*$/),
      firstGeneratedOid: oid,
      lookups: recordOf(recordOf(integer)),
    },
  );
}

function checkIndexColumns({ catalogs }: CatalogSchemas, report: Report): void {
  for (const catalog of catalogs) {
    const columns = new Set(catalog.columns.map((column) => column.name));
    for (const index of catalog.indexes ?? []) {
      for (const key of index.on.filter((key) => !columns.has(key.split(' ')[0]))) {
        report(`index ${index.name} is on "${key}", but ${catalog.name} has no such column`, key);
      }
    }
  }
}

function parseJson(file: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const offset = Number(/position (\d+)/.exec(message)?.[1] ?? 0);
    const place = { file, line: text.slice(0, offset).split('\n').length };
    throw sourceError(SqlState.syntaxError, [problemAt(place, `not valid JSON: ${message}`)]);
  }
}

/** The line on which each string and number first stands in a JSON text. */
function firstLines(text: string): Map<string, number> {
  const lines = new Map<string, number>();
  for (const [position, line] of text.split('\n').entries()) {
    for (const token of line.match(/"[^"]*"|\d+/g) ?? []) {
      if (!lines.has(token)) lines.set(token, position + 1);
    }
  }
  return lines;
}

/** Checks typed declarations, or reads and checks a `schemas.json`. */
export function readSchemas(source: CatalogSchemas | SourceFile): LocatedSchemas {
  const isFile = 'content' in source;
  const file = isFile ? source.name : 'schemas';
  const text = isFile ? textOf(source) : '';
  const schemas = (isFile ? parseJson(file, text) : source) as CatalogSchemas;

  let lines: Map<string, number> | undefined;
  const placeOf = (value: unknown): Place => ({
    file,
    line: (lines ??= firstLines(text)).get(show(value)) ?? 1,
  });
  const problems: Problem[] = [];
  const report: Report = (message, near) => problems.push(problemAt(placeOf(near), message));
  schemasRule()(schemas, 'schemas', report);
  if (problems.length === 0) checkIndexColumns(schemas, report);
  refuseProblems(SqlState.invalidObjectDefinition, problems);
  return { ...schemas, placeOf };
}
