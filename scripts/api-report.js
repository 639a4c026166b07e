// Compares each package's built declarations with its report in api/. --update rewrites the reports.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import ts from 'typescript';
import { root, workspaces } from './workspaces.js';

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

/** Each entry point of a package, with the file that declares it for Node's `import`. */
function entryPoints({ manifest, folder }) {
  return Object.entries(manifest.exports)
    .filter(([, target]) => typeof target === 'object')
    .map(([path, target]) => ({
      name: manifest.name + path.slice(1),
      file: join(folder, (target.node ?? target).import.types),
    }));
}

const program = ts.createProgram(
  workspaces.flatMap(entryPoints).map(({ file }) => file),
  { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, types: [] },
);
const checker = program.getTypeChecker();

function resolveAlias(symbol) {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The top-level statements of a package that declare a symbol. */
function statementsOf(symbol, folder) {
  return (symbol.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter(({ parent }) => parent && ts.isSourceFile(parent))
    .filter(({ parent }) => join(parent.fileName).startsWith(folder + sep));
}

/** A declaration without its comments, its private members, or the suffixes that bundling adds. */
function print(statement) {
  return printer
    .printNode(ts.EmitHint.Unspecified, statement, statement.getSourceFile())
    .replace(/^ +private (?!constructor).*\n/gm, '')
    .replace(/^declare |\$\d+\b/g, '');
}

/** The names that each entry point exports, then all the declarations that these reach. */
function reportOf(workspace) {
  const reached = new Set();
  const sections = entryPoints(workspace).map(({ name, file }) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file));
    const exported = module ? checker.getExportsOfModule(module) : [];
    for (const symbol of exported) reached.add(resolveAlias(symbol));
    const names = exported.map((symbol) => symbol.name).sort();
    return [`// Exports of ${name}`, ...names].join('\n');
  });

  const visit = (node) => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol) reached.add(resolveAlias(symbol));
    ts.forEachChild(node, visit);
  };
  const declarations = new Set();
  for (const symbol of reached) {
    const statements = statementsOf(symbol, workspace.folder);
    statements.forEach(visit);
    if (statements.length > 0) declarations.add(statements.map(print).join('\n'));
  }
  return `${[...sections, '// Declarations', ...[...declarations].sort()].join('\n\n')}\n`;
}

/** Prints the declarations and export lists that only one of two reports has. */
function printChanges(before, after) {
  const blocks = (report) => report.split(/\n(?=[^\s}])/).map((block) => block.trim());
  const printMissing = (sign, report, other) => {
    const known = new Set(blocks(other));
    for (const block of blocks(report)) {
      if (!known.has(block)) console.error(block.replace(/^/gm, `${sign} `));
    }
  };
  printMissing('-', before, after);
  printMissing('+', after, before);
}

mkdirSync(join(root, 'api'), { recursive: true });
for (const workspace of workspaces) {
  const path = join(root, 'api', `${workspace.name}.txt`);
  const recorded = existsSync(path) ? readFileSync(path, 'utf8') : '';
  const report = reportOf(workspace);
  if (process.argv.includes('--update')) {
    writeFileSync(path, report);
  } else if (report !== recorded) {
    console.error(`\nThe public API of ${workspace.manifest.name} has changed:`);
    printChanges(recorded, report);
    process.exitCode = 1;
  }
}
if (process.exitCode)
  console.error('\nIf that is meant, run "npm run api:update" and add a changeset.');
