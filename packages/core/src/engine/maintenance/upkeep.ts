import type { Session } from '../session';
import { Anchor } from '../../tables/rows/layout';
import type { StoredTable } from '../../tables/stored-table';
import { analysisOf } from './analyze';
import { isPassUnderWay, stepVacuum } from './vacuum';

/** How many writes a failed upkeep waits before it tries again. */
const WRITES_AFTER_FAILURE = 10_000;

/** A vacuum reads every index entry. This many encounters with dead ones, for each, pay for it. */
const ENCOUNTERS_PER_ENTRY = 4;

/** The work of a step of vacuum, unless more is owed, and about what one entry takes of it. */
const STEP_WORK = 10_000;
const ENTRY_WORK = 3;

/** A pass should end before the dead versions grow by this share. Its pace rises as they do. */
const PASS_SHARE = 1 / 4;
const FEWEST_ENTRIES_PER_WRITE = 16;

const WRITES_PER_ANALYZE_STEP = 64;

/**
 * Vacuums and analyzes an indexed table by itself, as its options say.
 *
 * Each write owes a little of the work, which is done once it adds up to a step. So a statement of
 * many writes takes a long step, and one of few never does.
 */
export class Upkeep {
  /** How many more writes cannot make anything due. */
  private quietWrites = 0;
  /** The analyze under way, the steps that it has taken, and how many had finished before it. */
  private analysis: { steps: Iterator<void>; taken: number; after: number } | undefined;

  constructor(
    private readonly session: Session,
    private readonly table: StoredTable,
  ) {}

  /** Call after each write. */
  isDue(): boolean {
    if (--this.quietWrites > 0) return false;
    const margin = this.isEnabled()
      ? Math.min(this.vacuumDebt().margin, this.analyzeMargin())
      : Infinity;
    // Deletes move the count and its limit towards each other. Once due, ask again only now and then.
    this.quietWrites = margin < 0 ? 64 : Math.min(1024, margin / 4);
    return margin < 0;
  }

  /** Does what is due. The write that called for it has succeeded, so a failure here is not its. */
  run(): void {
    const { session, table } = this;
    this.quietWrites = 0;
    if (!this.isEnabled()) return;
    try {
      session.transactions.transaction(() => {
        session.cursors.beforeWrite(table.oid);
        const { margin, work } = this.vacuumDebt();
        if (margin < 0) stepVacuum(table, Math.max(work, STEP_WORK));
        while (this.analyzeMargin() < 0) this.stepAnalyze();
      }, false);
    } catch {
      // An explicit vacuum() or analyze() meets the same error, and reports it.
      this.quietWrites = WRITES_AFTER_FAILURE;
      this.analysis = undefined;
    }
  }

  private isEnabled(): boolean {
    const { options, indexes } = this.table;
    return Boolean(options.autovacuum_enabled) && indexes.length > 0;
  }

  /** The dead versions, or the writes, that call for a task. */
  private limit(task: 'vacuum' | 'analyze', rows = this.table.rowCount()): number {
    const { options } = this.table;
    const threshold = Number(options[`autovacuum_${task}_threshold`]);
    return threshold + Number(options[`autovacuum_${task}_scale_factor`]) * rows;
  }

  /** The work that vacuum is owed, and how many more writes there are until it takes a step. */
  private vacuumDebt(): { margin: number; work: number } {
    const { table } = this;
    const { tree, marks } = table;
    const isUnderWay = isPassUnderWay(table);
    const dead = tree.get(Anchor.deadVersions);
    const limit = this.limit('vacuum');
    const entries = table.versionCount() * table.indexes.length;

    const deadWhenDue = Math.min(limit, isUnderWay ? tree.get(Anchor.passDead) : dead);
    const allowance = Math.max(1, deadWhenDue * PASS_SHARE);
    const haste = 4 ** Math.min(30, (dead - deadWhenDue) / allowance);
    const pace = Math.max(FEWEST_ENTRIES_PER_WRITE, entries / allowance) * ENTRY_WORK * haste;
    // Dead entries may pile up just where searches look, as at the head of a queue.
    const wasted = marks.deadEncounters / ENCOUNTERS_PER_ENTRY;
    if (!isUnderWay) {
      const margin = (wasted > entries ? this.limit('vacuum', 0) : limit) - dead;
      return { margin, work: (dead - deadWhenDue) * pace };
    }
    const work = ((tree.clock() - tree.get(Anchor.lastStep)) / 2) * pace;
    return { margin: (STEP_WORK - work - wasted * ENTRY_WORK) / pace, work };
  }

  /** A sample in memory dies with its process, whose successor then owes all the steps so far. */
  private analyzeMargin(): number {
    const { tree } = this.table;
    if (this.analysis?.after !== tree.get(Anchor.analyses)) this.analysis = undefined;
    const paid = (this.analysis?.taken ?? 0) * WRITES_PER_ANALYZE_STEP;
    return this.limit('analyze') + paid - tree.get(Anchor.changes);
  }

  private stepAnalyze(): void {
    const { session, table } = this;
    const after = table.tree.get(Anchor.analyses);
    this.analysis ??= { steps: analysisOf(session, table), taken: 0, after };
    this.analysis.taken++;
    if (this.analysis.steps.next().done) this.analysis = undefined;
  }
}
