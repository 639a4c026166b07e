import type { KeyPair } from '../plan/steps';
import {
  compileRow,
  remembered,
  save,
  type Compiler,
  type Frame,
  type Row,
  type Stepper,
} from './frame';
import { rowMaps } from './row-map';

/** The saved slots of one row. */
export type Saved = readonly Row[];

/** The rows of a step, hashed by their keys. */
export interface Lookup {
  readonly all: readonly Saved[];
  /** The rows that have a NULL key, and so equal nothing for sure. */
  readonly unsure: readonly Saved[];
  /** The rows whose keys equal the outer ones, or `undefined` if one of those is NULL. */
  find(frame: Frame): readonly Saved[] | undefined;
}

/** Runs a step once for each state of its dependencies, and keeps its rows. */
export function compileLookup(
  compiler: Compiler,
  run: Stepper,
  slots: readonly number[],
  {
    keys,
    dependencies,
  }: { readonly keys: readonly KeyPair[]; readonly dependencies: readonly number[] },
): (frame: Frame) => Lookup {
  const innerKey = compileRow(
    compiler,
    keys.map(({ inner }) => inner),
  );
  const outerKey = compileRow(
    compiler,
    keys.map(({ outer }) => outer),
  );
  const columns = keys.map(({ inner, collation }) => ({
    type: inner.type,
    collation: { name: collation },
  }));
  const newMap = rowMaps<Saved[]>(compiler.database.registry, columns);

  return remembered(compiler, dependencies, (frame): Lookup => {
    const all: Saved[] = [];
    const unsure: Saved[] = [];
    const byKey = newMap();
    for (const _ of run(frame)) {
      const saved = save(frame, slots);
      all.push(saved);
      if (keys.length === 0) continue;
      const key = innerKey(frame);
      const group = key.includes(null) ? unsure : byKey.get(key);
      if (group) group.push(saved);
      else byKey.add(key, [saved]);
    }
    const find = (current: Frame): readonly Saved[] | undefined => {
      if (keys.length === 0 || all.length === 0) return all;
      const key = outerKey(current);
      return key.includes(null) ? undefined : (byKey.get(key) ?? []);
    };
    return { all, unsure, find };
  });
}
