import { CoppiceError, show } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { magnitude, rescale, signOf, type Decimal } from './decimal';

const PIECES = /"(?:[^"\\]|\\.)*"|FM|MI|PL|PR|SG|RN|EEEE|TH|./gisu;
const SIGNS = ['S', 'MI', 'SG', 'PR'];
const ALIASES: Readonly<Record<string, string>> = { D: '.', G: ',' };

/** `to_char` for numbers, with the patterns `9 0 . , D G S MI PL SG PR FM` and quoted text. */
export function formatNumber(value: Decimal, template: string): string {
  const written = template.match(PIECES) ?? [];
  const pieces = written.map((piece) => ALIASES[piece.toUpperCase()] ?? piece.toUpperCase());
  const unsupported = pieces.find((piece) => ['RN', 'EEEE', 'TH', 'V', 'L'].includes(piece));
  if (unsupported || !value.isFinite) {
    const message = `to_char does not support ${unsupported ? show(unsupported) : value}`;
    throw new CoppiceError(SqlState.featureNotSupported, message);
  }
  if (!pieces.includes('9') && !pieces.includes('0')) return written.map(unquote).join('');
  const isTight = pieces.includes('FM');
  const blank = isTight ? '' : ' ';
  const point = pieces.includes('.') ? pieces.indexOf('.') : pieces.length;
  const places = pieces.flatMap((piece, at) => (piece === '9' || piece === '0' ? [at] : []));
  const wholePlaces = places.filter((at) => at < point).length;
  const rounded = rescale(value, places.length - wholePlaces);
  const isNegative = signOf(rounded) < 0;
  const significant = String(magnitude(rounded.coefficient)).replace(/^0$/, '');
  const overflows = significant.length > places.length || wholePlaces === 0;
  const digits = overflows ? '#'.repeat(places.length) : significant.padStart(places.length, '0');

  // The digits shown run from `first` to `last`; a `0` in the template forces its place in.
  const isShown = (at: number, place: number): boolean =>
    pieces[at] === '0' || digits[place] !== '0';
  const showsZero = rounded.scale === 0 || (isTight && significant === '' && !places.some(isShown));
  const first = Math.min(
    places.find(isShown) ?? point,
    showsZero ? (places[wholePlaces - 1] ?? point) : point,
  );
  const last = isTight ? Math.max(places.findLast(isShown) ?? point, point) : pieces.length;

  const sign = pieces.find((piece) => SIGNS.includes(piece));
  const plusOrMinus = isNegative ? '-' : '+';
  const isSignLeading = sign === 'S' && pieces.indexOf('S') < places[0];
  let lead = isSignLeading ? plusOrMinus : '';
  if (sign === undefined || sign === 'PR') lead = isNegative ? (sign ? '<' : '-') : blank;

  const texts: Readonly<Record<string, string>> = {
    FM: '',
    '.': '.',
    S: isSignLeading ? '' : plusOrMinus,
    SG: plusOrMinus,
    MI: isNegative ? '-' : blank,
    PL: isNegative ? blank : '+',
    PR: isNegative ? '>' : blank,
  };
  let place = 0;
  const render = (piece: string, at: number): string => {
    const digit = piece === '9' || piece === '0' ? digits[place++] : undefined;
    if (digit !== undefined || piece === ',')
      return at < first || at > last ? blank : (digit ?? ',');
    return texts[piece] ?? unquote(written[at]);
  };
  return pieces.map((piece, at) => (at === first ? lead : '') + render(piece, at)).join('');
}

/** The literal text that a piece of a `to_char` template stands for. */
export function unquote(piece: string): string {
  return piece.startsWith('"') ? piece.slice(1, -1).replace(/\\(.)/gs, '$1') : piece;
}
