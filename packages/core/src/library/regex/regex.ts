import { simpleCase, type LetterCase } from '../functions/letter-case';
import { Extent } from './extent';
import { RegexParser } from './parse';
import { nodesIn, sourceOf, type RegexNode } from './tree';

/** One match of a regular expression. */
export interface Match {
  /** Where it starts, in UTF-16 units. */
  readonly index: number;
  /** The whole match, and then each group, which is `undefined` if it took no part. */
  readonly groups: readonly (string | undefined)[];
}

/** One of PostgreSQL's regular expressions. JavaScript's engine finds where a match begins. */
export class Regex {
  readonly finder: RegExp;
  private readonly extent: Extent | undefined;

  constructor(pattern: string, flags: string, letters: LetterCase) {
    const parser = new RegexParser(pattern, flags, letters.single ?? letters);
    const tree = parser.parse();
    const nodes = nodesIn(tree);
    const hasReferences = nodes.some(({ kind }) => kind === 'reference');
    const folds = hasReferences && parser.options.ignoresCase;
    this.finder = new RegExp(sourceOf(tree), folds ? 'gisu' : 'gsu');
    this.extent = hasReferences || isPlain(nodes) ? undefined : new Extent(tree);
  }

  /** Whether it matches anywhere in a text. */
  test(text: string): boolean {
    this.finder.lastIndex = 0;
    return this.finder.test(text);
  }

  /** The matches from an offset on, each made when it is asked for. */
  *matches(text: string, from = 0): Generator<Match> {
    const { finder, extent } = this;
    for (let at = from; at <= text.length;) {
      finder.lastIndex = at;
      const found = finder.exec(text);
      if (!found) return;
      const { index } = found;
      // The engine may find an empty match between the halves of a surrogate pair.
      const isWithinPair = (text.codePointAt(index - 1) ?? 0) > 0xffff;
      const groups = isWithinPair ? undefined : (extent?.matchAt(text, index) ?? found);
      if (groups) yield { index, groups };
      at = index + (groups?.[0]?.length || ((text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1));
    }
  }
}

/**
 * One of PostgreSQL's regular expressions as a global JavaScript one, which finds whether and where
 * it matches. How far the match reaches may differ: here the first alternative that fits wins.
 */
export function compileRegex(pattern: string, flags = ''): RegExp {
  return new Regex(pattern, flags, simpleCase()).finder;
}

/** Whether the length of a match hangs on one repeated character alone, so that all rules agree on it. */
function isPlain(nodes: readonly RegexNode[]): boolean {
  const [first, second] = nodes.filter(
    (node) =>
      node.kind === 'choice' ||
      (node.kind === 'repeat' &&
        (node.min < node.max || node.items[0].kind !== 'character' || node.prefers)),
  );
  return !first || (!second && first.kind === 'repeat' && first.items[0].kind === 'character');
}
