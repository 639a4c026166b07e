/** A node of an index's tree. It is read on demand, and valid until the database changes. */
export interface IndexNode {
  /** A number that no other node of the index has. */
  readonly id: number;
  /** What the node stands for, in a line of text. */
  readonly label: string;
  /**
   * The region that holds all keys below, as a minimum and a maximum for each axis, if the class
   * can say: `[minX, maxX, minY, maxY]` for points. Open sides are infinite.
   */
  readonly extent?: readonly number[];
  /** The nodes directly below. */
  children(): readonly IndexNode[];
  /** The row versions that this node itself holds. Rounded down, a version is its row's id. */
  versions(): readonly number[];
}
