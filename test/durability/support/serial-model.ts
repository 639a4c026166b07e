// The model of a history: what commit number N does depends only on the seed and on N, so whichever
// process makes it, plain JavaScript can say what the database holds after it.
import { createHash } from 'node:crypto';
import { Random } from './random';

export interface Slot {
  readonly key: number;
  /** Where its span starts. No two spans may overlap. */
  readonly start: number;
  readonly body: string;
}

export type Change =
  | { readonly kind: 'insert'; readonly slot: Slot }
  | { readonly kind: 'rewrite' | 'delete'; readonly from: number; readonly to: number }
  | { readonly kind: 'column' | 'index' };

export const SPAN = 10;
const KEYS = 400;

export const bodyOf = (commit: number): string => `${commit};`.padEnd(1500, String(commit));

/** The changes of one commit. One in six is larger than the smallest cache. */
export function changesOf(seed: number, commit: number): Change[] {
  const random = new Random(new Random(seed).seed() + commit * 7919);
  const inserts = (length: number): Change[] =>
    Array.from({ length }, () => ({
      kind: 'insert',
      slot: { key: random.below(KEYS), start: random.below(KEYS * SPAN * 2), body: bodyOf(commit) },
    }));
  const some = (kind: 'rewrite' | 'delete', count: number): Change => {
    const from = random.below(KEYS - count);
    return { kind, from, to: from + count };
  };
  const choice = commit === 1 ? 0 : random.below(24);
  if (choice < 2) return inserts(200);
  if (choice < 4) return [some('rewrite', 300)];
  if (choice === 4) return [some('delete', 150)];
  if (choice === 5) return [{ kind: 'column' }, ...inserts(1)];
  if (choice === 6) return [{ kind: 'index' }, ...inserts(1)];
  return [...inserts(3), some('rewrite', 6), some('delete', 2)];
}

/** What the database has besides its rows. */
export interface Shape {
  hasColumn: boolean;
  hasIndex: boolean;
}

export function digestOf(slots: Iterable<Slot>, { hasColumn, hasIndex }: Shape): string {
  const hash = createHash('md5').update(`${hasColumn} ${hasIndex}`);
  for (const { key, start, body } of [...slots].sort((a, b) => a.key - b.key))
    hash.update(`${key} ${start} ${body}`);
  return hash.digest('hex');
}

/** The digests of the states after 0 to `last` commits. */
export function digestsUpTo(seed: number, last: number): string[] {
  let slots: Slot[] = [];
  const shape = { hasColumn: false, hasIndex: false };
  const digests = [digestOf(slots, shape)];
  for (let commit = 1; commit <= last; commit++) {
    for (const change of changesOf(seed, commit)) {
      const isHit = ({ key }: Slot) => 'from' in change && key >= change.from && key < change.to;
      if (change.kind === 'insert') {
        const { key, start } = change.slot;
        const clashes = slots.some((one) => one.key === key || Math.abs(one.start - start) < SPAN);
        if (!clashes) slots.push(change.slot);
      } else if (change.kind === 'rewrite')
        slots = slots.map((slot) => (isHit(slot) ? { ...slot, body: bodyOf(commit) } : slot));
      else if (change.kind === 'delete') slots = slots.filter((slot) => !isHit(slot));
      else if (change.kind === 'column') shape.hasColumn = !shape.hasColumn;
      else shape.hasIndex = !shape.hasIndex;
    }
    digests.push(digestOf(slots, shape));
  }
  return digests;
}
