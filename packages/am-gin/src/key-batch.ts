import type { Key, KeyColumn, Keys } from './keys';
import { Category } from './layout';
import { inOrder } from './segment';

/** A key, and the versions that have it. */
export interface PostingList {
  readonly key: Key;
  versions: number[];
}

/** About what a list and a version take in memory, with the slack of their arrays. */
const LIST_SIZE = 300;
const VERSION_SIZE = 12;

/** Posting lists gathered in memory. */
export class KeyBatch {
  /** About how many bytes it takes. */
  size = 0;
  private readonly lists: PostingList[] = [];
  /** By tag, and then by the key itself or its text. Equal keys that differ meet in `sorted`. */
  private readonly byTag: Map<unknown, PostingList>[] = [];
  private united: PostingList[] | undefined = undefined;

  constructor(private readonly keys: Keys) {}

  /** Adds a row to all the lists that it belongs in. It is `Keys.ofRow`, made quick for builds. */
  addRow(values: readonly unknown[], version: number): void {
    const { columns } = this.keys;
    for (let at = 0; at < columns.length; at++) {
      const column = columns[at];
      if (values[at] === null) {
        this.add(column.marker(Category.nullValue), version);
        continue;
      }
      const extracted = column.extractValue(values[at]);
      const known = (this.byTag[column.tag] ??= new Map());
      for (let position = 0; position < extracted.length; position++) {
        const list = known.get(extracted[position]);
        if (list) this.append(list, version);
        else this.add(column.keyOf(extracted[position], 'extractValue'), version);
      }
      if (extracted.length === 0) this.add(column.marker(Category.empty), version);
      this.add(column.marker(Category.anyValue), version);
    }
  }

  add(key: Key, version: number): void {
    const known = (this.byTag[key.tag] ??= new Map());
    const identity = identityOf(this.keys.columnOf(key.tag), key.value);
    const list = known.get(identity);
    if (list) return this.append(list, version);
    const added = { key, versions: [version] };
    known.set(identity, added);
    this.lists.push(added);
    this.size += LIST_SIZE + (typeof identity === 'string' ? identity.length * 2 : 0);
    this.united = undefined;
  }

  /** One list for each key, in order, with rising versions. They are valid until the next `add`. */
  sorted(): readonly PostingList[] {
    if (this.united) return this.united;
    const { compare } = this.keys;
    const united: PostingList[] = [];
    for (const { key, versions } of this.lists.sort((a, b) => compare(a.key, b.key))) {
      const last = united.at(-1);
      if (last && compare(last.key, key) === 0) last.versions = last.versions.concat(versions);
      else united.push({ key, versions });
    }
    for (const list of united) list.versions = inOrder(list.versions);
    return (this.united = united);
  }

  private append({ versions }: PostingList, version: number): void {
    if (versions[versions.length - 1] === version) return;
    versions.push(version);
    this.size += VERSION_SIZE;
    this.united = undefined;
  }
}

/** What a `Map` can tell a key by. The text of an object starts with what no string key does. */
function identityOf({ storage }: KeyColumn, value: unknown): unknown {
  return typeof value === 'object' ? `\0${storage.format(value)}` : value;
}
