import { isCoppiceError } from '@coppice/core';
import type { CopyStmt } from 'libpg-query';
import { columnIndex, defaultOf } from '../bind/assignments';
import { tableNamed } from '../bind/relations';
import { newScope } from '../bind/statement';
import type { Outcome, Run } from '../ddl/statement';
import { refuse, sqlError } from '../errors';
import { evaluate } from '../execute/program';
import { each, optionFlag, optionsOf, optionText, stringsOf } from '../parse/nodes';

const OPTIONS = ['format', 'delimiter', 'null', 'header', 'freeze'];
const ESCAPES: Readonly<Record<string, string | undefined>> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};
const ESCAPE = /((?:\\[0-7]{1,3}|\\x[\da-fA-F]{1,2})+)|\\(.)/gs;

/** The fields of a line, with their escapes still in them. */
function splitLine(line: string, delimiter: string): string[] {
  if (!line.includes('\\')) return line.split(delimiter);
  const fields = [];
  let start = 0;
  for (let at = 0; at < line.length; at++) {
    if (line[at] === '\\') at++;
    else if (line[at] === delimiter) {
      fields.push(line.slice(start, at));
      start = at + 1;
    }
  }
  return [...fields, line.slice(start)];
}

function unescape(field: string): string {
  return field.replace(ESCAPE, (_, numbers: string | undefined, character: string) => {
    if (numbers === undefined) return ESCAPES[character] ?? character;
    const bytes = numbers
      .split('\\')
      .slice(1)
      .map((code) => (code[0] === 'x' ? parseInt(code.slice(1), 16) : parseInt(code, 8)));
    const decoded = new TextDecoder().decode(Uint8Array.from(bytes));
    if (!decoded.includes('\ufffd')) return decoded;
    throw sqlError('invalidCharacter', `invalid byte sequence for encoding "UTF8": ${numbers}`);
  });
}

/** `COPY table FROM stdin`, in the text format. */
export function copy({ database, data }: Run, node: CopyStmt): Outcome {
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
  refuse({
    [`COPY in the format ${format}`]: format !== 'text',
    'a COPY delimiter of several characters': delimiter.length !== 1,
  });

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
  const defaults = info.columns.map((column) => defaultOf(scope, column));

  const lines = data.split(/\r?\n/);
  if (lines.at(-1) === '') lines.pop();
  const skipped = Number(optionFlag(options.get('header')));
  for (let at = skipped; at < lines.length; at++) {
    try {
      const isBare = positions.length === 0 && lines[at] === '';
      const fields = isBare ? [] : splitLine(lines[at], delimiter);
      if (fields.length !== positions.length)
        throw sqlError(
          'badCopyFormat',
          `a line has ${fields.length} fields, not ${positions.length}`,
        );
      const row = defaults.map((value) =>
        value.kind === 'constant' ? value.value : evaluate(scope.context, value),
      );
      for (const [index, field] of fields.entries()) {
        row[positions[index]] =
          field === nullText
            ? null
            : info.columns[positions[index]].type.parse(unescape(field), database.settings);
      }
      relation.insert(row);
    } catch (error) {
      if (isCoppiceError(error)) error.message += ` (COPY ${info.name}, line ${at + 1})`;
      throw error;
    }
  }
  return { command: 'COPY', count: Math.max(lines.length - skipped, 0) };
}
