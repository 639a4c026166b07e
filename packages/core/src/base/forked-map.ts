/** A map whose forks share all that they have not changed, so that a fork costs little. */
export class ForkedMap<Key extends string | number, Value> {
  private readonly buckets: (Map<Key, Value> | undefined)[];

  /** @param shared - The buckets of the map that it was forked from, which changes no more. */
  constructor(private readonly shared: readonly (Map<Key, Value> | undefined)[] = []) {
    this.buckets = shared.slice();
  }

  fork(): ForkedMap<Key, Value> {
    return new ForkedMap(this.buckets);
  }

  get(key: Key): Value | undefined {
    return this.buckets[bucketOf(key)]?.get(key);
  }

  has(key: Key): boolean {
    return this.get(key) !== undefined;
  }

  /** Sets a key, or with `undefined` removes it. */
  set(key: Key, value: Value | undefined): void {
    const at = bucketOf(key);
    let bucket = this.buckets[at];
    if (!bucket || bucket === this.shared[at]) bucket = this.buckets[at] = new Map(bucket);
    if (value === undefined) bucket.delete(key);
    else bucket.set(key, value);
  }

  /** In no particular order. */
  values(): Value[] {
    return this.buckets.flatMap((bucket) => [...(bucket?.values() ?? [])]);
  }
}

/** One of 256. */
function bucketOf(key: string | number): number {
  let hash = typeof key === 'number' ? key : 0;
  if (typeof key === 'string')
    for (let at = 0; at < key.length; at++) hash = (hash * 31 + key.charCodeAt(at)) | 0;
  return Math.imul(hash, 0x9e3779b1) >>> 24;
}
