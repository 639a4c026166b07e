// Builds core, GiST and geo for browsers, into each one's dist/browser: the same code as Node's, with
// short names for internal members, compressed, and with source maps that lead back to the sources.
//
// With --for-tests it builds them in the same way around core's Node entry point, for the tests.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { build } from 'esbuild';
import MagicString from 'magic-string';
import { minify } from 'terser';
import ts from 'typescript';
import { root, workspaces } from '../workspaces.js';
import { shortNames, walk } from './short-names.js';

const PACKAGES = ['core', 'am-gist', 'types-geo'];
const isForTests = process.argv.includes('--for-tests');

const sourcesOf = (name) => join(root, 'packages', name, 'src');
const outputOf = (name) =>
  join(
    root,
    isForTests ? `node_modules/.cache/shortened/${name}` : `packages/${name}/dist/browser`,
  );

/** A package's entry points, given which of core's is the main one. */
function entryPointsOf(name, main) {
  if (name !== 'core') return { index: join(sourcesOf(name), 'index.ts') };
  const folder = join(sourcesOf(name), 'entries');
  const others = readdirSync(folder).map((file) => [basename(file, '.ts'), join(folder, file)]);
  return { index: join(sourcesOf(name), main), ...Object.fromEntries(others) };
}

/** The sources that change, by path, and the short name that each marked name stands for. */
function editSources() {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const entryPoints = PACKAGES.flatMap((name) => Object.values(entryPointsOf(name, 'node.ts')));
  const program = ts.createProgram(entryPoints, options);
  const isOwn = ({ fileName }) =>
    PACKAGES.some((name) => resolve(fileName).startsWith(sourcesOf(name)));
  const files = program.getSourceFiles().filter(isOwn);
  // The contracts of the other packages that these build on are public too.
  const mains = workspaces.map(({ name }) => join(sourcesOf(name), 'index.ts'));
  const entryFiles = [...entryPoints, ...mains].flatMap(
    (path) => program.getSourceFile(path) ?? [],
  );

  const sources = new Map();
  const replace = (node, text) => {
    const file = node.getSourceFile();
    const path = resolve(file.fileName);
    if (!sources.has(path)) sources.set(path, new MagicString(file.text));
    sources.get(path).update(node.getStart(), node.end, text);
  };

  // A use is marked `name$short`, which no variable is called, and esbuild cuts that to `short`.
  const mangleCache = {};
  for (const { node, short } of shortNames(program, files, entryFiles)) {
    const { parent, text } = node;
    const marked = `${text}$${short}`;
    mangleCache[marked] = short;
    if (ts.isShorthandPropertyAssignment(parent)) replace(node, `${text}: ${marked}`);
    else if (ts.isBindingElement(parent) && !parent.propertyName)
      replace(node, `${marked}: ${text}`);
    else replace(node, marked);
  }

  // With each code in the place of its name, only a program that asks for the table gets it.
  const inlineSqlState = (node) => {
    if (!ts.isPropertyAccessExpression(node) || node.expression.text !== 'SqlState') return;
    const type = program.getTypeChecker().getTypeAtLocation(node);
    if (type.isStringLiteral()) replace(node, `'${type.value}'`);
  };
  for (const file of files) walk(file, inlineSqlState);
  return { sources, mangleCache };
}

async function bundle(name, { sources, mangleCache }) {
  const entryPoints = entryPointsOf(name, isForTests ? 'node.ts' : 'index.ts');
  const setup = (build) => {
    build.onResolve({ filter: /^\.\.\/node$/ }, () => ({ path: entryPoints.index }));
    build.onResolve({ filter: /^@coppice\/core/ }, ({ path }) => ({
      path: isForTests ? `../core/${path.split('/')[2] ?? 'index'}.js` : path,
      external: true,
    }));
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const source = sources.get(path);
      if (!source) return undefined;
      const options = { source: basename(path), includeContent: true, hires: 'boundary' };
      const map = source.generateMap(options).toUrl();
      return { contents: `${source}\n//# sourceMappingURL=${map}`, loader: 'ts' };
    });
  };
  const { outputFiles } = await build({
    entryPoints,
    outdir: outputOf(name),
    bundle: true,
    splitting: true,
    format: 'esm',
    target: 'es2022',
    platform: isForTests ? 'node' : 'browser',
    packages: 'external',
    mangleProps: new RegExp(`^(${Object.keys(mangleCache).join('|').replaceAll('$', '\\$')})$`),
    mangleCache,
    sourcemap: 'external',
    write: false,
    plugins: [{ name: 'short-names', setup }],
  });
  return new Map(outputFiles.map(({ path, text }) => [path, text]));
}

/** Variables keep their names, for the program's own minifier to choose. */
function compress(path, code, map) {
  // As in Node's build, imports of no name go. Their lines stay, for the source map's sake.
  return minify(code.replace(/^import "(\.\/chunk-|@coppice\/).*";$/gm, ''), {
    module: true,
    ecma: 2022,
    mangle: false,
    keep_classnames: true,
    // A function that is inlined as a closure would be made anew at each call.
    compress: { passes: 2, reduce_funcs: false },
    format: { preserve_annotations: true },
    sourceMap: { content: map, includeSources: true, url: `${basename(path)}.map` },
  });
}

const edits = editSources();
for (const name of PACKAGES) {
  const files = await bundle(name, edits);
  rmSync(outputOf(name), { recursive: true, force: true });
  for (const [path, text] of files) {
    if (!path.endsWith('.js')) continue;
    const { code, map } = await compress(path, text, files.get(`${path}.map`));
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, code);
    writeFileSync(`${path}.map`, map);
  }
  if (isForTests) writeFileSync(join(outputOf(name), 'package.json'), '{ "type": "module" }');
}
