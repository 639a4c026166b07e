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

/** Like {@link printable}, for text that must stay on its line and run left to right. */
export function oneLine(text: string): string {
  const spelled = printable(text).replaceAll('\n', '\\n').replaceAll('\t', '\\t');
  return spelled.replace(
    /[\u2028-\u202e\u2066-\u2069]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16)}`,
  );
}

/** A size in the largest unit that it fills: `8 KiB`, `12.4 MiB`. */
export function sized(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log2(bytes || 1) / 10));
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${['B', 'KiB', 'MiB', 'GiB', 'TiB'][power]}`;
}

/** A count with its noun: `1 row`, `10,792 rows`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  const digits = String(count).replace(/\B(?=(\d{3})+$)/g, ',');
  return `${digits} ${count === 1 ? noun : plural}`;
}
