/**
 * A priority queue of numbers by distance, in typed arrays. NaN comes after infinity.
 *
 * An item is any float: a row version, say, or a negative number for a node yet to be opened.
 */
export class NearestQueue {
  /** How many items it holds. */
  size = 0;
  private distances = new Float64Array(256);
  private items = new Float64Array(256);
  /** NaN does not compare, so items at that distance wait outside the heap. */
  private readonly unordered: number[] = [];
  private heapSize = 0;

  /** Forgets all items. */
  clear(): void {
    if (this.size > this.heapSize) this.unordered.length = 0;
    this.size = this.heapSize = 0;
  }

  /** Adds an item. */
  push(item: number, distance: number): void {
    this.size++;
    if (distance !== distance) {
      this.unordered.push(item);
      return;
    }
    if (this.heapSize === this.items.length) this.grow();
    const { distances, items } = this;
    let at = this.heapSize++;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (distances[parent] <= distance) break;
      distances[at] = distances[parent];
      items[at] = items[parent];
      at = parent;
    }
    distances[at] = distance;
    items[at] = item;
  }

  /** The distance of the nearest item. The queue must not be empty. */
  nearest(): number {
    return this.heapSize > 0 ? this.distances[0] : NaN;
  }

  /** Removes the nearest item and returns it. The queue must not be empty. */
  pop(): number {
    this.size--;
    if (this.heapSize === 0) return this.unordered.pop() as number;
    const { distances, items } = this;
    const top = items[0];
    const size = --this.heapSize;
    const distance = distances[size];
    let at = 0;
    for (let child = 1; child < size; child = at * 2 + 1) {
      child += +(child + 1 < size && distances[child + 1] < distances[child]);
      if (distances[child] >= distance) break;
      distances[at] = distances[child];
      items[at] = items[child];
      at = child;
    }
    distances[at] = distance;
    items[at] = items[size];
    return top;
  }

  private grow(): void {
    const { distances, items } = this;
    (this.distances = new Float64Array(items.length * 2)).set(distances);
    (this.items = new Float64Array(items.length * 2)).set(items);
  }
}
