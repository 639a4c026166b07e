import type { AlterEnumStmt } from 'libpg-query';
import { readToken } from './lexer';

/**
 * The parser leaves out a text that is empty, which an enum's label may be. The words of the
 * statement tell whether it named one.
 */
export function withEmptyLabels(node: AlterEnumStmt, text: string): AlterEnumStmt {
  const words: string[] = [];
  for (let at = 0; at < text.length;) {
    const { kind, end } = readToken(text, at);
    if (kind === 'word') words.push(text.slice(at, end).toLowerCase());
    at = end;
  }
  const [action, ...others] = words.slice(words.lastIndexOf('value') - 1);
  if (action === 'rename') return { oldVal: '', ...node };
  const isPlaced = others.includes('before') || others.includes('after');
  return isPlaced ? { newValNeighbor: '', ...node } : node;
}
