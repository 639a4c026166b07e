import { simpleCase, type LetterCase } from '../functions/letter-case';
import { mayBacktrackBadly } from './backtracking';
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

/** One of PostgreSQL's regular expressions. Where it is safe, JavaScript's engine finds the start of a match. */
export class Regex {
  readonly finder: RegExp;
  private readonly extent: Extent | undefined;
  /** What searches in the place of `finder`, if that might take exponential time. */
  private readonly safeFinder: Extent | undefined;

  constructor(pattern: string, flags: string, letters: LetterCase) {
    const parser = new RegexParser(pattern, flags, letters.single ?? letters);
    const tree = parser.parse();
    const nodes = nodesIn(tree);
    const hasReferences = nodes.some(({ kind }) => kind === 'reference');
    const folds = hasReferences && parser.options.ignoresCase;
    this.finder = new RegExp(sourceOf(tree), folds ? 'gisu' : 'gsu');
    this.extent = hasReferences || isPlain(nodes) ? undefined : new Extent(tree);
    this.safeFinder = mayBacktrackBadly(nodes) ? this.extent : undefined;
  }

  /** Whether it matches anywhere in a text. */
  test(text: string): boolean {
    if (this.safeFinder) return this.safeFinder.beginsAtAny(text, positionsIn(text));
    this.finder.lastIndex = 0;
    return this.finder.test(text);
  }

  /** The matches from an offset on, each made when it is asked for. */
  *matches(text: string, from = 0): Generator<Match> {
    const { finder, extent, safeFinder } = this;
    for (let at = from; at <= text.length;) {
      finder.lastIndex = at;
      const found = safeFinder ? undefined : finder.exec(text);
      const index = safeFinder ? firstStart(safeFinder, text, at) : found?.index;
      if (index === undefined) return;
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

/** The positions before, between and after the characters of a text, or of a stretch of it. */
function positionsIn(text: string, from = 0, to = Infinity): number[] {
  const positions: number[] = [];
  for (let at = from; at <= text.length && at < to; at++)
    if ((text.codePointAt(at - 1) ?? 0) <= 0xffff) positions.push(at);
  return positions;
}

/** Where the first match begins. Starts are tried together, in stretches that double and then halve. */
function firstStart(extent: Extent, text: string, from: number): number | undefined {
  const beginsWithin = (width: number): boolean =>
    extent.beginsAtAny(text, positionsIn(text, from, from + width));
  let width = 1;
  for (; !beginsWithin(width); width *= 2) if ((from += width) > text.length) return undefined;
  while ((width >>= 1) > 0) if (!beginsWithin(width)) from += width;
  return from;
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
