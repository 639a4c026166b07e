import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import type { DatabaseSettings } from '../contracts/api/database';
import type { PluginRegistry } from '../contracts/plugin/plugin-registry';
import type { FrozenPages } from '../storage/frozen-pages';
import { randomId } from '../storage/header';
import { passingOver } from '../storage/log-records';
import type { Redoer } from '../storage/page-store';
import { Pager, type PagerOptions } from '../storage/pager';
import type { Replay } from '../storage/replay';
import type { Followed, Follower, SharedStorage } from '../storage/sharing/follower';
import { KeptRoom } from '../tables/rows/kept-rows';
import { rowRedoer } from '../tables/rows/redo';
import { RowTree } from '../tables/rows/row-tree';
import { FIRST_OID, SCHEMA_ANCHOR, SystemTrees } from '../tables/schema/system-tree';
import { Counters } from './counters';
import { Turn } from './turn';

export interface StoreOptions extends PagerOptions {
  readonly plugins: PluginRegistry;
  /** What each session starts with. */
  readonly settings: DatabaseSettings;
  /** How long a write waits for another process's turn. */
  readonly wait: number;
}

/** A state of the database that may be read after others have replaced it. */
export interface Moment {
  readonly pages: FrozenPages;
  readonly schemaId: number;
  /** How many commits the store had seen by then. */
  readonly commits: number;
}

/** What the store needs of a session. */
export interface Member {
  readonly id: string;
  /** Whether it has no statement or cursor under way. */
  readonly isIdle: boolean;
  /** Pages are about to change other than by its own transaction. */
  beforeOthersChange(isAsking: boolean): void;
  /** They have changed, or which state it should read has. */
  afterOthersChange(): void;
}

/** How long a reader may be idle before it lets the writer reuse the log. */
const IDLE_MILLISECONDS = 1000;

/** What the sessions of one opener share: the files, the latest pages, and the turn to write. */
export class Store {
  readonly plugins: PluginRegistry;
  readonly pager: Pager;
  readonly trees: SystemTrees;
  readonly counters: Counters;
  readonly turn: Turn;
  readonly keptRoom: KeptRoom;
  readonly sessions = new Set<Member>();
  /** The session whose transaction may have changed the latest pages. */
  writer: Member | undefined = undefined;
  /** Names the schema that the latest pages hold. */
  schemaId = 0;
  /** How many commits it has seen that changed something. */
  commits = 0;
  recordsRedone = 0;
  private readonly id: string;
  private lastSchemaId = 0;
  private committedSchemaId = 0;
  private lastSession = 0;
  private isFollowing = false;
  private isClosed = false;
  private idleTimer: ReturnType<typeof setTimeout> | undefined = undefined;
  private wasUsed = false;

  constructor(
    readonly storage: SharedStorage,
    readonly options: StoreOptions,
  ) {
    this.id = storage.sharing?.id ?? randomId().toString(36);
    this.plugins = options.plugins;
    this.keptRoom = new KeptRoom(options.cacheSize / 4);
    const { follower } = (this.pager = new Pager(storage, options));
    this.trees = new SystemTrees(this.pager);
    this.counters = new Counters(this.trees.notes);
    const fileTurn = follower && {
      take: (session: Member, wait = options.wait, staysInLine: boolean) =>
        this.takeFileTurn(follower, session, wait, staysInLine),
      give: () => this.giveFileTurn(follower),
    };
    this.turn = new Turn(storage.name, fileTurn);
  }

  /** Recovers the file, or starts a new one. */
  load(first: Member): void {
    const { pager } = this;
    const { follower, file } = pager;
    if (follower) this.catchUp(first);
    else this.recordsRedone = pager.recover(this.redoers());
    const isBlank = (): boolean =>
      follower?.isBlank ?? file.checkpointPages + this.recordsRedone === 0;
    if (!isBlank()) return;
    this.turn.take(first);
    try {
      if (isBlank()) this.initialize();
    } finally {
      this.turn.give(first);
    }
  }

  /** An id that no other session of this file has, in any process. */
  newSessionId(): string {
    return `${this.id}.${++this.lastSession}`;
  }

  /** Whether the session with this id is still open, here or elsewhere. */
  isPresent(sessionId: string): boolean {
    const [opener] = sessionId.split('.');
    if (opener === this.id) return [...this.sessions].some(({ id }) => id === sessionId);
    return this.storage.sharing?.isPresent(opener) ?? false;
  }

  newSchemaId(): number {
    return (this.schemaId = ++this.lastSchemaId);
  }

  /** The latest pages as they are now, committed or not. */
  now(): Moment {
    return { pages: this.pager.history.freeze(), schemaId: this.schemaId, commits: this.commits };
  }

  lastCommit(): Moment {
    if (!this.writer) return this.now();
    const { commits, committedSchemaId: schemaId } = this;
    return { pages: this.pager.history.lastCommit(), schemaId, commits };
  }

  /** Call with the turn, before a transaction's first change. */
  beginWrite(session: Member): void {
    if (this.sessions.size > 1)
      for (const other of this.sessions) if (other !== session) other.beforeOthersChange(false);
    this.committedSchemaId = this.schemaId;
    this.writer = session;
    this.tellOthers(session);
  }

