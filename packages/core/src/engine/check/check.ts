import type { Checker } from '../../contracts/am/access-method';
import { messageOf } from '../../base/error';
import type { Session } from '../session';
import { isDiskFailure } from '../../storage/checked-file';
import { FIRST_MAP_PAGE, FREE, PAGES_PER_MAP } from '../../storage/layout';
import type { PageStore } from '../../storage/page-store';
import type { OpenIndex } from '../../tables/open-index';
import { hasOtherCollation } from '../../tables/schema/staleness';
import { RowStream } from '../../tables/row-stream';
import type { TableEntry } from '../../tables/schema/entries';
import { emptyRow, maskOf } from '../../tables/source';
import type { StoredTable } from '../../tables/stored-table';
import { TableKeys } from '../../tables/table-keys';
import { isIdentical } from '../write/row-store';
import { Writer } from '../write/writer';
import { checkRowTree } from './check-rows';

type PageChecker = Pick<Checker, 'page' | 'problem'>;

const MOST_PROBLEMS_EACH = 20;

/** Reads the whole database, and returns what is wrong with it. */
export function checkDatabase(session: Session): string[] {
  // What is only cached could hide damage on the disk.
  const { pager, schema } = session.snapshot;
  for (const { cache } of [session.pager, pager]) cache.discardClean();
  const audit = new Audit(session);
  for (const entry of schema.hidden) if (entry.entry === 'table') audit.skipTable(entry);
  for (const [name, { tree }] of [
    ['the schema', session.schemaTree],
    ['the statistics', session.notes],
  ] as const) {
    audit.owner(name, tree.anchor, tree.pages, (checker) => checkRowTree(tree, checker, false));
  }
  for (const { oid } of session.state.tables) {
    const table = session.table(oid);
    const isSound = audit.owner(
      `table "${table.name}"`,
      table.tree.anchor,
      table.tree.pages,
      (checker) => {
        checkRowTree(table.tree, checker, true);
        for (const number of table.marks.pageNumbers())
          if (checker.page(number)) table.tree.pages.read(number);
        for (const rows = new RowStream(table); rows.next();) {
          if (!table.marks.isLive(rows.version))
            checker.problem(`row ${Math.floor(rows.version)} is marked dead`);
        }
      },
    );
    const soundIndexes = table.indexes.filter((index) =>
      // One that only awaits the first write is no damage.
      index.isStale && !hasOtherCollation(index.entry, table.registry)
        ? audit.skip(index.entry.firstPage)
        : audit.owner(`index "${index.name}"`, index.entry.firstPage, index.pages, (checker) => {
            checkIndex(table, index, checker, isSound);
          }),
    );
    if (isSound && soundIndexes.length === table.indexes.length) {
      audit.part(`table "${table.name}"`, (problem) => checkConstraints(session, table, problem));
    }
  }
  audit.part('the space map', (problem) => audit.checkSpace(problem));
  return audit.problems;
}

/** Collects problems, and compares the pages that owners reach with those that the map gives them. */
class Audit {
  readonly problems: string[] = [];
  private readonly reached = new Set<number>();
  /** Each owner, and whether its walk reached all that it could. */
  private readonly owners = new Map<number, boolean>();

  constructor(private readonly session: Session) {}

  /** Runs one check, and returns whether it found nothing. */
  part(name: string, check: (problem: (message: string) => void) => void): boolean {
    let count = 0;
    const problem = (message: string): void => {
      if (count++ < MOST_PROBLEMS_EACH)
        this.problems.push(message.startsWith(name) ? message : `${name}: ${message}`);
    };
    try {
      check(problem);
    } catch (error) {
      // A failing disk says nothing about what the file holds.
      if (isDiskFailure(error)) throw error;
      problem(messageOf(error));
    }
    if (count > MOST_PROBLEMS_EACH)
      this.problems.push(`${name}: and ${count - MOST_PROBLEMS_EACH} more problems`);
    return count === 0;
  }

