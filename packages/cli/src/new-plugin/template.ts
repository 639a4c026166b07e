// The files of a new plugin.
import { VERSIONS, type Sources } from './sources';

/** The content of each file, by its path. */
export function pluginFiles(name: string, sources: Sources): Record<string, string> {
  const json = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;
  return {
    'package.json': json(manifest(name, sources)),
    'tsconfig.json': json(TSCONFIG),
    '.gitignore': 'dist\nnode_modules\n',
    'README.md': readme(name, sources),
    'src/index.ts': source(name, sources),
    'test/conformance.test.js': conformanceTest(name, sources),
  };
}

const TSCONFIG = {
  compilerOptions: {
    target: 'ES2022',
    module: 'NodeNext',
    strict: true,
    declaration: true,
    skipLibCheck: true,
    types: [],
    rootDir: 'src',
    outDir: 'dist',
  },
  include: ['src'],
};

function manifest(name: string, { core, packages }: Sources): object {
  return {
    name,
    version: '0.1.0',
    description: 'A Coppice plugin: phrases that are searched by their words.',
    keywords: ['coppice', 'coppice-plugin'],
    type: 'module',
    sideEffects: false,
    engines: { node: '>=20' },
    files: ['dist'],
    exports: { '.': { types: './dist/index.d.ts', default: './dist/index.js' } },
    scripts: { build: 'tsc', test: 'tsc && node --test', prepack: 'tsc' },
    peerDependencies: { [core]: VERSIONS },
    devDependencies: { ...packages, typescript: '^5.9.0' },
  };
}

/** The imports of GIN and of other names from core, which may be one package. */
function imports({ core, gin }: Sources, ofGin: string, ofCore: string): string {
  return core === gin
    ? `import { ${ofCore}, ${ofGin} } from '${core}';`
    : `import ${ofGin.replace(/^(type )?(.*)/, '$1{ $2 }')} from '${gin}';\nimport { ${ofCore} } from '${core}';`;
}

function source(name: string, sources: Sources): string {
  return `${imports(sources, 'type GinClass', 'bool, definePlugin, defineType, text, type Plugin')}

/** The operators of a phrase, each with the operand that it takes. */
export interface PhraseOperands {
  /** Has all of these words. */
  '@>': string;
  /** Has any of these words. */
  '&&': string;
}

/** Text that is searched by its words, whatever their case. */
export const phrase = defineType<string, string, PhraseOperands>({
  name: 'phrase',
  description: 'A string.',
  parse: text.parse,
  format: (value) => value,
  accepts: () => false,
  from: text.parse,
  encode: text.encode,
  decode: text.decode,
});

function wordsOf(value: string): string[] {
  return value.toLowerCase().match(/[\\p{L}\\p{N}]+/gu) ?? [];
}

function hasWords(value: string, wanted: string, howMany: 'every' | 'some'): boolean {
  const words = new Set(wordsOf(value));
  return wordsOf(wanted)[howMany]((word) => words.has(word));
}

/** A key must fit a page, so only the start of a long word is indexed. */
const LONGEST_KEY = 100;

function keysOf(value: string): string[] {
  return wordsOf(value).map((word) => [...word].slice(0, LONGEST_KEY).join(''));
}

/** The index lists the rows that have each word. Raise \`version\` whenever a value's keys change. */
const phraseOps: GinClass<string, string> = {
  name: 'phrase_ops',
  method: 'gin',
  version: 1,
  type: phrase,
  default: true,
  operators: ['@>', '&&'],
  storage: text,
  extractValue: keysOf,
  extractQuery({ operator, operand }) {
    const keys = keysOf(operand as string);
    return { keys, atLeast: operator === '@>' ? keys.length : 1 };
  },
  // A key that may have been cut short proves nothing, so the row must settle it.
  consistent: (_, { keys }) => keys.every((key) => key!.length < LONGEST_KEY) || 'maybe',
};

const comparison = { left: phrase, right: phrase, returns: bool };

/** List it in \`plugins\` at \`open\`. Files record its name, so keep that once you have users. */
export const plugin: Plugin = definePlugin({
  name: '${name}',
  types: [phrase],
  operators: [
    { ...comparison, name: '@>', call: (a: string, b: string) => hasWords(a, b, 'every') },
    { ...comparison, name: '&&', call: (a: string, b: string) => hasWords(a, b, 'some') },
  ],
  classes: [phraseOps],
});
`;
}

function conformanceTest(name: string, sources: Sources): string {
  return `import assert from 'node:assert/strict';
import { test } from 'node:test';
${imports(sources, 'gin', 'open')}
import { checkOperatorClass } from '${sources.testkit}';
import { phrase, plugin } from '${name}';

const plugins = [gin, plugin];

test('the type and its class keep every law', () => {
  // Few words make matches common. Always include the awkward values.
  const words = ['', 'oak', 'Oak', 'ash', 'élan', '🌳', 'x'.repeat(200), 'x'.repeat(201)];
  const values = words.flatMap((first) => words.map((second) => \`\${first} \${second}\`));
  checkOperatorClass({ plugins, method: 'gin', type: phrase, values, rows: 300 });
});

test('finds the rows that have all the words', () => {
  const notes = open(':memory:', { plugins }).createTable('notes', { body: phrase });
  notes.createIndex('notes_body', { using: 'gin', on: 'body' });
  notes.insertMany([{ body: 'A hazel coppice' }, { body: 'Hazel and oak' }]);
  const found = notes.using('notes_body').where('body', '@>', 'coppice hazel').all();
  assert.deepEqual(found, [{ body: 'A hazel coppice' }]);
});
`;
}

function readme(name: string, sources: Sources): string {
  return `# ${name}

A plugin for Coppice: the type \`phrase\`, which is searched by its words, and a GIN class for it.

\`\`\`ts
${imports(sources, 'gin', 'open')}
import { phrase, plugin } from '${name}';

const db = open(':memory:', { plugins: [gin, plugin] });
const notes = db.createTable('notes', { body: phrase });
notes.createIndex('notes_body', { using: 'gin', on: 'body' });
notes.insert({ body: 'A hazel coppice' });
console.log(notes.where('body', '@>', 'coppice hazel').count()); // 1
\`\`\`

The command line loads it with \`--plugin ${name}\`.

## Working on it

| command       | what it does                                                        |
| ------------- | ------------------------------------------------------------------- |
| \`npm install\` | Gets TypeScript, and links the Coppice that wrote this package.     |
| \`npm test\`    | Builds, and holds the type and the class to the laws of Coppice.    |
| \`npm publish\` | Builds and publishes. Choose a \`license\` in \`package.json\` first.   |

The plugin is in \`src/index.ts\`. The \`file:\` paths in \`devDependencies\` lead to this machine's
Coppice; replace them with versions to build it elsewhere.
`;
}
