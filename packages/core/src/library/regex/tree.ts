// A regular expression as a tree, and that tree in JavaScript's syntax.

/** Whether something matches as much as it can, or as little. */
export type Preference = 'longer' | 'shorter';

/** A part of a regular expression. */
export type RegexNode =
  /** One character, or with `assertion` none, that this JavaScript source matches. */
  | { readonly kind: 'character' | 'assertion'; readonly source: string }
  | { readonly kind: 'reference'; readonly group: number }
  | { readonly kind: 'group'; readonly group: number; readonly items: readonly [RegexNode] }
  | { readonly kind: 'sequence' | 'choice'; readonly items: readonly RegexNode[] }
  | Repetition;

/** A part with a quantifier. `{m}` has no preference of its own. */
export interface Repetition {
  readonly kind: 'repeat';
  readonly items: readonly [RegexNode];
  readonly min: number;
  readonly max: number;
  readonly prefers?: Preference;
}

/** A node and all within it. */
export function nodesIn(node: RegexNode): RegexNode[] {
  return 'items' in node ? [node, ...node.items.flatMap(nodesIn)] : [node];
}

/** A choice prefers longer matches; anything else, what its first quantifier or choice does. */
export function preferenceOf(node: RegexNode): Preference | undefined {
  if (node.kind === 'choice') return 'longer';
  if (node.kind === 'repeat' && node.prefers) return node.prefers;
  return 'items' in node ? node.items.map(preferenceOf).find(Boolean) : undefined;
}

/** JavaScript source that matches in the same places, though perhaps not as far. */
export function sourceOf(node: RegexNode): string {
  switch (node.kind) {
    case 'character':
    case 'assertion':
      return node.source;
    case 'reference':
      return `(?:\\${node.group})`;
    case 'group':
      return `(${sourceOf(node.items[0])})`;
    case 'sequence':
      return node.items.map(sourceOf).join('');
    case 'choice':
      return `(?:${node.items.map(sourceOf).join('|')})`;
    case 'repeat': {
      const bounds = `{${node.min},${node.max === Infinity ? '' : node.max}}`;
      return `(?:${sourceOf(node.items[0])})${bounds}${node.prefers === 'shorter' ? '?' : ''}`;
    }
  }
}
