// Both classes index 32-bit hashes, so a match is always checked against its row. A scalar is hashed
// with its place, which stands for the keys above it. Arrays count for nothing in a place, as both
// containment and lax paths look through them.
import { combineHashes, hashBytes } from '@coppice/core/authoring';
import type { Jsonb } from '../value/jsonb-value';
import { OBJECT, STRING } from '../value/layout';
import { significantEnd } from '../value/order';

/** The place of what has no key above it. */
export const TOP = 0;

/** What tells the two classes apart. */
export interface KeyScheme {
  /** Whether a place stands for all the keys above, or only for the nearest. */
  readonly wholePaths: boolean;
  /** Whether the keys of objects are indexed too. */
  readonly indexesKeys: boolean;
}

function hashOf(scalar: Jsonb): number {
  return hashBytes(scalar.bytes, scalar.start, significantEnd(scalar));
}

/** The place under an object's key. Without `wholePaths` it does not depend on the place above. */
export function placeUnder({ wholePaths }: KeyScheme, place: number, key: Jsonb): number {
  return wholePaths ? combineHashes(place, hashOf(key)) : hashOf(key);
}

export function scalarEntry(place: number, scalar: Jsonb): number {
  return combineHashes(place, hashOf(scalar));
}

export function keyEntry(place: number, key: Jsonb): number {
  return ~scalarEntry(place, key);
}

/**
 * The entries of a document. In a query for containment, the entry of a key would add nothing to
 * that of its scalar.
 */
export function entriesOf(scheme: KeyScheme, document: Jsonb, isQuery: boolean): number[] {
  const entries: number[] = [];
  const collect = (value: Jsonb, place: number): void => {
    const count = value.partCount;
    if (!value.isContainer) {
      entries.push(scalarEntry(place, value));
      // For `?`, a string at the top is a key.
      if (scheme.indexesKeys && !isQuery && place === TOP && value.tag === STRING)
        entries.push(keyEntry(TOP, value));
    } else if (value.tag !== OBJECT) {
      for (let at = 0; at < count; at++) collect(value.part(at), place);
    } else {
      for (let at = 0; at < count; at += 2) {
        const key = value.part(at);
        const member = value.part(at + 1);
        const before = entries.length;
        collect(member, placeUnder(scheme, place, key));
        if (scheme.indexesKeys && (!isQuery || entries.length === before))
          entries.push(keyEntry(place, key));
      }
    }
  };
  collect(document, TOP);
  return entries;
}
