import { CoppiceError, SqlState } from '@coppice/core';
import { show } from '@coppice/core/authoring';

/** One label of an enum, as the schema stores it. */
export type StoredLabel = {
  /** Its text. */
  readonly label: string;
  /** What rows and indexes hold for it. Labels are numbered from 0 as they are made. */
  readonly id: number;
  /** Its `enumsortorder`: a 32-bit float that rises from each label to the next. */
  readonly sortOrder: number;
  /** Whether it was added to the database rather than declared, so that programs may omit it. */
  readonly added?: boolean;
};

/** The data of an enum's schema object. */
export type EnumData = {
  /** Its labels, in order. */
  readonly labels: readonly StoredLabel[];
};

const LONGEST_LABEL = 63;
const MOST_LISTED = 50;

/** Refuses what cannot be a label. */
export function checkLabel(label: string): void {
  // A lone surrogate would not survive UTF-8.
  if (typeof label !== 'string' || /[\0\p{Surrogate}]/u.test(label)) {
    throw new CoppiceError(SqlState.invalidName, `invalid enum label ${show(label)}`, {
      detail: 'A label is well-formed text without a zero byte.',
    });
  }
  if (new TextEncoder().encode(label).length > LONGEST_LABEL) {
    throw new CoppiceError(SqlState.invalidName, `enum label ${show(label)} is too long`, {
      detail: `A label has at most ${LONGEST_LABEL} bytes.`,
    });
  }
}

/** The data of a new enum. */
export function initialData(name: string, labels: readonly string[]): EnumData {
  if (!Array.isArray(labels)) {
    const message = `the labels of enum ${name} must be an array, not ${show(labels)}`;
    throw new CoppiceError(SqlState.invalidObjectDefinition, message);
  }
  const seen = new Set<string>();
  for (const label of labels) {
    checkLabel(label);
    if (seen.has(label)) {
      const message = `enum ${name} has the label ${show(label)} twice`;
      throw new CoppiceError(SqlState.uniqueViolation, message);
    }
    seen.add(label);
  }
  return { labels: labels.map((label, id) => ({ label, id, sortOrder: id + 1 })) };
}

/** The labels with a new one at `position`. */
export function insertLabel(
  labels: readonly StoredLabel[],
  position: number,
  label: Pick<StoredLabel, 'label' | 'added'>,
): StoredLabel[] {
  let result = [...labels];
  let sortOrder = sortOrderAt(result, position);
  if (sortOrder === undefined) {
    result = labels.map((stored, at) => ({ ...stored, sortOrder: at + 1 }));
    sortOrder = position + 0.5;
  }
  result.splice(position, 0, { ...label, id: labels.length, sortOrder });
  return result;
}

/** A sort order between its neighbours', or `undefined` if no 32-bit float lies there. */
function sortOrderAt(labels: readonly StoredLabel[], position: number): number | undefined {
  if (labels.length === 0) return 1;
  if (position === 0) return Math.fround(labels[0].sortOrder - 1);
  const previous = labels[position - 1].sortOrder;
  if (position === labels.length) return Math.fround(previous + 1);
  const next = labels[position].sortOrder;
  const middle = Math.fround((previous + next) / 2);
  return middle === previous || middle === next ? undefined : middle;
}

/** Labels in quotes, for a message. */
export function listLabels(labels: readonly Pick<StoredLabel, 'label'>[]): string {
  const listed = labels.slice(0, MOST_LISTED).map(({ label }) => show(label));
  if (labels.length > MOST_LISTED) listed.push(`and ${labels.length - MOST_LISTED} more`);
  return listed.join(', ') || 'none';
}
