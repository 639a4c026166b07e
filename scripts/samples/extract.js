// Finds the code samples in the guides and READMEs.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../workspaces.js';

/** The pages that may hold samples, as paths from the root. */
export function pages() {
  const within = (folder) => readdirSync(join(root, folder)).map((name) => `${folder}/${name}`);
  const folders = ['packages', 'examples'].flatMap(within);
  return [
    'README.md',
    ...within('docs').filter((path) => path.endsWith('.md')),
    ...folders.flatMap((folder) => [`${folder}/README.md`, `${folder}/DESIGN.md`]),
  ].filter((path) => existsSync(join(root, path)));
}

/** A page's fenced blocks in one language. `line` is that of the opening fence, from 1. */
export function blocksOf(page, language) {
  const text = readFileSync(join(root, page), 'utf8');
  return [...text.matchAll(/^( *)```(\w*)(.*)\n([^]*?)^\1```$/gm)]
    .filter((match) => match[2] === language)
    .map((match) => ({
      code: match[4],
      line: text.slice(0, match.index).split('\n').length,
      isFragment: match[3].trim() === 'fragment',
    }));
}

/**
 * A page's TypeScript programs, each line of code at its line number in the page. A block with no
 * import continues the program before it. A fragment is a program of its own, never to be run.
 */
export function programsOf(page) {
  const programs = [];
  for (const { code, line, isFragment } of blocksOf(page, 'ts')) {
    const continues = !isFragment && !/^ *import /m.test(code);
    let program = continues && programs.findLast((earlier) => !earlier.isFragment);
    if (!program) programs.push((program = { page, line, isFragment, code: '' }));
    program.code += '\n'.repeat(line + 1 - program.code.split('\n').length) + code;
  }
  return programs;
}
