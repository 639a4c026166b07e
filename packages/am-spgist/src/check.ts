import { checkItems, Hits, itemCount, itemLength, type Checker, type Page } from '@coppice/core/am';
import { readLinks } from './item';
import {
  CAPACITY,
  COUNT,
  field,
  isClassTuple,
  isRun,
  KEY_BYTES,
  keysOffset,
  KIND,
  leadsToRun,
  MAX_NODES,
  NEXT_WITH_ROOM,
  NO_LINK,
  offsetOf,
  pageOf,
  ROOT,
  RUN_LIST,
  SAME,
  showLink,
  slotOf,
  TUPLE_LIST,
  tupleLength,
  WIDE_RUN,
} from './layout';
import { TreeScanner } from './scan';
import type { Branch, Tree } from './tree';

/** The class's tuples above an item, innermost first, with the node taken in each. */
interface Path {
  readonly link: number;
  readonly node: number;
  readonly above: Path | undefined;
}

/** Reports every page, entry and broken invariant of an index. */
export function check(tree: Tree, checker: Checker): void {
  const structure = new StructureCheck(tree, checker);
  structure.run();
  if (structure.walkable) reportEntries(tree, checker);
}

function reportEntries(tree: Tree, checker: Checker): void {
  const returnKeys = tree.form.returnsValues;
  const scanner = new TreeScanner(tree, { conditions: [], nullTests: [], returnKeys });
  const hits = new Hits();
  scanner.start([], undefined);
  for (let more = true; more; hits.clear()) {
    more = scanner.next(hits, 1024);
    for (let hit = 0; hit < hits.count; hit++) checker.entry(hits.versions[hit], hits.keys[hit]);
  }
}

/** Walks the items and the lists of pages, and trusts none of them. */
class StructureCheck {
  /** Whether a scan can follow every link. */
  walkable = true;
  /** For each page that was reached, which of its slots were. It has none if it is damaged. */
  private readonly reached = new Map<number, Uint8Array>();

  constructor(
    private readonly tree: Tree,
    private readonly checker: Checker,
  ) {}

  run(): void {
    const { store, keys, nulls } = this.tree;
    if (!this.reach(store.root, keys)) return;
    this.checkBranch(keys);
    this.checkBranch(nulls);
    const listed = this.checkLists();
    for (const [number, slots] of this.reached) {
      const page = store.pages.read(number);
      if (page.u32[NEXT_WITH_ROOM] !== 0 && !listed.has(number)) {
        this.checker.problem(`page ${number} is missing from the list of pages with room`);
      }
      slots.forEach((seen, slot) => {
        if (seen || itemLength(page, slot) === 0) return;
        this.checker.problem(`nothing leads to item (${number},${slot})`);
      });
    }
  }

  private checkBranch(branch: Branch): void {
    const { store } = this.tree;
    const pending: [number, Path | undefined][] = [
      [store.child(store.root, branch.node), undefined],
    ];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [link, above] = next;
      const page = link === NO_LINK ? undefined : this.reach(link, branch);
      if (!page) continue;
      const offset = offsetOf(page, link);
      const kind = field(page, offset, KIND);
      if (isRun(kind)) {
        if (!branch.form.shortens) this.checkPlacement(page, link, branch, above);
        continue;
      }
      readLinks(page, offset).forEach((child, node) => {
        pending.push([child, kind === SAME ? above : { link, node, above }]);
      });
    }
  }

  /** Checks that `choose` would lead each key of a run to it. A shortened key is its path. */
  private checkPlacement(page: Page, link: number, branch: Branch, path: Path | undefined): void {
    const { form } = branch;
    const run = branch.run.clear();
    run.addRun(page, offsetOf(page, link));
    for (let step = path; step; step = step.above) {
      const above = this.tree.store.page(step.link);
      const offset = offsetOf(above, step.link);
      for (let position = 0; position < run.count; position++) {
        const bounded = form.nodeBounds?.holds(above, step.link, step.node, run, position) ?? true;
        if (bounded && form.choose(run, position, above, offset) === step.node) continue;
        const where = `node ${step.node} of ${showLink(step.link)}`;
        return this.checker.problem(
          `a key of run ${showLink(link)} does not belong under ${where}`,
        );
      }
    }
  }

  private checkLists(): Set<number> {
    const { store } = this.tree;
    const listed = new Set<number>();
    for (const list of [TUPLE_LIST, RUN_LIST]) {
      for (let number = store.head(list); number !== 0; number = store.next(number)) {
        if (listed.has(number)) {
          this.checker.problem(`page ${number} is listed twice as having room`);
          break;
        }
        listed.add(number);
        this.slotsOf(store.pages.read(number));
      }
    }
    return listed;
  }

  /** Notes that a link was followed, and returns its page unless the item is unfit to read. */
  private reach(link: number, branch: Branch): Page | undefined {
    const isLink = Number.isInteger(link) && pageOf(link) > 0 && link > NO_LINK;
    const page = isLink ? this.tree.store.pages.read(pageOf(link)) : undefined;
    const fault = page ? this.faultOf(page, link, branch) : 'is on no page';
    if (fault === undefined) return page;
    this.checker.problem(`item ${showLink(link)} ${fault}`);
    this.walkable = false;
    return undefined;
  }

  private faultOf(page: Page, link: number, branch: Branch): string | undefined {
    const slots = this.slotsOf(page);
    const slot = slotOf(link);
    if (slot >= slots.length || itemLength(page, slot) === 0) return 'does not exist';
    if (slots[slot]) return 'has two parents';
    slots[slot] = 1;

    const offset = offsetOf(page, link);
    const length = itemLength(page, slot);
    const kind = field(page, offset, KIND);
    const count = field(page, offset, COUNT);
    const isRoot = link === this.tree.store.root;
    if (offset % 8 !== 0) return 'is not aligned';
    if (isRun(kind) !== leadsToRun(link)) return 'is not of the kind that its link says';
    if (isRoot ? kind === ROOT : kind === SAME) {
      return count === 2 && length === tupleLength(page, offset) ? undefined : 'is a broken tuple';
    }
    if (!isRoot && isClassTuple(kind) && branch === this.tree.keys) {
      const sound = count > 0 && count <= MAX_NODES && length === tupleLength(page, offset);
      return sound ? undefined : 'is a broken tuple';
    }
    if (isRoot || !isRun(kind) || kind > WIDE_RUN) return `is of the wrong kind, ${kind}`;
    const capacity = field(page, offset, CAPACITY);
    const keyBytes = branch.run.laneCount * capacity * 8 + field(page, offset, KEY_BYTES);
    const fits = keysOffset(page, offset) + keyBytes <= offset + length;
    return fits && count > 0 && count <= capacity ? undefined : 'is a broken run';
  }

  private slotsOf(page: Page): Uint8Array {
    let slots = this.reached.get(page.number);
    if (slots) return slots;
    const damage = checkItems(page);
    if (damage !== undefined) this.checker.problem(`page ${page.number} is damaged: ${damage}`);
    this.checker.page(page.number);
    slots = new Uint8Array(damage === undefined ? itemCount(page) : 0);
    this.reached.set(page.number, slots);
    return slots;
  }
}
