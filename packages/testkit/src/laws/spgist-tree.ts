import { show } from '@coppice/core/authoring';
import type { IndexColumn } from '@coppice/core/am';
import { demand } from '../conformance';
import { readBack, type Codec } from './stored-form';

/** How often `choose` may reshape tuples for one key. */
const MOST_RESHAPINGS = 64;

export interface Tuple {
  readonly prefix: unknown;
  readonly level: number;
  readonly labels: number[];
}

type Choice =
  | { kind: 'descend'; node: number; rest?: unknown }
  | { kind: 'add'; label: number }
  | { kind: 'split'; label: number; upper: unknown; lower: unknown };

/** The hooks of the plain form that shape a tree. */
export interface ShapingHooks {
  pickSplit(keys: readonly unknown[], level: number, column: IndexColumn): Partial<Tuple>;
  choose(key: unknown, tuple: Tuple, column: IndexColumn): Choice;
}

/** The facts of the plain form that shape a tree. */
export interface ShapingConfig {
  readonly nodeCount?: number;
  readonly key?: Codec;
  readonly prefix?: Codec;
  readonly shortens?: boolean;
}

/** A key, and the position of the value that it stands for. */
export interface Leaf {
  readonly at: number;
  readonly key: unknown;
}

/** An inner tuple, and what lies under each of its nodes. */
export interface Branch {
  tuple: Tuple;
  below: (Branch | Leaf[] | undefined)[];
}

/** Makes SP-GiST trees that split at two keys, so that a few values reach every level and choice. */
export class TreeMaker {
  readonly keyCodec: Codec;
  private readonly prefixCodec: Codec;
  /** Counts the reshapings for the key under way. */
  private reshapings = 0;

  constructor(
    private readonly hooks: ShapingHooks,
    private readonly config: ShapingConfig,
    private readonly column: IndexColumn,
  ) {
    this.keyCodec = config.key ?? column.type;
    this.prefixCodec = config.prefix ?? this.keyCodec;
  }

  /** The tree that a bulk build makes. */
  build(leaves: readonly Leaf[], level = 0): Branch {
    const keys = leaves.map(({ key }) => key);
    const { prefix, labels = [] } = this.hooks.pickSplit(keys, level, this.column);
    const tuple = { prefix: readBack(this.prefixCodec, prefix), level, labels: [...labels] };
    const branch: Branch = { tuple, below: [] };
    const lots: Leaf[][] = [];
    for (const leaf of leaves) {
      this.reshapings = 0;
      const [node, rest] = this.choose(branch, leaf);
      demand(
        branch.tuple === tuple,
        'a key fits the prefix that pickSplit made for it',
        () => `choose splits the prefix ${show(tuple.prefix)} for value ${leaf.at + 1}`,
      );
      (lots[node] ??= []).push(rest);
    }
    const divides = (lot: Leaf[]): boolean => lot.length > 1 && lot.length < leaves.length;
    branch.below = lots.map((lot) => (divides(lot) ? this.build(lot, level + 1) : lot));
    return branch;
  }

  /** The tree that inserts make, one after another. */
  grow([first, ...others]: readonly Leaf[]): Branch {
    const root = this.build([first]);
    for (const leaf of others) {
      this.reshapings = 0;
      this.insert(root, leaf);
    }
    return root;
  }

  private insert(branch: Branch, leaf: Leaf): void {
    const [node, rest] = this.choose(branch, leaf);
    const below = branch.below[node];
    if (!below) branch.below[node] = [rest];
    else if (!Array.isArray(below)) this.insert(below, rest);
    else branch.below[node] = this.build([...below, rest], branch.tuple.level + 1);
  }

  /** Reshapes a tuple as the class asks, until it names the node for a key. */
  private choose(branch: Branch, { at, key }: Leaf): [node: number, rest: Leaf] {
    const law = 'choose comes to a node of the tuple';
    for (;;) {
      const { tuple, below } = branch;
      const choice = this.hooks.choose(key, tuple, this.column);
      const detail = (): string => `for value ${at + 1} it answers ${show(choice)}`;
      if (choice?.kind === 'descend') {
        const { node, rest } = choice;
        const count = this.config.nodeCount ?? tuple.labels.length;
        demand(node >>> 0 === node && node < count, law, detail);
        return [node, { at, key: this.config.shortens ? (rest ?? key) : key }];
      }
      demand(
        this.reshapings++ < MOST_RESHAPINGS && ['add', 'split'].includes(choice?.kind),
        law,
        detail,
      );
      if (choice.kind === 'add') {
        tuple.labels.push(choice.label);
      } else {
        const lower = { ...tuple, prefix: readBack(this.prefixCodec, choice.lower) };
        const prefix = readBack(this.prefixCodec, choice.upper);
        branch.tuple = { prefix, level: tuple.level, labels: [choice.label] };
        branch.below = [{ tuple: lower, below }];
      }
    }
  }
}
