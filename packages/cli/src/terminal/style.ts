import { isatty } from 'node:tty';

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 } as const;

/** Styles text for a stream, unless that is no terminal or the user has set `NO_COLOR`. */
export function paint(style: keyof typeof STYLES, text: string, stream: number): string {
  const { NO_COLOR, TERM } = process.env;
  if (NO_COLOR || TERM === 'dumb' || !isatty(stream)) return text;
  return `\x1b[${STYLES[style]}m${text}\x1b[0m`;
}

/** Spells out control characters, so that data cannot steer a terminal. Tabs and newlines stay. */
export function printable(text: string): string {
  return text.replace(
    /[^\P{Cc}\n\t]/gu,
    (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0').toUpperCase()}`,
  );
}

/** A count with its noun: `1 row`, `10,792 rows`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  const digits = String(count).replace(/\B(?=(\d{3})+$)/g, ',');
  return `${digits} ${count === 1 ? noun : plural}`;
}
