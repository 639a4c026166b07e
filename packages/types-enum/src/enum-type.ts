import { CoppiceError, defineType, SqlState, type Comparisons, type Type } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import { initialData, listLabels, type EnumData, type StoredLabel } from './labels';

/** An enum: a column type whose values are its labels. */
export interface EnumType<Label extends string = string> extends Type<
  Label,
  Label,
  Comparisons<Label>
> {
  /** Its labels, in order. */
  readonly labels: readonly Label[];
  /** Whether a value is one of its labels. */
  has(value: unknown): value is Label;
  /** Orders two labels as they were declared. */
  compare(a: Label, b: Label): number;
}

/**
 * Makes an enum from its labels, in order. A database stores it when a table first uses it.
 *
 * ```ts fragment
 * const mood = defineEnum('mood', ['sad', 'ok', 'happy']);
 * ```
 */
export function defineEnum<const Label extends string>(
  name: string,
  labels: readonly Label[],
): EnumType<Label> {
  return makeEnumType(name, initialData(name, labels), () => true);
}

/** The type for an enum's data. Text is read only for labels that `isUsable` allows. */
export function makeEnumType<Label extends string>(
  name: string,
  data: EnumData,
  isUsable: (label: StoredLabel) => boolean,
): EnumType<Label> {
  const stored = data.labels;
  const labels = Object.freeze(stored.map(({ label }) => label as Label));
  const positions = new Map<unknown, number>(labels.map((label, position) => [label, position]));
  const byId = new Map(stored.map(({ id, label }) => [id, label as Label]));

  function positionOf(label: unknown): number {
    const position = positions.get(label);
    if (position !== undefined) return position;
    const message = `invalid input value for enum ${name}: ${show(label)}; valid labels are ${listLabels(stored)}`;
    throw new CoppiceError(SqlState.invalidText, message);
  }

  function parse(text: string): Label {
    const position = positionOf(text);
    if (isUsable(stored[position])) return labels[position];
    const message = `label ${show(text)} of enum ${name} is not committed yet`;
    throw new CoppiceError(SqlState.unsafeNewEnumValue, message, {
      hint: 'Commit the transaction that added it first.',
    });
  }

  const type = defineType<Label, Label>({
    name,
    description: `One of ${listLabels(stored)}.`,
    kind: 'enum',
    category: 'E',
    declaration: { kind: 'enum', data },
    parse,
    format: (label) => label,
    accepts: () => false,
    from: parse,
    width: 4,
    encode: (label, out) => out.u32(stored[positionOf(label)].id),
    decode(from) {
      const id = from.u32();
      const label = byId.get(id);
      if (label !== undefined) return label;
      throw new CoppiceError(SqlState.dataCorrupted, `enum ${name} has no label number ${id}`);
    },
    send: (label, out) => out.utf8(label),
    receive: (from, length) => parse(from.utf8(length)),
    compare: (a, b) => positionOf(a) - positionOf(b),
    hash: (label) => Math.imul(stored[positionOf(label)].id + 1, 0x9e3779b1),
  });
  const has = (value: unknown): value is Label => positions.has(value);
  return Object.assign(type as EnumType<Label>, { labels, has });
}