  owner(
    name: string,
    owner: number,
    pages: PageStore,
    walk: (checker: PageChecker) => void,
  ): boolean {
    const isSound = this.part(name, (problem) => {
      let count = 0;
      const page = (number: number): boolean => {
        const isNew = !this.reached.has(number);
        if (!isNew) problem(`page ${number} is reached twice`);
        else if (this.session.snapshot.pager.space.ownerOf(number) !== owner)
          problem(`page ${number} is not its own`);
        this.reached.add(number);
        count += Number(isNew);
        return isNew;
      };
      walk({ page, problem });
      if (count !== pages.count()) problem(`it owns ${pages.count()} pages, but reaches ${count}`);
    });
    this.owners.set(owner, isSound);
    return isSound;
  }

  /** Leaves an owner's pages unchecked. */
  skip(owner: number): boolean {
    this.owners.set(owner, false);
    return true;
  }

  /** Another session's temporary table is that session's to check. */
  skipTable({ anchor, indexes }: TableEntry): void {
    for (const owner of [anchor, ...indexes.map((index) => index.firstPage)])
      this.owners.set(owner, false);
  }

  checkSpace(problem: (message: string) => void): void {
    const { space } = this.session.snapshot.pager;
    let free = 0;
    for (let number = FIRST_MAP_PAGE, end = space.pageCount(); number < end; number++) {
      const owner = space.ownerOf(number);
      if (owner === FREE) free++;
      if ((number - FIRST_MAP_PAGE) % PAGES_PER_MAP === 0 || owner === FREE) continue;
      if (!this.reached.has(number) && this.owners.get(owner) !== false)
        problem(`page ${number} is lost`);
    }
    if (free !== space.freeCount())
      problem(`${free} pages are free, but it counts ${space.freeCount()}`);
  }
}

/** Has the method check its index, and compares the live entries with the rows. */
function checkIndex(
  table: StoredTable,
  index: OpenIndex,
  checker: PageChecker,
  isTableSound: boolean,
): void {
  const wanted = maskOf(table, index.reads);
  const values = emptyRow(table);
  let live = new Float64Array(isTableSound ? table.rowCount() + 1 : 0);
  let count = 0;

  const entry: Checker['entry'] = (version, key) => {
    if (!isTableSound || !table.marks.isLive(version)) return;
    if (count < live.length) live[count++] = version;
    if (!key || !table.read(Math.floor(version), wanted, values)) return;
    const expected = index.keyOf(values);
    const isRight = index.columns.every(({ type }, at) =>
      isIdentical(type, expected?.[at] ?? null, key[at]),
    );
    if (expected && !isRight)
      checker.problem(`the key of row ${Math.floor(version)} is not the row's`);
  };
  const keyOf: Checker['keyOf'] = (version) =>
    isTableSound && table.marks.isLive(version) && table.read(Math.floor(version), wanted, values)
      ? index.keyOf(values)
      : undefined;
  index.call('check', (state) => index.method.check(state, { ...checker, entry, keyOf }));
  if (!isTableSound) return;

  live = live.subarray(0, count).sort();
  let at = 0;
  const reportStraysBelow = (end: number): void => {
    for (; at < count && !(live[at] >= end); at++)
      checker.problem(`it has a stray entry for row ${Math.floor(live[at])}`);
  };
  for (const keys = new TableKeys(table, index); keys.next();) {
    reportStraysBelow(keys.version);
    if (live[at] === keys.version) at++;
    else checker.problem(`it lacks row ${Math.floor(keys.version)}`);
  }
  reportStraysBelow(Infinity);
}

function checkConstraints(
  session: Session,
  table: StoredTable,
  problem: (message: string) => void,
): void {
  const writer = Writer.of(session, table.oid) as Writer;
  // Inside a transaction, a deferrable constraint may rightly be broken for now.
  const isDue = (isDeferrable = false): boolean =>
    !isDeferrable || session.transactions.depth === 0;
  const rules = writer.conflictRules.filter(
    (rule) => rule && !rule.index.isStale && isDue(rule.constraint?.deferrable),
  );
  const keys = table.entry.constraints.filter((one) => one.references && isDue(one.deferrable));
  for (const rows = new RowStream(table); rows.next();) {
    const id = Math.floor(rows.version);
    try {
      writer.rules.validate(rows.values);
      for (const rule of rules) rule?.verify(id, rows.values);
      for (const { oid } of keys) writer.verify(oid, id, rows.values);
    } catch (error) {
      if (isDiskFailure(error)) throw error;
      problem(`row ${id}: ${messageOf(error)}`);
    }
  }
}
