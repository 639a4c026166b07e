const WIDTHS = [58, 10, 10, 6, 6];

function line(cells) {
  const [name, ours, theirs, ratio, target, peer] = cells;
  const figures = [ours, theirs, ratio, target].map((cell, at) => cell.padStart(WIDTHS[at + 1]));
  return [name.padEnd(WIDTHS[0]), ...figures, ` ${peer}`].join(' ').trimEnd();
}

/** Milliseconds in the unit that suits them. */
export function formatTime(milliseconds) {
  const [scale, unit] =
    milliseconds >= 1000
      ? [1e-3, 's']
      : milliseconds >= 1
        ? [1, 'ms']
        : milliseconds >= 1e-3
          ? [1e3, 'µs']
          : [1e6, 'ns'];
  return `${Number((milliseconds * scale).toPrecision(3))} ${unit}`;
}

export function isMissed({ ratio, target }) {
  return target !== undefined && ratio > target;
}

export function formatHeader() {
  return line(['work', 'Coppice', 'peer', 'ratio', 'target', '']);
}

/** A result has times, or with a `unit`, amounts of something else. */
export function formatRow(result) {
  const { name, ours, theirs, ratio, target, peer, unit } = result;
  const format = (amount) => (unit ? `${amount.toFixed(1)} ${unit}` : formatTime(amount));
  return line([
    name,
    format(ours),
    format(theirs),
    ratio.toFixed(2),
    target?.toFixed(2).replace(/0$/, '') ?? '',
    `${peer}${isMissed(result) ? '  MISSED' : ''}`,
  ]);
}
