/** Whether two pieces of plain data are equal. Key order and `undefined` members do not count. */
export function isSameData(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (Array.isArray(a) !== Array.isArray(b)) return false;
  const [left, right] = [a, b] as Record<string, unknown>[];
  return [...Object.keys(left), ...Object.keys(right)].every((key) =>
    isSameData(left[key], right[key]),
  );
}
