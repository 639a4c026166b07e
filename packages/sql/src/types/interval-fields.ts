// The modifier of an interval is a mask of its fields, and then a precision.

/** The mask of an interval that names no field. */
const ALL_INTERVAL_UNITS = 0x7fff;

/** The bit of each unit, from the smallest. */
const INTERVAL_UNITS = { second: 4096, minute: 2048, hour: 1024, day: 8, month: 2, year: 4 };

const FULL_PRECISION = 6;

/** What follows the word `interval` for a modifier, such as ` day to second(2)`. */
export function intervalFieldsToSql([mask, precision]: readonly number[]): string {
  if (mask === ALL_INTERVAL_UNITS) return `(${precision})`;
  const units = Object.entries(INTERVAL_UNITS).flatMap(([unit, bit]) => (mask & bit ? unit : []));
  const span = units.length > 1 ? `${units.at(-1)} to ${units[0]}` : units[0];
  return precision < FULL_PRECISION ? ` ${span}(${precision})` : ` ${span}`;
}
