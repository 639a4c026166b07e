// How far a match reaches, and what its groups hold, by POSIX's rules. JavaScript takes the first
// way through an expression that fits. Here the whole match is the longest or the shortest that
// there is, and only then is it divided among the parts, from the left.
import { nodesIn, preferenceOf, type Preference, type RegexNode, type Repetition } from './tree';

/** The matching of one expression without back references. */
export class Extent {
  private text = '';
  private groups: (string | undefined)[] = [];
  private readonly tests = new Map<RegexNode, RegExp>();
  private readonly withGroups: ReadonlySet<RegexNode>;
  private readonly groupCount: number;

  constructor(private readonly tree: RegexNode) {
    const groupsIn = (node: RegexNode): number =>
      nodesIn(node).filter(({ kind }) => kind === 'group').length;
    this.withGroups = new Set(nodesIn(tree).filter(groupsIn));
    this.groupCount = groupsIn(tree);
  }

  /** Whether a match begins at any of these positions. This never backtracks. */
  beginsAtAny(text: string, starts: readonly number[]): boolean {
    this.text = text;
    return this.reach(this.tree, starts).length > 0;
  }

  /** The match that is known to begin at `start`, and then its groups. */
  matchAt(text: string, start: number): (string | undefined)[] {
    this.text = text;
    const [end] = ranked(this.reach(this.tree, [start]), preferenceOf(this.tree));
    this.groups = [text.slice(start, end), ...new Array<undefined>(this.groupCount)];
    this.divide(this.tree, start, end);
    return this.groups;
  }

  /** Every position at which a node can end, if it may begin at any of `starts`. */
  private reach(node: RegexNode, starts: readonly number[]): readonly number[] {
    if (starts.length === 0) return starts;
    switch (node.kind) {
      case 'character':
      case 'assertion': {
        let test = this.tests.get(node);
        if (!test) this.tests.set(node, (test = new RegExp(node.source, 'suy')));
        const ends = [];
        for (test.lastIndex of starts) if (test.test(this.text)) ends.push(test.lastIndex);
        return ends;
      }
      case 'choice':
        return [...new Set(node.items.flatMap((item) => this.reach(item, starts)))];
      case 'repeat': {
        const [body] = node.items;
        let latest = starts;
        for (let count = 0; count < node.min; count++) latest = this.reach(body, latest);
        const ends = new Set(latest);
        for (let count = node.min; count < node.max && latest.length > 0; count++)
          latest = this.reach(body, latest).filter((end) => ends.size < ends.add(end).size);
        return [...ends];
      }
      case 'reference':
        return [];
      default:
        return node.items.reduce((ends, item) => this.reach(item, ends), starts);
    }
  }

  private spans(node: RegexNode, start: number, end: number): boolean {
    return this.reach(node, [start]).includes(end);
  }

  /** Fills in the groups of a node that matches from `start` to `end`. */
  private divide(node: RegexNode, start: number, end: number): void {
    if (!this.withGroups.has(node)) return;
    if (node.kind === 'group') {
      this.groups[node.group] = this.text.slice(start, end);
      this.divide(node.items[0], start, end);
    } else if (node.kind === 'choice') {
      this.divide(node.items.find((item) => this.spans(item, start, end)) as RegexNode, start, end);
    } else if (node.kind === 'repeat') this.divideRepeats(node, start, end);
    else if (node.kind === 'sequence') {
      const parts = this.partsOf(node.items);
      for (const [at, part] of parts.entries()) {
        const rest: RegexNode = { kind: 'sequence', items: parts.slice(at + 1) };
        const middle = this.split(part, rest, start, end);
        this.divide(part, start, middle);
        start = middle;
      }
    }
  }

  /** A group that is repeated keeps only its last turn. */
  private divideRepeats(node: Repetition, start: number, end: number): void {
    const [body] = node.items;
    const fewer = (turns: number): Repetition => ({
      ...node,
      min: Math.max(node.min - 1, 0),
      max: node.max - turns,
    });
    if (node.min > 0) return this.divide(body, this.split(fewer(1), body, start, end), end);
    if (start === end) {
      const takesTurn =
        node.max > 0 && preferenceOf(body) !== 'shorter' && this.spans(body, start, end);
      return takesTurn ? this.divide(body, start, end) : undefined;
    }
    for (let turns = 1; ; turns++) {
      const middle = this.split(body, fewer(turns), start, end, start + 1);
      if (middle === end) return this.divide(body, start, end);
      start = middle;
    }
  }

  /** Where `first` likes best to end, of the places from which `rest` can reach `end`. */
  private split(
    first: RegexNode,
    rest: RegexNode,
    start: number,
    end: number,
    least = start,
  ): number {
    return ranked(this.reach(first, [start]), preferenceOf(first)).find(
      (middle) => middle >= least && middle <= end && this.spans(rest, middle, end),
    ) as number;
  }

  /** Neighbours without groups choose their length together, unless their preferences clash. */
  private partsOf(items: readonly RegexNode[]): RegexNode[] {
    const parts: RegexNode[] = [];
    let run: RegexNode[] = [];
    for (const item of items) {
      const preferences = new Set(
        [...run, item].flatMap(nodesIn).flatMap((each) => preferenceOf(each) ?? []),
      );
      if (!this.withGroups.has(item) && preferences.size < 2) run.push(item);
      else {
        parts.push({ kind: 'sequence', items: run }, item);
        run = [];
      }
    }
    return [...parts, { kind: 'sequence', items: run }];
  }
}

function ranked(positions: readonly number[], preference: Preference | undefined): number[] {
  return positions.toSorted((a, b) => (preference === 'shorter' ? a - b : b - a));
}
