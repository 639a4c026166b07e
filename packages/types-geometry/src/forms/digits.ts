/**
 * A coordinate as PostGIS prints it: its shortest exact digits, rounded half to even at `decimals`
 * places, with an exponent only if it is very large or very small.
 */
export function formatCoordinate(value: number, decimals: number): string {
  const size = Math.abs(value);
  if (!(size > 0)) return '0';
  const [mantissa, power] = size.toExponential().split('e');
  const isPlain = size > 1e-8 && size < 1e15;
  const digits = mantissa.replace('.', '');
  const given = digits.length - 1 - (isPlain ? Number(power) : 0);
  const text = rounded(BigInt(digits), given, Math.max(decimals, 0));
  return `${value < 0 && text !== '0' ? '-' : ''}${text}${isPlain ? '' : `e${power}`}`;
}

/** `whole / 10 ** given`, with at most `wanted` decimals and no trailing zeros. */
function rounded(whole: bigint, given: number, wanted: number): string {
  if (given <= 0) return String(whole) + '0'.repeat(-given);
  const places = Math.min(given, wanted);
  const unit = 10n ** BigInt(given - places);
  let kept = whole / unit;
  const twiceRest = 2n * (whole % unit);
  if (twiceRest > unit || (twiceRest === unit && kept % 2n === 1n)) kept++;
  const text = String(kept).padStart(places + 1, '0');
  const point = text.length - places;
  return `${text.slice(0, point)}.${text.slice(point)}`.replace(/\.?0*$/, '');
}
