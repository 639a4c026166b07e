import { isCoppiceError, type ColumnInfo, type Settings } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import type { CopyStmt } from 'libpg-query';
import { columnIndex, defaultOf } from '../bind/assignments';
import { tableNamed } from '../bind/relations';
import { newScope } from '../bind/statement';
import type { Outcome, Run } from '../ddl/statement';
import { refuse, sqlError } from '../errors';
import { evaluate } from '../execute/program';
import { each, optionFlag, optionsOf, optionText, stringsOf } from '../parse/nodes';
import { fieldsOfLine, linesOf } from './copy-text';

const OPTIONS = ['format', 'delimiter', 'null', 'header', 'freeze'];

/** Refuses a delimiter or a NULL text that could be taken for something else. */
function checkMarks(delimiter: string, nullText: string): void {
  refuse({ 'a COPY delimiter of several bytes': !/^[\0-\x7f]$/.test(delimiter) });
  const refuseMark = (message: string): never => {
    throw sqlError('invalidParameterValue', message);
  };
  if (/[\r\n\\.a-z\d]/.test(delimiter))
    refuseMark(`the COPY delimiter cannot be ${show(delimiter)}`);
  if (/[\r\n]/.test(nullText) || nullText.includes(delimiter))
    refuseMark('the text for NULL in COPY cannot hold a line break or the delimiter');
}

/** Reads a field of a column. */
function readerOf({ type, modifier }: ColumnInfo, settings: Settings): (field: string) => unknown {
  const parse = type.modifier?.readLiteral;
  return parse && modifier
    ? (field) => parse(field, modifier)
    : (field) => type.parse(field, settings);
}

/** `COPY table FROM stdin`, in the text format. It holds one line at a time. */
export function copy({ database, connection, data }: Run, node: CopyStmt): Outcome {
  const stray = each('DefElem', node.options).find(
    ({ defname = '' }) => !OPTIONS.includes(defname),
  );
  refuse({
    'COPY TO': !node.is_from,
    'COPY from a file or a program': node.filename,
    'COPY … WHERE': node.whereClause,
    [`the COPY option ${stray?.defname}`]: stray,
  });
  const options = optionsOf(node.options, OPTIONS);
  const [format = 'text', delimiter = '\t', nullText = '\\N'] = OPTIONS.map((key) =>
    options.get(key),
  ).map((option) => option && optionText(option));
  refuse({ [`COPY in the format ${format}`]: format !== 'text' });
  checkMarks(delimiter, nullText);
  const header = options.get('header');
  const matchesHeader = header?.arg !== undefined && optionText(header).toLowerCase() === 'match';
  const hasHeader = matchesHeader || optionFlag(header);

  // A dump has an empty COPY for each table of an extension's own, though it does not make them.
  const isUnmade = connection.dump.isOpen && !database.findTable(node.relation?.relname ?? '');
  if (isUnmade && data && linesOf(data).next().done) return { command: 'COPY', count: 0 };

  const { info, relation } = tableNamed(database, node.relation);
  const positions = node.attlist
    ? stringsOf(node.attlist).map((name) => columnIndex(info, { name }))
    : [...info.columns.keys()];
  if (new Set(positions).size < positions.length)
    throw sqlError('duplicateColumn', 'a column is specified more than once');
  if (data === undefined)
    throw sqlError(
      'protocolViolation',
      'COPY FROM stdin needs its data: run it as part of a script',
    );
  const scope = newScope(database);
  const defaults = info.columns.map((column, at) =>
    positions.includes(at) ? undefined : defaultOf(scope, column),
  );
  const readers = positions.map((at) => readerOf(info.columns[at], database.settings));

  const insert = (fields: readonly (string | null)[]): void => {
    const row = defaults.map((value) =>
      !value ? null : value.kind === 'constant' ? value.value : evaluate(scope.context, value),
    );
    for (const [at, field] of fields.entries()) {
      const { type } = info.columns[positions[at]];
      row[positions[at]] = field === null ? (type.admit?.(null) ?? null) : readers[at](field);
    }
    relation.insert(row);
  };
  const fieldsOf = (line: string): (string | null)[] => {
    const fields =
      positions.length === 0 && line === '' ? [] : fieldsOfLine(line, delimiter, nullText);
    if (fields.length === positions.length) return fields;
    throw sqlError('badCopyFormat', `a line has ${fields.length} fields, not ${positions.length}`);
  };
  const checkHeader = (line: string): void => {
    const names = positions.map((at) => info.columns[at].name);
    if (fieldsOf(line).some((field, at) => field !== names[at]))
      throw sqlError('badCopyFormat', `the header does not name the columns ${names.join(', ')}`);
  };

  let done = 0;
  try {
    for (const line of linesOf(data)) {
      if (done > 0 || !hasHeader) insert(fieldsOf(line));
      else if (matchesHeader) checkHeader(line);
      done++;
    }
  } catch (error) {
    if (isCoppiceError(error)) error.message += ` (COPY ${info.name}, line ${done + 1})`;
    throw error;
  }
  return { command: 'COPY', count: Math.max(done - Number(hasHeader), 0) };
}
