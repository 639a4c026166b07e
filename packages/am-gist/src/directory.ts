import type { PageStore } from '@coppice/core/am';
import {
  addressOf,
  FIRST_TREE,
  MOST_TREES,
  NEXT_DIRECTORY,
  TREE_COUNT,
  TREE_ROOT,
  TREE_WORDS,
} from './layout';
import { setWords } from './redo';
import type { KeySchema } from './schema';
import { Tree } from './tree';

/** The list of an index's trees, read when it is first needed. */
export class Directory {
  private loaded: Tree[] | undefined;
  private readonly byNulls = new Map<number, Tree>();
  private readonly listPages: number[] = [];
  private recent: Tree | undefined;

  constructor(
    private readonly pages: PageStore,
    private readonly firstPage: number,
    private readonly schema: KeySchema,
  ) {}

  /** Every tree. Some may be empty. */
  trees(): readonly Tree[] {
    return this.loaded ?? this.load();
  }

  /** The pages that hold the list. */
  pageNumbers(): readonly number[] {
    this.trees();
    return this.listPages;
  }

  /** The tree that a key belongs in. It is added if there is none. */
  treeFor(key: readonly unknown[]): Tree {
    let nulls = 0;
    for (let column = 0; column < key.length; column++) {
      if (key[column] === null) nulls |= 1 << column;
    }
    return this.treeWith(nulls);
  }

  /** The tree whose NULL columns have these bits. It is added if there is none. */
  treeWith(nulls: number): Tree {
    if (this.recent?.nulls === nulls) return this.recent;
    this.trees();
    return (this.recent = this.byNulls.get(nulls) ?? this.add(nulls));
  }

  forget(): void {
    this.loaded = this.recent = undefined;
    this.byNulls.clear();
    this.listPages.length = 0;
  }

  /** Gives a tree another root; 0 for none. */
  setRoot(tree: Tree, root: number): void {
    if (root !== tree.root) setWords(this.pages, tree.listing + TREE_ROOT, root);
    tree.root = root;
  }

  private load(): Tree[] {
    const trees: Tree[] = [];
    const numbers = new Set<number>();
    for (let number = this.firstPage; number !== 0 && !numbers.has(number);) {
      const { f64 } = this.pages.read(number);
      for (let listed = 0; listed < Math.min(f64[TREE_COUNT], MOST_TREES); listed++) {
        const word = FIRST_TREE + listed * TREE_WORDS;
        const tree = new Tree(this.schema, f64[word] | 0, addressOf(number, word));
        tree.root = f64[word + TREE_ROOT];
        trees.push(tree);
      }
      numbers.add(number);
      number = f64[NEXT_DIRECTORY];
    }
    for (const number of numbers) this.listPages.push(number);
    for (const tree of trees) this.byNulls.set(tree.nulls, tree);
    return (this.loaded = trees);
  }

  private add(nulls: number): Tree {
    const { pages, listPages } = this;
    let last = listPages[listPages.length - 1];
    let listed = pages.read(last).f64[TREE_COUNT];
    if (listed === MOST_TREES) {
      const { number } = pages.allocate();
      setWords(pages, addressOf(last, NEXT_DIRECTORY), number);
      listPages.push((last = number));
      listed = 0;
    }
    const tree = new Tree(this.schema, nulls, addressOf(last, FIRST_TREE + listed * TREE_WORDS));
    setWords(pages, tree.listing, nulls >>> 0, 0);
    setWords(pages, addressOf(last, TREE_COUNT), listed + 1);
    this.loaded?.push(tree);
    this.byNulls.set(nulls, tree);
    return tree;
  }
}
