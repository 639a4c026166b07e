// A value lies below, at or above an operand. A set of these sides is three bits.

export const BELOW = 1;
export const AT = 2;
export const ABOVE = 4;

/** The sides on which each operator holds. */
export const SIDES: Readonly<Record<string, number>> = {
  '<': BELOW,
  '<=': BELOW | AT,
  '=': AT,
  '>=': AT | ABOVE,
  '>': ABOVE,
  '<>': BELOW | ABOVE,
};

/** The sides of `operand` that the numbers from `low` to `high` lie on. It has no branch. */
export function sidesOf(low: number, high: number, operand: number): number {
  const holds = +(low <= operand) & +(high >= operand);
  return +(low < operand) * BELOW + holds * AT + +(high > operand) * ABOVE;
}
