import { oneLine } from '../terminal/style';

export const WIDTH = 1200;
export const TOP = 76;
export const INK = '#1f2933';
export const FAINT = '#d9dee3';

/** One for each level of a tree. They stay apart under the common kinds of colour blindness. */
export const LEVEL_COLOURS = ['#d55e00', '#0072b2', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];

/** The part of a picture below its title. */
export interface Drawing {
  readonly height: number;
  readonly caption: string;
  readonly elements: readonly string[];
}

type Attributes = Readonly<Record<string, string | number>>;

/** Text as text: it can be neither markup nor a character that XML forbids. */
function escape(text: string): string {
  return oneLine(text)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function rounded(value: number): number {
  return Math.round(value * 10) / 10;
}

export function element(name: string, attributes: Attributes, text?: string): string {
  const list = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? rounded(value) : escape(value)}"`,
  );
  return `<${name}${list.join('')}${text === undefined ? '/>' : `>${escape(text)}</${name}>`}`;
}

export function label(text: string, x: number, y: number, anchor = 'start', most = 40): string {
  const shown = text.length > most ? `${text.slice(0, most - 1)}…` : text;
  return element('text', { x, y, 'text-anchor': anchor }, shown);
}

/** A rectangle as part of a path. */
export function outline(left: number, top: number, right: number, bottom: number): string {
  return `M${rounded(left)} ${rounded(top)}H${rounded(right)}V${rounded(bottom)}H${rounded(left)}z`;
}

/** Maps `low` to `from` and `high` to `to`. What lies beyond them stops there. */
export function scale(
  low: number,
  high: number,
  from: number,
  to: number,
): (value: number) => number {
  // Halves, since the span between two finite floats need not be finite.
  return (value) =>
    from +
    (to - from) * Math.min(1, Math.max(0, (value / 2 - low / 2) / (high / 2 - low / 2) || 0));
}

export function toSvg(title: string, { height, caption, elements }: Drawing): string {
  const size = `width="${WIDTH}" height="${Math.ceil(height)}" viewBox="0 0 ${WIDTH} ${Math.ceil(height)}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12" fill="${INK}">`,
    element('title', {}, title),
    element('rect', { width: '100%', height: '100%', fill: '#fff' }),
    element('text', { x: 20, y: 30, 'font-size': 18, 'font-weight': 'bold' }, title.slice(0, 120)),
    element('text', { x: 20, y: 52, 'font-size': 13 }, caption),
    ...elements,
    '</svg>\n',
  ].join('\n');
}
