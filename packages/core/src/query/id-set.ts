const IDS_PER_CHUNK = 4096;

/** How many ids are only listed, as most sets are never asked. */
const MOST_LISTED = 65_536;

/** A set of row ids, at about one bit for each id in the stretches that it touches. */
export class IdSet {
  private readonly listed: number[] = [];
  private chunks: Map<number, Uint8Array> | undefined = undefined;

  add(id: number): void {
    if (this.listed.push(id) >= MOST_LISTED) this.pack();
  }

  has(id: number): boolean {
    if (this.listed.length > 0) this.pack();
    const bit = id % IDS_PER_CHUNK;
    return (((this.chunks?.get(id - bit)?.[bit >> 3] ?? 0) >> (bit & 7)) & 1) === 1;
  }

  private pack(): void {
    const chunks = (this.chunks ??= new Map());
    for (let id; (id = this.listed.pop()) !== undefined;) {
      const bit = id % IDS_PER_CHUNK;
      let chunk = chunks.get(id - bit);
      if (!chunk) chunks.set(id - bit, (chunk = new Uint8Array(IDS_PER_CHUNK / 8)));
      chunk[bit >> 3] |= 1 << (bit & 7);
    }
  }
}