  endWrite(session: Member, hasCommitted: boolean): void {
    this.writer = undefined;
    if (hasCommitted) this.commits++;
    this.tellOthers(session);
  }

  /** Takes in what other processes have committed. */
  catchUp(asking: Member): void {
    const { follower } = this.pager;
    if (follower && !follower.hasTurn && !this.isFollowing)
      this.follow(asking, (followed) => follower.catchUp(followed));
  }

  requireWritable(): void {
    this.pager.requireSound();
    const { failure } = this.pager.file;
    if (!failure) return;
    const remedy = failure.code === SqlState.diskFull ? failure.hint : undefined;
    throw new CoppiceError(
      failure.code,
      `writes are refused since an earlier one failed: ${failure.message}`,
      {
        hint: `No commit is lost. ${remedy ?? 'Remove the cause, then close the database and open it again.'}`,
        cause: failure,
      },
    );
  }

  /** Lets go of the files. `closeFirst` closes the one session that is left. */
  close(isClean: boolean, closeFirst: () => void): void {
    this.release();
    try {
      this.storage.close(isClean);
    } finally {
      closeFirst();
    }
  }

  /** Lets go of all but the storage. */
  release(): void {
    const { pager } = this;
    this.isClosed = true;
    clearTimeout(this.idleTimer);
    pager.cache.clear();
    if (pager.follower?.hasTurn) pager.follower.endTurn();
    pager.follower?.close();
  }

  private tellOthers(session: Member | undefined): void {
    if (session && this.sessions.size === 1) return;
    for (const other of this.sessions) if (other !== session) other.afterOthersChange();
  }

  /**
   * Records that a method cannot read are passed over, as their index is stale. But a writer could
   * then write its pages out under another who trusts them, so it does that only after a crash.
   */
  private redoers(): Redoer[] {
    const { methods } = this.plugins;
    const { follower, file } = this.pager;
    const isBesideWriter =
      follower && this.options.isPersistent && (this.commits > 0 || !file.crashed);
    return [rowRedoer, ...methods, ...(isBesideWriter ? [] : passingOver(methods))];
  }

  private initialize(): void {
    const { pager } = this;
    pager.begin();
    pager.space.initialize();
    RowTree.create(pager, FIRST_OID);
    RowTree.create(pager, 1);
    pager.commit();
  }

  private follow<Result>(asking: Member, work: (followed: Followed) => Result): Result {
    const { pager } = this;
    const { cache, history } = pager;
    let hasMoved = false;
    let hasCommits = false;
    let replay: Replay | undefined;
    const onChange = (owner: number): void => {
      hasCommits = true;
      if (owner === SCHEMA_ANCHOR) this.newSchemaId();
    };
    const beforeChange = (): void => {
      for (const session of this.sessions) session.beforeOthersChange(session === asking);
      hasMoved = true;
    };
    const newReplay = (pageCount: number): Replay =>
      (replay = pager.newReplay(this.redoers(), pageCount, onChange));
    const onReplaced = (): void => onChange(SCHEMA_ANCHOR);

    this.isFollowing = this.wasUsed = true;
    this.idleTimer ??= this.watchForIdleness();
    try {
      return work({ cache, history, beforeChange, newReplay, onReplaced });
    } finally {
      this.isFollowing = false;
      if (hasMoved) {
        if (this.commits === 0 && pager.file.crashed)
          this.recordsRedone = replay?.recordsRedone ?? 0;
        if (hasCommits) this.commits++;
        pager.space.forgetSearch();
        pager.scratch.reset();
        this.trees.forget();
        this.counters.forget();
        this.tellOthers(undefined);
      }
    }
  }

  private watchForIdleness(): ReturnType<typeof setTimeout> {
    const timer = setTimeout(() => {
      const { history, follower } = this.pager;
      const isIdle =
        history.current === 0 && !this.turn.holder && [...this.sessions].every((one) => one.isIdle);
      this.idleTimer = isIdle && !this.wasUsed ? undefined : this.watchForIdleness();
      this.wasUsed = false;
      try {
        if (!this.idleTimer) follower?.unpin();
      } catch {
        // It stays pinned, which costs only room.
      }
    }, IDLE_MILLISECONDS);
    return timer.unref?.() ?? timer;
  }

  private takeFileTurn(
    follower: Follower,
    session: Member,
    wait: number,
    staysInLine: boolean,
  ): void {
    // A reader that tidies up after a crash does so in memory.
    if (!this.options.isPersistent) return follower.diverge();
    this.storage.sharing?.takeTurn(wait, staysInLine);
    try {
      if (this.follow(session, (followed) => follower.beginTurn(followed)))
        this.pager.checkpoint(false);
    } catch (error) {
      this.giveFileTurn(follower);
      throw error;
    }
  }

  private giveFileTurn(follower: Follower): void {
    if (!this.options.isPersistent || this.isClosed) return;
    if (follower.hasTurn) follower.endTurn();
    this.storage.sharing?.endTurn();
  }
}
