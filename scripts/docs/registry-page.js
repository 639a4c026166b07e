// Writes the page of options and operator classes from what the built plugins declare.
import { open } from 'coppice';
import { format } from 'prettier';

const INTRODUCTION = `
# Options and operator classes

<!-- "npm run docs" writes this page from the plugins' declarations. Change those, not this. -->

Every option (PostgreSQL's reloptions) and every operator class of the first-party plugins.
\`db.registry\` has the same for the plugins of an open database.
[Choosing an index](choosing-an-index.md) says which to use.

Give options as \`with\` when you make a table or an index, and change them with \`setOptions\` and
\`resetOptions\`. An unknown name, or a value out of bounds, is error 22023.

\`\`\`ts
import { open, point } from 'coppice';

const places = open(':memory:').createTable('places', { at: point }, { with: { fillfactor: 80 } });
const index = places.createIndex('places_at', { using: 'spgist', on: 'at', opclass: 'kd_point_ops' });
index.setOptions({ fillfactor: 70 });
index.setOptions({ fillfactor: 9 }); // error 22023
\`\`\`

In the tables of classes, the indexed value is on the left of each operator. On its right is a
value of the same type, unless another is named. A class in bold is the default for its type.`;

const CAPABILITIES = {
  ordered: 'order',
  nearestFirst: 'nearest-first search',
  unique: 'unique keys',
  multiColumn: 'several columns',
  returnsKeys: 'index-only scans',
  nulls: 'NULL tests',
};

/** The page, as formatted Markdown. */
export function registryPage() {
  const db = open(':memory:');
  const { registry } = db;
  const parts = [
    INTRODUCTION,
    '## Tables',
    optionTable(registry.tableOptions),
    ...registry.methods.flatMap((method) => methodSection(registry, method)),
  ];
  db.close();
  return format(parts.join('\n\n'), { parser: 'markdown', singleQuote: true, printWidth: 100 });
}

function methodSection(registry, { name, description, capabilities, options }) {
  const classes = registry.classes.filter(({ method }) => method === name);
  const offers = Object.keys(CAPABILITIES).filter((key) => capabilities[key]);
  return [
    `## Indexes using ${name}`,
    offers.length > 0
      ? `${description}\nIt offers: ${offers.map((key) => CAPABILITIES[key]).join(', ')}.`
      : description,
    optionTable(options),
    classTable(classes),
    ...classes
      .filter((opclass) => opclass.options)
      .flatMap((opclass) => [`### Options of ${opclass.name}`, optionTable(opclass.options)]),
  ];
}

function optionTable(options) {
  const valuesOf = ({ type, min, max, values }) =>
    values?.map(code).join(', ') ?? (min === undefined ? type : `${type}, ${min} to ${max}`);
  return table(
    ['option', 'values', 'default', 'meaning'],
    Object.entries(options).map(([name, option]) => [
      code(name),
      valuesOf(option),
      code(option.default),
      option.description,
    ]),
  );
}

/** Classes that serve the same operators share a row. */
function classTable(classes) {
  const rows = new Map();
  for (const opclass of classes.toSorted((a, b) => a.type.name.localeCompare(b.type.name, 'en'))) {
    const { name, type, operators, distances = [] } = opclass;
    const served = [operatorList(operators, type), operatorList(distances, type)];
    if (!rows.has(served.join())) rows.set(served.join(), { names: [], served });
    const shown = opclass.default ? `**${code(name)}**` : code(name);
    rows.get(served.join()).names.push(`${shown} (${type.name})`);
  }
  return table(
    ['class (type)', 'operators', 'nearest-first'],
    [...rows.values()].map(({ names, served }) => [names.join(', '), ...served]),
  );
}

/** Operators, gathered by the type on their right. */
function operatorList(operators, indexed) {
  const byOperand = new Map();
  for (const operator of operators) {
    const { name, operand = indexed } =
      typeof operator === 'string' ? { name: operator } : operator;
    byOperand.set(operand.name, [...(byOperand.get(operand.name) ?? []), code(name)]);
  }
  return [...byOperand]
    .map(([operand, names]) => names.join(' ') + (operand === indexed.name ? '' : ` ${operand}`))
    .join('<br>');
}

function table(headings, rows) {
  return [headings, headings.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}

function code(text) {
  return `\`${text}\``;
}
