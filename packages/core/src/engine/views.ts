import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import { SchemaState } from '../tables/schema/schema-state';
import { Snapshot, type SessionSchema, type Viewer } from './snapshot';
import type { Moment, Store } from './store';

/** A frozen snapshot whose pages are kept until it is released, or collected. */
export class Pin {
  isReleased = false;
  private readonly letGo: () => void;

  constructor(
    readonly snapshot: Snapshot,
    readonly moment: Moment,
  ) {
    this.letGo = moment.pages.retain(this);
  }

  release(): void {
    this.isReleased = true;
    this.letGo();
  }
}

/**
 * Chooses the snapshot that a session reads.
 *
 * That is its `head`, on the latest pages, whenever those are what it should see. Otherwise it is
 * a frozen one: the state that it has pinned, or the last commit while another session writes.
 */
export class Views {
  readonly head: Snapshot;
  current: Snapshot;
  /** Whether the latest pages have changed since `head` last looked. */
  private isHeadBehind = true;
  private readonly frozen = new WeakMap<Moment['pages'], Snapshot>();

  constructor(
    private readonly store: Store,
    private readonly viewer: Viewer,
  ) {
    const unread: SessionSchema = {
      id: -1,
      state: new SchemaState(0, new Map(), viewer),
      hidden: [],
    };
    this.current = this.head = new Snapshot(viewer, store.pager, undefined, unread, store.trees);
  }

  /** Makes `current` the snapshot of a pin, or without one the latest that the session may see. */
  choose(pin: Pin | undefined, isOthersTurn: boolean): void {
    const { store, head, viewer } = this;
    if (pin?.isReleased) {
      const message = 'this pinned state has been released';
      throw new CoppiceError(SqlState.notInPrerequisiteState, message);
    }
    if (isOthersTurn || (pin && !pin.moment.pages.isLatest)) {
      const moment = pin?.moment ?? store.lastCommit();
      const snapshot = pin?.snapshot ?? this.snapshotAt(moment);
      if (moment.pages.loss) throw moment.pages.loss;
      snapshot.requireSchema(moment.schemaId);
      this.current = snapshot;
      return;
    }
    if (this.isHeadBehind) {
      head.forget('commit');
      head.requireSchema(store.schemaId);
      viewer.committed = head.schema.state.entries;
      this.isHeadBehind = false;
    }
    this.current = head;
  }

  /** Pins a moment; by default, the one that it is reading. */
  pin(moment = this.current.moment ?? this.store.now()): Pin {
    return new Pin(this.snapshotAt(moment), moment);
  }

  afterOthersChange(): void {
    this.isHeadBehind = true;
  }

  private snapshotAt(moment: Moment): Snapshot {
    const { pages, schemaId } = moment;
    let snapshot = this.frozen.get(pages);
    if (!snapshot) {
      const { schema } = this.current.schema.id === schemaId ? this.current : this.head;
      this.frozen.set(pages, (snapshot = new Snapshot(this.viewer, pages, moment, schema)));
    }
    return snapshot;
  }
}
