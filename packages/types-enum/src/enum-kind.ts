import { CoppiceError, SqlState, type ObjectKind, type SchemaObject } from '@coppice/core';
import { makeEnumType } from './enum-type';
import { insertLabel, listLabels, type EnumData, type StoredLabel } from './labels';

/** Keeps enums in the schema. */
export const enumKind: ObjectKind<EnumData> = {
  name: 'enum',
  standsAlone: true,
  revive({ name, data }, context) {
    // All the labels of an enum that is itself new can be used at once.
    const committedCount = (): number => (context.committed()?.data ?? data).labels.length;
    const usableAtRevival = committedCount();
    const isUsable = ({ id }: StoredLabel): boolean =>
      id < usableAtRevival || id < committedCount();
    return { types: [makeEnumType(name, data, isUsable)] };
  },
  reconcile,
};

/** Takes up the labels that only the program has. Stored labels keep their numbers and order. */
function reconcile(stored: SchemaObject<EnumData>, declared: EnumData): EnumData {
  checkAgreement(stored, declared);
  const known = new Set(stored.data.labels.map(({ label }) => label));
  let { labels } = stored.data;
  let position = 0;
  for (const { label } of declared.labels) {
    if (!known.has(label)) labels = insertLabel(labels, position, { label });
    while (labels[position].label !== label) position++;
    position++;
  }
  return labels === stored.data.labels ? stored.data : { labels };
}

function checkAgreement({ name, data }: SchemaObject<EnumData>, declared: EnumData): void {
  const positions = new Map(declared.labels.map(({ label }, position) => [label, position]));
  const missing = data.labels.filter(({ label, added }) => !added && !positions.has(label));
  const shared = data.labels.filter(({ label }) => positions.has(label));
  const places = shared.map(({ label }) => positions.get(label) as number);
  const turn = places.findIndex((place, at) => at > 0 && place < places[at - 1]);
  if (missing.length === 0 && turn < 0) return;

  const difference =
    missing.length > 0
      ? `it lacks ${listLabels(missing)}`
      : `it puts ${listLabels([shared[turn]])} before ${listLabels([shared[turn - 1]])}`;
  const message = `the declaration of enum ${name} does not fit the stored one: ${difference}`;
  throw new CoppiceError(SqlState.datatypeMismatch, message, {
    detail: `Stored: ${listLabels(data.labels)}. Declared: ${listLabels(declared.labels)}.`,
    hint: 'Labels can be added, or renamed with renameEnumLabel, but not removed or reordered.',
  });
}
