import type { Random } from '../random';

const SECTOR_SIZE = 512;

/** A write, or without bytes, a truncation to `position`. */
interface Change {
  readonly position: number;
  readonly bytes?: Uint8Array;
}

/** Bytes that grow with zeros. */
class Contents {
  size: number;

  constructor(private buffer: Uint8Array) {
    this.size = buffer.length;
  }

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.size);
  }

  apply({ position, bytes }: Change): void {
    const size = bytes ? Math.max(this.size, position + bytes.length) : position;
    if (size > this.buffer.length) {
      const larger = new Uint8Array(Math.max(size, this.buffer.length * 2));
      larger.set(this.bytes);
      this.buffer = larger;
    }
    this.buffer.fill(0, size, this.size);
    this.size = size;
    if (bytes) this.buffer.set(bytes, position);
  }
}

/** A file as programs see it, and as the platter holds it. */
export class SimulatedFile {
  private readonly visible: Contents;
  /** Until the first change, the platter holds what is visible, and needs no copy. */
  private durable: Contents | undefined;
  private unsynced: Change[] = [];
  /** Whether its directory entry has reached the platter. */
  private exists: boolean;

  /** @param bytes - What it durably holds. The file takes them over. */
  constructor(bytes: Uint8Array = new Uint8Array(0)) {
    this.visible = new Contents(bytes);
    this.exists = bytes.length > 0;
  }

  /** A view of what a read would give now. */
  get bytes(): Uint8Array {
    return this.visible.bytes;
  }

  change(change: Change): void {
    this.durable ??= new Contents(this.durableBytes());
    this.visible.apply(change);
    this.unsynced.push(change);
  }

  sync(): void {
    for (const change of this.unsynced) this.durable?.apply(change);
    this.unsynced = [];
    this.exists = true;
  }

  /** A copy in which the same changes are still unsynced. */
  copy(): SimulatedFile {
    const copy = new SimulatedFile(this.durableBytes());
    for (const change of this.unsynced) copy.change(change);
    copy.exists = this.exists;
    return copy;
  }

  /** One of the states that a power cut could leave it in. */
  afterPowerCut(random: Random): SimulatedFile {
    if (!this.exists && random.below(3) === 0) return new SimulatedFile();
    const survivor = new Contents(this.durableBytes());
    // The extremes find most faults: nothing arrived, everything did, or all but a little.
    const arrival = random.pick([0, 0.5, 0.5, 0.9, 0.99, 1]);
    const arrives = (): boolean => random.fraction() < arrival;
    const changes = random.below(2) === 0 ? this.unsynced : random.shuffled(this.unsynced);
    for (const change of changes) {
      const isTorn = change.bytes !== undefined && random.below(2) === 0;
      for (const part of isTorn ? sectorsOf(change.position, change.bytes) : [change]) {
        if (arrives()) survivor.apply(part);
      }
    }
    return new SimulatedFile(survivor.bytes);
  }

  private durableBytes(): Uint8Array {
    return (this.durable ?? this.visible).bytes.slice();
  }
}

function sectorsOf(position: number, bytes: Uint8Array): Change[] {
  const sectors: Change[] = [];
  for (let start = 0; start < bytes.length;) {
    const end = start + SECTOR_SIZE - ((position + start) % SECTOR_SIZE);
    sectors.push({ position: position + start, bytes: bytes.subarray(start, end) });
    start = end;
  }
  return sectors;
}
