import { join } from 'node:path';
import ts from 'typescript';
import { root } from '../workspaces.js';

/** The errors of a name that is declared elsewhere, which only a fragment may have. */
const UNDECLARED = new Set([2304, 2552, 18004]);

/** Compiles samples strictly against the packages' sources, and returns their errors. */
export function compile(samples) {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const entries = ['./src/*.ts', './packages/core/src/entries/*.ts'];
  options.paths = { ...options.paths, coppice: ['./src/index.ts'], 'coppice/*': entries };
  options.lib = [...options.lib, 'lib.dom.d.ts'];
  options.moduleDetection = ts.ModuleDetectionKind.Force;

  const folder = root.replaceAll('\\', '/');
  const byPath = new Map(samples.map((sample, at) => [`${folder}sample-${at}.ts`, sample]));
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => byPath.get(path)?.code ?? ts.sys.readFile(path);
  const program = ts.createProgram([...byPath.keys()], options, host);

  return [...byPath].flatMap(([path, { page, isFragment }]) => {
    const file = program.getSourceFile(path);
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]
      .filter(({ code }) => !(isFragment && UNDECLARED.has(code)))
      .map(({ start, messageText }) => {
        const { line } = file.getLineAndCharacterOfPosition(start);
        return `${page}:${line + 1}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
      });
  });
}
