import type { Database, IndexInfo, TableInfo } from '@coppice/core';
import { PAGE_SIZE } from '@coppice/core/am';
import type { Command } from 'commander';
import { usingDatabase, withDatabaseFlags, type DatabaseFlags } from '../database';
import { withExamples } from '../examples';
import { walkTree } from '../index-tree';
import { indexText, optionsText, typeText } from '../results/describe';
import { tableNamed } from '../results/result-set';
import { print } from '../terminal/output';
import { counted, oneLine, sized } from '../terminal/style';

export function define(command: Command): void {
  withExamples(command, 'coppice info places.db')
    .argument('<db>', 'the database')
    .argument('[table]', 'describe only this table');
  withDatabaseFlags(command).action(run);
}

async function run(path: string, name: string | undefined, flags: DatabaseFlags): Promise<void> {
  await usingDatabase(path, flags, { readOnly: true }, (db) => {
    const tables = name === undefined ? db.tables() : [tableNamed(db, name).info];
    const { pages, freePages } = db.statistics();
    const bytes = pages * PAGE_SIZE;
    const lines = [
      `${path}: ${counted(db.tables().length, 'table')}, ${sized(bytes)}, ${counted(pages, 'page')} (${freePages} free)`,
      ...tables.flatMap((table) => ['', ...describeTable(db, table)]),
    ];
    const objects = name === undefined ? db.schema.objects : [];
    if (objects.length > 0)
      lines.push('', ...objects.map((object) => `${object.kind} ${object.name}`));
    for (const line of lines) print(oneLine(line));
  });
}

function describeTable(db: Database, table: TableInfo): string[] {
  const { rows, deadVersions, bytes } = db.table(table.name).size();
  const width = Math.max(0, ...table.columns.map(({ name }) => name.length));
  const facts = [
    counted(rows, 'row'),
    deadVersions > 0 && `${counted(deadVersions, 'dead version')}`,
    sized(bytes),
    table.persistence !== 'permanent' && table.persistence,
    optionsText(table.options),
  ];
  return [
    `Table ${table.name}: ${facts.filter(Boolean).join(', ')}`,
    ...table.columns.map(
      (column) =>
        `  ${column.name.padEnd(width)}  ${typeText(column)}${column.nullable ? '' : ' not null'}`,
    ),
    ...table.indexes.flatMap((index) => [
      `  Index ${index.name}: ${indexText(index, table)}`,
      `    ${indexFacts(db, index)}`,
    ]),
    ...table.constraints
      .filter(({ kind }) => kind === 'check' || kind === 'references')
      .map(
        ({ name, columns, references }) =>
          `  Constraint ${name}: (${columns.join(', ')}) ${references ? `references ${references.table}` : 'check'}`,
      ),
  ];
}

/** Its size, its depth, and the options in force: those given, over the method's defaults. */
function indexFacts(db: Database, { name, method, options }: IndexInfo): string {
  const index = db.index(name);
  const root = index.inspect();
  let depth = 0;
  for (const [, level] of root ? walkTree(root) : []) depth = Math.max(depth, level);
  const defaults = Object.entries(db.registry.method(method).options ?? {}).flatMap(
    ([option, definition]) =>
      definition.default === undefined ? [] : [[option, definition.default] as const],
  );
  const { bytes, pages } = index.size();
  const facts = [
    sized(bytes),
    counted(pages, 'page'),
    root && `depth ${depth}`,
    optionsText({ ...Object.fromEntries(defaults), ...options }),
  ];
  return facts.filter(Boolean).join(', ');
}
