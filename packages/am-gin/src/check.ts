import { combineHashes } from '@coppice/core/authoring';
import { checkItems, itemCount, itemOffset, type Checker, type Page } from '@coppice/core/am';
import type { Key } from './keys';
import { CHILD_SIZE, childAt, itemEnd, KEY, keyEnd, LEVEL, Meta, NEXT_PENDING } from './layout';
import type { PendingList } from './pending';
import type { Place, Tree } from './tree';

/** A `Map` holds only so much, so versions are shared out in runs of this many ids. */
const IDS_PER_MAP = 1 << 16;

/** Walks the tree and the pending list, and holds the keys that each row has there against the row. */
export function check(tree: Tree, pending: PendingList, checker: Checker): void {
  const audit = new Audit(tree, checker);
  checker.page(tree.context.firstPage);
  audit.node(tree.meta()[Meta.root], undefined, undefined, undefined);

  const pages = pending.pages();
  for (const page of pages) {
    const damage = checker.page(page.number) && checkItems(page);
    if (damage) checker.problem(`page ${page.number}: ${damage}`);
    else pending.forEachPosting(page, 0, (key, version) => audit.posting(key, [version]));
  }
  const last = pages.at(-1);
  if ((last?.number ?? 0) !== tree.meta()[Meta.newestPending] || last?.u32[NEXT_PENDING]) {
    checker.problem('its pending list does not end where it says');
  }
  audit.compareWithRows();
}

class Audit {
  /** For each version, the sum of the fingerprints of its keys. */
  private readonly sums = new Map<number, Map<number, number>>();

  constructor(
    private readonly tree: Tree,
    private readonly checker: Checker,
  ) {}

  /** Checks a subtree, whose postings lie from `low` up to `high`. It nests once for each level. */
  node(number: number, level?: number, low?: Place, high?: Place): void {
    const { tree, checker } = this;
    if (!checker.page(number)) return;
    const page = tree.pages.read(number);
    const damage = checkItems(page) ?? misshapen(page, level);
    if (damage) return checker.problem(`page ${number}: ${damage}`);
    const count = itemCount(page);
    const height = page.bytes[LEVEL];
    const disordered = (slot: number): void =>
      checker.problem(`page ${number}: item ${slot} is out of order`);

    let last: Place | undefined;
    for (let slot = 0; slot < count; slot++) {
      if (height > 0) {
        const from = slot > 0 ? tree.placeAt(page, slot) : low;
        const to = slot + 1 < count ? tree.placeAt(page, slot + 1) : high;
        if (from && to && !this.isBefore(from, to)) disordered(slot);
        this.node(childAt(page, slot), height - 1, from, to);
        continue;
      }
      const first = tree.placeAt(page, slot);
      const versions = tree.versionsAt(page, slot);
      const startsWell = last ? this.isBefore(last, first) : !low || !this.isBefore(first, low);
      last = { key: first.key, version: versions[versions.length - 1] };
      const rises = versions.every((version, at) => version > (at > 0 ? versions[at - 1] : 0));
      if (!startsWell || !rises || (high && !this.isBefore(last, high))) disordered(slot);
      this.posting(first.key, versions);
    }
  }

  posting(key: Key, versions: readonly number[]): void {
    const fingerprint = this.fingerprint(key);
    for (const version of versions) {
      const run = Math.floor(version / IDS_PER_MAP);
      const sums = this.sums.get(run) ?? new Map<number, number>();
      this.sums.set(run, sums.set(version, ((sums.get(version) ?? 0) + fingerprint) | 0));
    }
  }

  compareWithRows(): void {
    const { tree, checker } = this;
    for (const sums of this.sums.values()) {
      for (const [version, sum] of sums) {
        checker.entry(version);
        const values = checker.keyOf?.(version);
        if (!values) continue;
        const keys = tree.keys.ofRow(values);
        if (keys.reduce((rest, key) => (rest - this.fingerprint(key)) | 0, sum) === 0) continue;
        checker.problem(`the keys of row ${Math.floor(version)} are not the row's`);
      }
    }
  }

  private fingerprint({ tag, value }: Key): number {
    const { isHashable, storage } = this.tree.keys.columnOf(tag);
    const hash = combineHashes(
      tag + 1,
      isHashable && value !== undefined ? storage.hash(value) : 0,
    );
    return combineHashes(hash, 1);
  }

  private isBefore(a: Place, b: Place): boolean {
    return (this.tree.keys.compare(a.key, b.key) || a.version - b.version) < 0;
  }
}

function misshapen(page: Page, level: number | undefined): string | undefined {
  const height = page.bytes[LEVEL];
  if (level !== undefined && height !== level) return `its level is ${height} rather than ${level}`;
  const fewest = level === undefined ? Math.min(height, 1) * 2 : 1;
  if (itemCount(page) < fewest) return 'it has too few items';
  for (let slot = 0; slot < itemCount(page); slot++) {
    const rest = itemEnd(page, slot) - keyEnd(page, itemOffset(page, slot) + KEY);
    if (height > 0 ? rest !== CHILD_SIZE : rest < 0) return `item ${slot} has the wrong length`;
  }
  return undefined;
}
