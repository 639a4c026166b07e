import { DAY_SECONDS, HOUR, MINUTE, SECOND, civilOf, type Civil } from './calendar';
import type { TimeZone } from './time-zone';

/** A whole number with leading zeros. */
export function pad(number: number | bigint, width = 2): string {
  return String(number).padStart(width, '0');
}

/** Writes a day number as `2027-01-05`. */
export function formatDate(days: number): string {
  return Number.isFinite(days) ? formatCivil(civilOf(days), '') : formatInfinity(days);
}

/** Writes microseconds since midnight as `14:00:00.5`. */
export function formatTime(microseconds: number): string {
  return `${pad(Math.floor(microseconds / HOUR))}:${formatMinutes(microseconds % HOUR)}`;
}

/** Writes a moment as `2027-01-05 14:00:00`, and with a zone, on its clocks and with its offset. */
export function formatTimestamp(seconds: number, microsecond: number, zone?: TimeZone): string {
  if (!Number.isFinite(seconds)) return formatInfinity(seconds);
  const offset = zone?.(seconds) ?? 0;
  const days = Math.floor((seconds + offset) / DAY_SECONDS);
  const time = formatTime((seconds + offset - days * DAY_SECONDS) * SECOND + microsecond);
  return formatCivil(civilOf(days), ` ${time}${zone ? formatOffset(offset) : ''}`);
}

/** Writes seconds east of UTC as `+01` or `-03:30`. */
export function formatOffset(offset: number): string {
  return (offset < 0 ? '-' : '+') + formatTime(Math.abs(offset) * SECOND).replace(/(:00)+$/, '');
}

/** Writes a finite interval as `1 year 2 mons -3 days +04:05:06`. */
export function formatInterval(months: number, days: number, microseconds: bigint): string {
  const counts = { year: Math.trunc(months / 12), mon: months % 12, day: days };
  const parts: string[] = [];
  // After a negative part, a positive one shows its sign.
  let plus = '';
  for (const [unit, count] of Object.entries(counts)) {
    if (count === 0) continue;
    parts.push(`${count > 0 ? plus : ''}${count} ${unit}${count === 1 ? '' : 's'}`);
    plus = count < 0 ? '+' : '';
  }
  if (microseconds !== 0n || parts.length === 0) {
    const [sign, size] = microseconds < 0n ? ['-', -microseconds] : [plus, microseconds];
    parts.push(`${sign}${pad(size / BigInt(HOUR))}:${formatMinutes(Number(size % BigInt(HOUR)))}`);
  }
  return parts.join(' ');
}

/** Writes the infinity that has this sign. */
export function formatInfinity(sign: number): string {
  return sign < 0 ? '-infinity' : 'infinity';
}

function formatCivil({ year, month, day }: Civil, time: string): string {
  const rest = `${pad(month)}-${pad(day)}${time}`;
  return year > 0 ? `${pad(year, 4)}-${rest}` : `${pad(1 - year, 4)}-${rest} BC`;
}

function formatMinutes(microseconds: number): string {
  const fraction = microseconds % SECOND;
  const seconds = Math.floor((microseconds % MINUTE) / SECOND);
  const whole = `${pad(Math.floor(microseconds / MINUTE))}:${pad(seconds)}`;
  return fraction === 0 ? whole : `${whole}.${pad(fraction, 6).replace(/0+$/, '')}`;
}
