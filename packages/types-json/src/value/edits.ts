// New documents from old ones.
import { CoppiceError, SqlState } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import { invalidParameter } from '../errors';
import type { Jsonb } from './jsonb-value';
import { ARRAY, OBJECT, STRING } from './layout';
import { positionOf } from './search';
import { arrayValue, nullValue, objectValue, stringValue } from './writer';

/** The most nulls that one assignment may pad an array with. */
const MAX_PADDING = 2 ** 24;

/**
 * What to do at the end of a path. `replace` needs a part to be there, and `set` does not. `assign`
 * also makes the containers on the way, and pads arrays with nulls.
 */
export type Edit =
  | { readonly action: 'delete' }
  | { readonly action: 'replace' | 'set' | 'assign' | 'before' | 'after'; readonly value: Jsonb };

type Path = readonly (string | null)[];

/** `||`: two objects are merged; anything else is joined as arrays. */
export function concatenate(a: Jsonb, b: Jsonb): Jsonb {
  if (a.tag === OBJECT && b.tag === OBJECT) return objectValue([...a.members(), ...b.members()]);
  return arrayValue([a, b].flatMap((side) => (side.tag === ARRAY ? side.elements() : [side])));
}

/** An object without some keys, or an array without some strings. */
export function withoutKeys(whole: Jsonb, keys: Path): Jsonb {
  requireContainer(whole, 'delete from');
  const dropped = new Set(keys);
  return whole.tag === OBJECT
    ? objectValue(whole.members().filter(([key]) => !dropped.has(key)))
    : arrayValue(whole.elements().filter((one) => one.tag !== STRING || !dropped.has(one.text())));
}

export function withoutElement(whole: Jsonb, position: number): Jsonb {
  if (whole.tag === OBJECT) throw invalidParameter('cannot delete from an object by position');
  return editAt(whole, [String(position)], { action: 'delete' });
}

/** Makes an edit. A path that leads nowhere changes nothing, unless it is assigned to. */
export function editAt(whole: Jsonb, path: Path, edit: Edit): Jsonb {
  requireContainer(whole, edit.action === 'delete' ? 'delete from' : 'set a path in');
  const mayAdd = edit.action !== 'delete' && edit.action !== 'replace';
  return path.length === 0 || (whole.partCount === 0 && !mayAdd)
    ? whole
    : descend(whole, path, 0, edit);
}

function requireContainer(whole: Jsonb, verb: string): void {
  if (!whole.isContainer) throw invalidParameter(`cannot ${verb} a scalar`);
}

function descend(whole: Jsonb, path: Path, level: number, edit: Edit): Jsonb {
  const step = path[level];
  if (step === null)
    throw new CoppiceError(SqlState.nullNotAllowed, `step ${level + 1} of the path is NULL`);
  if (edit.action === 'assign') requireContainer(whole, 'set a path in');
  if (!whole.isContainer) return whole;
  return (whole.tag === OBJECT ? editObject : editArray)(whole, path, level, edit);
}

function editObject(whole: Jsonb, path: Path, level: number, edit: Edit): Jsonb {
  const key = path[level] as string;
  const old = whole.field(stringValue(key));
  let part: Jsonb | undefined;
  if (old === null) part = newPart(path, level + 1, edit);
  else if (level < path.length - 1) part = descend(old, path, level + 1, edit);
  else if (edit.action === 'delete') return withoutKeys(whole, [key]);
  else if (edit.action !== 'before' && edit.action !== 'after') part = edit.value;
  else
    throw invalidParameter(`the key ${show(key)} exists`, { hint: 'Replace it with jsonb_set.' });
  return part ? objectValue([...whole.members(), [key, part]]) : whole;
}

function editArray(whole: Jsonb, path: Path, level: number, edit: Edit): Jsonb {
  const position = positionOf(path[level] as string);
  if (position === undefined) {
    const message = `step ${level + 1} of the path is not an integer: ${show(path[level])}`;
    throw new CoppiceError(SqlState.invalidText, message);
  }
  const elements = whole.elements();
  const at = position < 0 ? position + elements.length : position;
  if (at < 0 && edit.action === 'assign')
    throw invalidParameter(`step ${level + 1} of the path is out of range: ${position}`);

  if (at < 0 || at >= elements.length) {
    const part = newPart(path, level + 1, edit);
    if (!part) return whole;
    const gap = edit.action === 'assign' ? padding(at - elements.length) : [];
    return arrayValue(at < 0 ? [part, ...elements] : [...elements, ...gap, part]);
  }
  if (level < path.length - 1) elements[at] = descend(elements[at], path, level + 1, edit);
  else if (edit.action === 'delete') elements.splice(at, 1);
  else if (edit.action === 'before') elements.splice(at, 0, edit.value);
  else if (edit.action === 'after') elements.splice(at + 1, 0, edit.value);
  else elements[at] = edit.value;
  return arrayValue(elements);
}

/** What an edit puts where a document ends, with the path still to go from `level` on. */
function newPart(path: Path, level: number, edit: Edit): Jsonb | undefined {
  if (edit.action === 'delete' || edit.action === 'replace') return undefined;
  if (level < path.length && edit.action !== 'assign') return undefined;
  return (path.slice(level) as string[]).reduceRight((inner, step) => {
    const position = positionOf(step);
    return position === undefined
      ? objectValue([[step, inner]])
      : arrayValue([...padding(position), inner]);
  }, edit.value);
}

function padding(count: number): Jsonb[] {
  if (count <= MAX_PADDING) return new Array<Jsonb>(Math.max(count, 0)).fill(nullValue());
  throw new CoppiceError(SqlState.limitExceeded, `cannot pad an array with ${count} nulls`);
}
